package twosided

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/assign"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

// maxVectors limits the vectors that a worker keeps, over all its levels.
const maxVectors = 1 << 15

// worker searches the subtree of a node.
type worker struct {
	dfs.Walk
	shop    *dfs.Shop
	lanes   *lanes
	rest    []int32 // the unplaced jobs
	terms   []float64
	last    []int64          // the times after the last job to be placed
	index   []int            // of each job in rest, during a repricing
	solvers []*assign.Solver // by size
	costs   []float64        // of a repricing
	levels  []*level
	offset  float64 // of the slack, in the choice of an end
	stretch float64 // of the limit, just above 1
}

// end is one end of a node.
type end struct {
	times []int64
	// cost is what the end adds to each lane, and vectors what it would add with
	// each of the candidates.
	cost       *kernel.Vector
	vectors    []kernel.Vector
	candidates []kernel.Candidate
	least      kernel.Vector
}

// level is a node on the worker's path. An end that did not change shares
// its times and vectors with the parent; the other's are kept here.
type level struct {
	ends   [2]end
	prices prices
	// These are what a repricing makes of the parent's.
	ownPrices  prices
	ownCosts   [2]kernel.Vector
	ownVectors [2][]kernel.Vector
	times      [2][]int64
	vectors    [2][]kernel.Vector
}

func newWorker(s *dfs.Shop, l *lanes) *worker {
	return &worker{
		shop: s, lanes: l, offset: s.TimeScale() / 16, stretch: 1 + float64((s.Jobs()+2)*(s.Machines()+8))*0x1p-51,
		terms: make([]float64, s.Jobs()*len(l.weights)), index: make([]int, s.Jobs()), last: make([]int64, s.Machines()),
	}
}

func (w *worker) level(depth int) *level {
	if depth == len(w.levels) {
		machines := w.shop.Machines()
		w.levels = append(w.levels, &level{times: [2][]int64{make([]int64, machines), make([]int64, machines)}})
	}
	return w.levels[depth]
}

func (w *worker) Descend(n dfs.Node) {
	l, placed := w.level(0), make([]bool, w.shop.Jobs())
	costs := [2]kernel.Vector{w.lanes.value}
	l.prices = w.lanes.prices
	for _, side := range dfs.Sides {
		e := &l.ends[side]
		e.times, e.cost = l.times[side], &costs[side]
		clear(e.times)
		for _, job := range n.Ends[side] {
			w.weigh(l, side, []int32{int32(job)}, costs[side:side+1])
			side.Place(w.shop.Instance, w.Inner(side), int(job), e.times, e.times)
			w.Push(side, int(job))
			placed[job] = true
		}
	}
	w.rest = w.rest[:0]
	for job := range placed {
		if !placed[job] {
			w.rest = append(w.rest, int32(job))
		}
	}
	if len(w.rest) == 1 {
		w.finish(l)
		return
	}
	w.expand(l, dfs.Front)
	w.expand(l, dfs.Back)
	if e := &l.ends[n.Side]; n.Next != nil {
		e.candidates = slices.DeleteFunc(e.candidates, func(c kernel.Candidate) bool { return !slices.Contains(n.Next, int16(c.Job)) })
	}
	large := w.worthRepricing(math.MaxInt64)
	if w.sift(l, dfs.Back, l.ends[dfs.Front].cost) && w.siftBoth(l, dfs.Front) && (!large || w.reprice(l)) {
		if n.Next == nil {
			n.Side = w.narrowerEnd(l)
		}
		w.branch(0, n.Side, large)
	}
}

// narrowerEnd returns the end whose children seem to have the smaller subtrees.
func (w *worker) narrowerEnd(l *level) dfs.Side {
	var size [2]float64
	limit := min(w.Limit(), 2*w.shop.Root.Value+w.offset) + w.offset
	for _, side := range dfs.Sides {
		for _, c := range l.ends[side].candidates {
			slack := max(limit-c.Bound, w.offset)
			size[side] += slack * slack
		}
	}
	if size[dfs.Back] < size[dfs.Front] {
		return dfs.Back
	}
	return dfs.Front
}

// branch visits the children at one end, the most promising first. Each is
// expected to be as large as the last, and the first as large as its parent.
func (w *worker) branch(depth int, s dfs.Side, large bool) {
	e := &w.levels[depth].ends[s]
	slices.SortFunc(e.candidates, func(a, b kernel.Candidate) int {
		if math.Abs(a.Bound-b.Bound) > w.offset/64 {
			return cmp.Compare(a.Bound, b.Bound)
		}
		return cmp.Compare(total(&e.vectors[a.At]), total(&e.vectors[b.At]))
	})
	if depth*w.shop.Jobs() > maxVectors {
		w.Quit()
	}
	for k, c := range e.candidates {
		if w.Leaving() && depth+k > 0 {
			var next []int16
			for _, c := range e.candidates[k:] {
				next = append(next, int16(c.Job))
			}
			w.Leave(s, next)
			return
		}
		if c.Bound <= w.laneLimit() {
			before := w.Work()
			w.visit(depth+1, s, c, large)
			large = w.worthRepricing(w.Work() - before)
		}
	}
}

func total(v *kernel.Vector) (sum float64) {
	for _, value := range v {
		sum += value
	}
	return sum
}

// visit searches the child that has c at one end.
func (w *worker) visit(depth int, s dfs.Side, c kernel.Candidate, large bool) {
	parent, l := w.levels[depth-1], w.level(depth)
	l.prices = parent.prices
	fresh, old, kept := &l.ends[s], &l.ends[s.Other()], &parent.ends[s.Other()]
	fresh.times, fresh.cost = l.times[s], &parent.ends[s].vectors[c.At]
	old.times, old.cost, old.vectors, old.candidates = kept.times, kept.cost, kept.vectors, old.candidates[:0]
	for _, other := range kept.candidates {
		if other.Job != c.Job {
			old.candidates = append(old.candidates, other)
		}
	}
	if !w.sift(l, s.Other(), fresh.cost) {
		return
	}
	s.Place(w.shop.Instance, w.Inner(s), int(c.Job), parent.ends[s].times, fresh.times)
	at, last := slices.Index(w.rest, c.Job), len(w.rest)-1
	w.rest[at], w.rest = w.rest[last], w.rest[:last]
	w.Push(s, int(c.Job))
	if last == 1 {
		w.finish(l)
	} else if w.expand(l, s); w.siftBoth(l, s) && (!large || w.reprice(l)) {
		w.branch(depth, w.narrowerEnd(l), large)
	}
	w.Pop(s)
	w.rest = append(w.rest, c.Job)
}

// finish places the only job that is left.
func (w *worker) finish(l *level) {
	job, done := int(w.rest[0]), w.last
	dfs.Front.Place(w.shop.Instance, w.Inner(dfs.Front), job, l.ends[dfs.Front].times, done)
	var makespan int64
	for machine, setup := range w.shop.Setup(job, w.Inner(dfs.Back)) {
		makespan = max(makespan, done[machine]+setup+l.ends[dfs.Back].times[machine])
	}
	if w.Count(50); float64(makespan) < w.shop.Run.Value() {
		w.Push(dfs.Front, job)
		w.Offer()
		w.Pop(dfs.Front)
	}
}
