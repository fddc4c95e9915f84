package exact

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/assign"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

const (
	// maxRepriceJobs limits the lanes' matrices of reduced costs, and below
	// minRepriceJobs a search is quicker than an assignment.
	maxRepriceJobs, minRepriceJobs = 256, 4
	// A node is repriced if its subtree promises to cost repriceShare times as much.
	repriceShare = 0.5
	// repriceLanes is how many lanes are repriced: those with the highest bounds.
	repriceLanes = 2
)

// repriceWork returns the work of repricing one lane.
func repriceWork(jobs int) int64 { return int64(400 + 8*jobs*jobs) }

// repricer solves the lanes' assignment problems again, for the jobs that a node
// leaves. Prices from the root lose touch as the cheap arcs are used up.
type repricer struct {
	solvers []*assign.Solver // by size
	costs   []float64
}

// worthRepricing says whether a subtree of that much work is.
func (w *pairWalker) worthRepricing(work int64) bool {
	return w.lanes.arcs[0] != nil && !math.IsInf(w.limit, 1) &&
		float64(work) > repriceShare*repriceLanes*float64(repriceWork(len(w.rest)))
}

// reprice gives the node prices of its own, and reports whether it survives them.
func (w *pairWalker) reprice(l *pairLevel) bool {
	if len(w.rest) < minRepriceJobs {
		return true
	}
	for _, side := range sides {
		l.ownPrices[side] = append(l.ownPrices[side][:0], l.prices[side]...)
		e := &l.ends[side]
		l.ownCosts[side] = *e.cost
		l.ownVectors[side] = append(l.ownVectors[side][:0], e.vectors...)
		e.cost, e.vectors = &l.ownCosts[side], l.ownVectors[side]
	}
	l.prices = l.ownPrices
	var bounds kernel.Vector
	var order [kernel.Lanes]int
	for lane := range order {
		order[lane], bounds[lane] = lane, l.ends[front].least[lane]+l.ends[back].least[lane]
	}
	filled := order[:w.lanes.filled]
	slices.SortFunc(filled, func(a, b int) int { return cmp.Compare(bounds[b], bounds[a]) })
	for _, lane := range filled[:min(len(filled), repriceLanes)] {
		w.spend(repriceWork(len(w.rest)))
		if !w.repriceLane(l, lane) {
			return false
		}
	}
	return w.sift(l, back, l.ends[front].cost) && w.settle(l, front)
}

// repriceLane solves one lane's problem in its present reduced costs. The two ends
// together stand for the dummy, and their arcs include the idle time they cause.
func (w *pairWalker) repriceLane(l *pairLevel, lane int) bool {
	costs, size := w.remainder(l, lane), len(w.rest)+1
	solver := w.repricer.solver(size)
	if _, err := solver.Solve(context.Background(), costs); err != nil {
		return true
	}
	gain, magnitude := solver.Certify(costs), 0.0
	out, in, dummy := solver.RowDual, solver.ColumnDual, size-1
	for k, job := range w.rest {
		entering, leaving := &l.prices[front][job][lane], &l.prices[back][job][lane]
		*entering, *leaving = *entering-in[k], *leaving-out[k]
		magnitude += math.Abs(*entering) + math.Abs(*leaving) + math.Abs(in[k]) + math.Abs(out[k])
	}
	f, b := &l.ends[front], &l.ends[back]
	magnitude += math.Abs(in[dummy]) + math.Abs(out[dummy]) + math.Abs(f.cost[lane]) + math.Abs(b.cost[lane]) + w.lanes.tolls
	gain -= magnitude * float64(size+len(w.lanes.weights)+8) * 0x1p-50
	f.cost[lane] += gain
	for _, c := range f.candidates {
		f.vectors[c.At][lane] += gain - out[dummy] - in[w.index[c.Job]]
	}
	for _, c := range b.candidates {
		b.vectors[c.At][lane] -= in[dummy] + out[w.index[c.Job]]
	}
	return f.cost[lane]+b.cost[lane] <= w.laneLimit()
}

// remainder returns a lane's reduced costs among the unplaced jobs and the ends.
func (w *pairWalker) remainder(l *pairLevel, lane int) []float64 {
	size, jobs := len(w.rest)+1, w.in.Jobs()
	dummy := size - 1
	costs := slices.Grow(w.repricer.costs[:0], size*size)[:size*size]
	w.repricer.costs = costs
	entering := w.terms[:dummy]
	for k, job := range w.rest {
		w.index[job], entering[k] = k, l.prices[front][job][lane]
		costs[dummy*size+k], costs[k*size+dummy] = math.Inf(1), math.Inf(1)
	}
	costs[size*size-1] = math.Inf(1)
	for j, from := range w.rest {
		arcs, row, leaving := w.lanes.arcs[lane][int(from)*jobs:][:jobs], costs[j*size:][:dummy], l.prices[back][from][lane]
		for k, to := range w.rest {
			row[k] = arcs[to] + leaving + entering[k]
		}
	}
	f, b := &l.ends[front], &l.ends[back]
	for _, c := range f.candidates {
		costs[dummy*size+w.index[c.Job]] = f.vectors[c.At][lane] - f.cost[lane]
	}
	for _, c := range b.candidates {
		costs[w.index[c.Job]*size+dummy] = b.vectors[c.At][lane] - b.cost[lane]
	}
	return costs
}

// solver returns a solver of that size that starts from duals of zero.
func (r *repricer) solver(size int) *assign.Solver {
	for len(r.solvers) <= size {
		r.solvers = append(r.solvers, assign.New(len(r.solvers)))
	}
	clear(r.solvers[size].ColumnDual)
	return r.solvers[size]
}
