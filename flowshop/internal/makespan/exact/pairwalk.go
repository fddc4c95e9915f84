package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

// pairVectors limits the vectors that a walker keeps, over all its levels.
const pairVectors = 1 << 15

// pairWalker searches a subtree of [pairs].
type pairWalker struct {
	walk
	lanes    *lanes
	rest     []int32 // the unplaced jobs
	terms    []float64
	last     []int64 // the times after the last job to be placed
	index    []int   // of each job in rest, during a repricing
	repricer repricer
	levels   []*pairLevel
	offset   float64 // of the slack, in the choice of an end
	stretch  float64 // of the limit, just above 1
}

// pairEnd is one end of a node.
type pairEnd struct {
	times []int64
	// cost is what the end adds to each lane, and vectors what it would add with
	// each of the candidates.
	cost       *kernel.Vector
	vectors    []kernel.Vector
	candidates []kernel.Candidate
	least      kernel.Vector
}

// pairLevel is a node on the walker's path. An end that did not change shares
// its times and vectors with the parent; the other's are kept here.
type pairLevel struct {
	ends   [2]pairEnd
	prices prices
	// These are what a repricing makes of the parent's.
	ownPrices  prices
	ownCosts   [2]kernel.Vector
	ownVectors [2][]kernel.Vector
	times      [2][]int64
	vectors    [2][]kernel.Vector
}

func newPairWalker(s *shop, l *lanes) *pairWalker {
	return &pairWalker{
		walk: walk{shop: s}, lanes: l, offset: s.grain() / 16, stretch: 1 + float64((s.in.Jobs()+2)*(s.in.Machines()+8))*0x1p-51,
		terms: make([]float64, s.in.Jobs()*len(l.weights)), index: make([]int, s.in.Jobs()), last: make([]int64, s.in.Machines()),
	}
}

func (w *pairWalker) level(depth int) *pairLevel {
	if depth == len(w.levels) {
		machines := w.in.Machines()
		w.levels = append(w.levels, &pairLevel{times: [2][]int64{make([]int64, machines), make([]int64, machines)}})
	}
	return w.levels[depth]
}

func (w *pairWalker) descend(n node) {
	l, placed := w.level(0), make([]bool, w.in.Jobs())
	costs := [2]kernel.Vector{w.lanes.value}
	l.prices = w.lanes.prices
	for _, side := range sides {
		e, inner := &l.ends[side], w.in.Dummy()
		e.times, e.cost = l.times[side], &costs[side]
		clear(e.times)
		for _, job := range n.Ends[side] {
			w.weigh(l, side, inner, []int32{int32(job)}, costs[side:side+1])
			side.place(w.in, inner, int(job), e.times, e.times)
			inner, placed[job] = int(job), true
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
	w.expand(l, front)
	w.expand(l, back)
	if e := &l.ends[n.Side]; n.Next != nil {
		e.candidates = slices.DeleteFunc(e.candidates, func(c kernel.Candidate) bool { return !slices.Contains(n.Next, int16(c.Job)) })
	}
	large := w.worthRepricing(math.MaxInt64)
	if w.sift(l, back, l.ends[front].cost) && w.settle(l, front) && (!large || w.reprice(l)) {
		if n.Next == nil {
			n.Side = w.narrowerEnd(l)
		}
		w.branch(0, n.Side, large)
	}
}

// narrowerEnd returns the end whose children seem to have the smaller subtrees.
func (w *pairWalker) narrowerEnd(l *pairLevel) side {
	var size [2]float64
	limit := min(w.limit, 2*w.root.Value+w.offset) + w.offset
	for _, side := range sides {
		for _, c := range l.ends[side].candidates {
			slack := max(limit-c.Bound, w.offset)
			size[side] += slack * slack
		}
	}
	if size[back] < size[front] {
		return back
	}
	return front
}

// branch visits the children at one end, the most promising first. Each is
// expected to be as large as the last, and the first as large as its parent.
func (w *pairWalker) branch(depth int, s side, large bool) {
	e := &w.levels[depth].ends[s]
	slices.SortFunc(e.candidates, func(a, b kernel.Candidate) int {
		if math.Abs(a.Bound-b.Bound) > w.offset/64 {
			return cmp.Compare(a.Bound, b.Bound)
		}
		return cmp.Compare(total(&e.vectors[a.At]), total(&e.vectors[b.At]))
	})
	w.leaving = w.leaving || depth*w.in.Jobs() > pairVectors
	for k, c := range e.candidates {
		// The task's first child is always visited, so that every task gets on.
		if w.leaving && depth+k > 0 {
			var next []int16
			for _, c := range e.candidates[k:] {
				next = append(next, int16(c.Job))
			}
			w.leave(s, next)
			return
		}
		if c.Bound <= w.laneLimit() {
			before := w.lifetime
			w.visit(depth+1, s, c, large)
			large = w.worthRepricing(w.lifetime - before)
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
func (w *pairWalker) visit(depth int, s side, c kernel.Candidate, large bool) {
	parent, l := w.levels[depth-1], w.level(depth)
	l.prices = parent.prices
	fresh, old, kept := &l.ends[s], &l.ends[s.other()], &parent.ends[s.other()]
	fresh.times, fresh.cost = l.times[s], &parent.ends[s].vectors[c.At]
	old.times, old.cost, old.vectors, old.candidates = kept.times, kept.cost, kept.vectors, old.candidates[:0]
	for _, other := range kept.candidates {
		if other.Job != c.Job {
			old.candidates = append(old.candidates, other)
		}
	}
	if !w.sift(l, s.other(), fresh.cost) {
		return
	}
	s.place(w.in, w.inner(s), int(c.Job), parent.ends[s].times, fresh.times)
	at, last := slices.Index(w.rest, c.Job), len(w.rest)-1
	w.rest[at], w.rest = w.rest[last], w.rest[:last]
	w.push(s, int(c.Job))
	if last == 1 {
		w.finish(l)
	} else if w.expand(l, s); w.settle(l, s) && (!large || w.reprice(l)) {
		w.branch(depth, w.narrowerEnd(l), large)
	}
	w.pop(s)
	w.rest = append(w.rest, c.Job)
}

// finish places the only job that is left.
func (w *pairWalker) finish(l *pairLevel) {
	job, done := int(w.rest[0]), w.last
	front.place(w.in, w.inner(front), job, l.ends[front].times, done)
	var makespan int64
	for machine, setup := range w.in.Setup(job, w.inner(back)) {
		makespan = max(makespan, done[machine]+setup+l.ends[back].times[machine])
	}
	if w.count(50); float64(makespan) < w.run.Value() {
		w.push(front, job)
		w.offer()
		w.pop(front)
	}
}
