package twosided

import (
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

// weigh sets out to the end's cost with each of the jobs placed next. A job adds
// the weighted time from the end's last operations to its own, less the prices
// of its arc: that is the arc's reduced cost and the idle time that it causes.
func (w *worker) weigh(l *level, s dfs.Side, jobs []int32, out []kernel.Vector) {
	e, inner := &l.ends[s], w.Inner(s)
	rows, times := len(w.lanes.weights), e.times
	for k, job := range jobs {
		from, to := s.Arc(inner, int(job))
		terms := w.terms[k*rows:][:rows]
		gaps(s, times, w.shop.Setup(from, to), w.shop.Processing(int(job)), terms)
		if rows > len(times) {
			terms[len(times)] = w.shop.Root.Cuts.On(from, to)
		}
	}
	base := *e.cost
	for lane, price := range &l.prices[s.Other()][inner] {
		base[lane] += price
	}
	kernel.Weigh(w.shop.Kernels, out, jobs, w.terms, w.lanes.weights, l.prices[s], &base)
}

// gaps sets out to the time from each machine's last operation to the next.
func gaps(s dfs.Side, times, setups, work []int64, out []float64) {
	setups, work, out = setups[:len(times)], work[:len(times)], out[:len(times)]
	var done int64
	if s == dfs.Front {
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
func (w *worker) expand(l *level, s dfs.Side) {
	e := &l.ends[s]
	l.vectors[s] = slices.Grow(l.vectors[s][:0], len(w.rest))[:len(w.rest)]
	e.vectors, e.candidates = l.vectors[s], e.candidates[:0]
	for k, job := range w.rest {
		e.candidates = append(e.candidates, kernel.Candidate{Job: job, At: int32(k)})
	}
	w.weigh(l, s, w.rest, e.vectors)
	w.Count(int64(60 + len(w.rest)*(8+len(e.times))))
}

// laneLimit returns the most that a lane can come to for a schedule within the limit.
// The duals allow for the rounding of their prices, but an end's weighted times can
// be far larger than those, and are rounded for each job and machine.
func (w *worker) laneLimit() float64 { return w.Limit() * w.stretch }

// sift drops the candidates of one end that exceed the limit when the other end
// costs that much, and reports whether any is left.
func (w *worker) sift(l *level, s dfs.Side, other *kernel.Vector) bool {
	e := &l.ends[s]
	e.candidates = kernel.Sift(w.shop.Kernels, e.candidates, e.vectors, other, w.laneLimit(), &e.least)
	return len(e.candidates) > 0
}

// siftBoth sifts each end against the cheapest candidates of the other, starting
// with the end that is new.
func (w *worker) siftBoth(l *level, s dfs.Side) bool {
	fresh, old := &l.ends[s], &l.ends[s.Other()]
	before := len(old.candidates)
	return w.sift(l, s, &old.least) && w.sift(l, s.Other(), &fresh.least) &&
		(len(old.candidates) == before || w.sift(l, s, &old.least))
}
