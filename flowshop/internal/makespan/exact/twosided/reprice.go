package twosided

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/assign"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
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

// worthRepricing says whether a subtree of that much work is.
func (w *worker) worthRepricing(work int64) bool {
	return w.lanes.arcs[0] != nil && !math.IsInf(w.Limit(), 1) &&
		float64(work) > repriceShare*repriceLanes*float64(repriceWork(len(w.rest)))
}

// reprice gives the node prices of its own, and reports whether it survives them.
// Those from the root lose touch as the cheap arcs are used up.
func (w *worker) reprice(l *level) bool {
	if len(w.rest) < minRepriceJobs {
		return true
	}
	for _, side := range dfs.Sides {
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
		order[lane], bounds[lane] = lane, l.ends[dfs.Front].least[lane]+l.ends[dfs.Back].least[lane]
	}
	filled := order[:w.lanes.filled]
	slices.SortFunc(filled, func(a, b int) int { return cmp.Compare(bounds[b], bounds[a]) })
	for _, lane := range filled[:min(len(filled), repriceLanes)] {
		w.Spend(repriceWork(len(w.rest)))
		if !w.repriceLane(l, lane) {
			return false
		}
	}
	return w.sift(l, dfs.Back, l.ends[dfs.Front].cost) && w.siftBoth(l, dfs.Front)
}

// repriceLane solves one lane's problem in its present reduced costs. The two ends
// together stand for the dummy, and their arcs include the idle time they cause.
func (w *worker) repriceLane(l *level, lane int) bool {
	costs, size := w.remainder(l, lane), len(w.rest)+1
	for len(w.solvers) <= size {
		w.solvers = append(w.solvers, assign.New(len(w.solvers)))
	}
	solver := w.solvers[size]
	clear(solver.ColumnDual)
	if _, err := solver.Solve(context.Background(), costs); err != nil {
		return true
	}
	gain, magnitude := solver.Certify(costs), 0.0
	out, in, dummy := solver.RowDual, solver.ColumnDual, size-1
	for k, job := range w.rest {
		entering, leaving := &l.prices[dfs.Front][job][lane], &l.prices[dfs.Back][job][lane]
		*entering, *leaving = *entering-in[k], *leaving-out[k]
		magnitude += math.Abs(*entering) + math.Abs(*leaving) + math.Abs(in[k]) + math.Abs(out[k])
	}
	f, b := &l.ends[dfs.Front], &l.ends[dfs.Back]
	magnitude += math.Abs(in[dummy]) + math.Abs(out[dummy]) + math.Abs(f.cost[lane]) + math.Abs(b.cost[lane]) + w.lanes.mostCuts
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
func (w *worker) remainder(l *level, lane int) []float64 {
	size, jobs := len(w.rest)+1, w.shop.Jobs()
	dummy := size - 1
	w.costs = slices.Grow(w.costs[:0], size*size)[:size*size]
	costs, entering := w.costs, w.terms[:dummy]
	for k, job := range w.rest {
		w.index[job], entering[k] = k, l.prices[dfs.Front][job][lane]
		costs[dummy*size+k], costs[k*size+dummy] = math.Inf(1), math.Inf(1)
	}
	costs[size*size-1] = math.Inf(1)
	for j, from := range w.rest {
		arcs, row, leaving := w.lanes.arcs[lane][int(from)*jobs:][:jobs], costs[j*size:][:dummy], l.prices[dfs.Back][from][lane]
		for k, to := range w.rest {
			row[k] = arcs[to] + leaving + entering[k]
		}
	}
	f, b := &l.ends[dfs.Front], &l.ends[dfs.Back]
	for _, c := range f.candidates {
		costs[dummy*size+w.index[c.Job]] = f.vectors[c.At][lane] - f.cost[lane]
	}
	for _, c := range b.candidates {
		costs[w.index[c.Job]*size+dummy] = b.vectors[c.At][lane] - b.cost[lane]
	}
	return costs
}
