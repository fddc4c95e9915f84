package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/kernel"
)

// pairVectors limits the vectors that a walker keeps, over all its levels.
const pairVectors = 1 << 15

// pairWalker searches a subtree of [pairs].
type pairWalker struct {
	walk
	lanes  *lanes
	rest   []int32 // the unplaced jobs
	terms  []float64
	last   []int64 // the times after the last job to be placed
	levels []*pairLevel
	offset float64 // of the slack, in the choice of an end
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
	ends    [2]pairEnd
	times   [2][]int64
	vectors [2][]kernel.Vector
}

func newPairWalker(s *shop, l *lanes) *pairWalker {
	return &pairWalker{
		walk: walk{shop: s}, lanes: l, offset: s.grain() / 16,
		terms: make([]float64, s.in.Jobs()*len(l.weights)), last: make([]int64, s.in.Machines()),
	}
}

func (w *pairWalker) level(depth int) *pairLevel {
	if depth == len(w.levels) {
		machines := w.in.Machines()
		w.levels = append(w.levels, &pairLevel{times: [2][]int64{make([]int64, machines), make([]int64, machines)}})
	}
	return w.levels[depth]
}

func (w *pairWalker) descend(n node) error {
	l, placed := w.level(0), make([]bool, w.in.Jobs())
	costs := [2]kernel.Vector{w.lanes.value}
	for _, side := range sides {
		e, inner := &l.ends[side], w.in.Dummy()
		e.times, e.cost = l.times[side], &costs[side]
		clear(e.times)
		for _, job := range n.Ends[side] {
			w.weigh(side, inner, e, []int32{int32(job)}, costs[side:side+1])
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
		return w.err
	}
	w.expand(l, front)
	w.expand(l, back)
	if e := &l.ends[n.Side]; n.Next != nil {
		e.candidates = slices.DeleteFunc(e.candidates, func(c kernel.Candidate) bool { return !slices.Contains(n.Next, int16(c.Job)) })
	}
	if w.sift(l, back, l.ends[front].cost) && w.settle(l, front) {
		if n.Next == nil {
			n.Side = w.narrowerEnd(l)
		}
		w.branch(0, n.Side)
	}
	return w.err
}

// weigh sets out to the end's cost with each of the jobs placed next. A job adds
// the weighted time from the end's last operations to its own, less the prices
// of its arc: that is the arc's reduced cost and the idle time that it causes.
func (w *pairWalker) weigh(s side, inner int, e *pairEnd, jobs []int32, out []kernel.Vector) {
	rows, times := len(w.lanes.weights), e.times
	for k, job := range jobs {
		from, to := s.arc(inner, int(job))
		terms := w.terms[k*rows:][:rows]
		gaps(s, times, w.in.Setup(from, to), w.in.Processing(int(job)), terms)
		if rows > len(times) {
			terms[len(times)] = w.lanes.root.Tolls.On(from, to)
		}
	}
	base := *e.cost
	for lane, price := range &w.lanes.leaving[s][inner] {
		base[lane] += price
	}
	w.kernels.Weigh(out, jobs, w.terms, w.lanes.weights, w.lanes.entering[s], &base)
}

// gaps sets out to the time from each machine's last operation to the next.
func gaps(s side, times, setups, work []int64, out []float64) {
	setups, work, out = setups[:len(times)], work[:len(times)], out[:len(times)]
	var done int64
	if s == front {
		for machine, free := range times {
			start := max(done, free+setups[machine])
			out[machine], done = float64(start-free), start+work[machine]
		}
		return
	}
	for machine := len(times) - 1; machine >= 0; machine-- {
		start := max(done, times[machine]+setups[machine])
		out[machine], done = float64(start-times[machine]), start+work[machine]
	}
}

// expand makes every unplaced job a candidate at one end.
func (w *pairWalker) expand(l *pairLevel, s side) {
	e := &l.ends[s]
	l.vectors[s] = slices.Grow(l.vectors[s][:0], len(w.rest))[:len(w.rest)]
	e.vectors, e.candidates = l.vectors[s], e.candidates[:0]
	for k, job := range w.rest {
		e.candidates = append(e.candidates, kernel.Candidate{Job: job, At: int32(k)})
	}
	w.weigh(s, w.inner(s), e, w.rest, e.vectors)
	w.count(int64(60 + len(w.rest)*(8+len(e.times))))
}

// sift drops the candidates of one end that exceed the limit when the other end
// costs that much, and reports whether any is left.
func (w *pairWalker) sift(l *pairLevel, s side, other *kernel.Vector) bool {
	e := &l.ends[s]
	e.candidates = w.kernels.Sift(e.candidates, e.vectors, other, w.limit, &e.least)
	return len(e.candidates) > 0
}

// settle sifts each end against the cheapest candidates of the other, starting
// with the end that is new.
func (w *pairWalker) settle(l *pairLevel, s side) bool {
	fresh, old := &l.ends[s], &l.ends[s.other()]
	before := len(old.candidates)
	return w.sift(l, s, &old.least) && w.sift(l, s.other(), &fresh.least) &&
		(len(old.candidates) == before || w.sift(l, s, &old.least))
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

// branch visits the children at one end, the most promising first.
func (w *pairWalker) branch(depth int, s side) {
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
		if c.Bound <= w.limit {
			w.visit(depth+1, s, c)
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
func (w *pairWalker) visit(depth int, s side, c kernel.Candidate) {
	parent, l := w.levels[depth-1], w.level(depth)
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
	} else if w.expand(l, s); w.settle(l, s) {
		w.branch(depth, w.narrowerEnd(l))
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
