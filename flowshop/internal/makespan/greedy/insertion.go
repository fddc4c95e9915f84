package greedy

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
)

// sequence is an order of some of a window's jobs, with the heads and tails that price
// an insertion (Taillard 1990). It computes only those that a change has voided.
type sequence struct {
	window   *window.Window
	machines int
	jobs     []int
	// Row t of heads belongs to the first t jobs, and of tails to the last t.
	heads, tails           []int64
	validHeads, validTails int
	load, scratch          []int64
	work                   int64
}

func (s *sequence) reset(w *window.Window) {
	m := w.Machines()
	s.window, s.machines, s.jobs = w, m, s.jobs[:0]
	s.heads, s.tails = resize(s.heads, (w.Jobs()+1)*m), resize(s.tails, (w.Jobs()+1)*m)
	s.load, s.scratch = resize(s.load, m), resize(s.scratch, m)
	head, tail := w.Ends()
	copy(s.heads, head)
	copy(s.tails, tail)
	s.validHeads, s.validTails = 0, 0
}

func resize[E any](old []E, size int) []E { return slices.Grow(old[:0], size)[:size] }

// job returns the job at a place, or the window's ends beyond the sequence.
func (s *sequence) job(place int) int {
	if uint(place) < uint(len(s.jobs)) {
		return s.jobs[place]
	}
	return s.window.Jobs()
}

func (s *sequence) row(rows []int64, t int) []int64 { return rows[t*s.machines:][:s.machines] }

// changed notes that only so many jobs at the front and back are as they were.
func (s *sequence) changed(front, back int) {
	s.validHeads, s.validTails = min(s.validHeads, front), min(s.validTails, back)
}

func (s *sequence) set(jobs []int) {
	front, back, shared := 0, 0, min(len(jobs), len(s.jobs))
	for front < shared && jobs[front] == s.jobs[front] {
		front++
	}
	for back < shared && jobs[len(jobs)-1-back] == s.jobs[len(s.jobs)-1-back] {
		back++
	}
	s.changed(front, back)
	s.jobs = append(s.jobs[:0], jobs...)
}

func (s *sequence) remove(low, high int) {
	s.changed(low, len(s.jobs)-high)
	s.jobs = slices.Delete(s.jobs, low, high)
}

func (s *sequence) insert(position int, block ...int) {
	s.changed(position, len(s.jobs)-position)
	s.jobs = slices.Insert(s.jobs, position, block...)
}

// move takes a job from its place to another position, numbered as before the move.
func (s *sequence) move(place, position int) {
	job := s.jobs[place]
	s.remove(place, place+1)
	if position > place {
		position--
	}
	s.insert(position, job)
}

// update makes the heads valid up to position high, and the tails down to position low.
func (s *sequence) update(low, high int) {
	w, n := s.window, len(s.jobs)
	for t := s.validHeads; t < high; t++ {
		window.Forward(s.row(s.heads, t+1), s.row(s.heads, t), w.Setup(s.job(t-1), s.jobs[t]), w.Processing(s.jobs[t]))
	}
	for t := s.validTails; t < n-low; t++ {
		job := s.jobs[n-1-t]
		window.Backward(s.row(s.tails, t+1), s.row(s.tails, t), w.Setup(job, s.job(n-t)), w.Processing(job))
	}
	s.work += int64(max(0, high-s.validHeads)+max(0, n-low-s.validTails)) * s.rowWork()
	s.validHeads, s.validTails = max(s.validHeads, high), max(s.validTails, n-low)
}

// rowWork counts the fixed cost of a row too, which rules with few machines.
func (s *sequence) rowWork() int64 { return int64(s.machines + 4) }

func (s *sequence) makespan() int64 {
	position := s.validHeads
	s.update(position, position)
	return window.Join(s.row(s.heads, position), s.window.Setup(s.job(position-1), s.job(position)), s.row(s.tails, len(s.jobs)-position))
}

// bestPosition returns the best position for a block of jobs, other than the one
// after job barred, and the makespan. It begins with the position first and keeps it
// in a tie; a good one lets the rest be turned down after a few machines.
func (s *sequence) bestPosition(block []int, first, barred int) (position int, makespan int64) {
	n := len(s.jobs)
	s.update(0, n)
	copy(s.load, s.window.Processing(block[0]))
	for k, job := range block[1:] {
		setups := s.window.Setup(block[k], job)
		for i, t := range s.window.Processing(job) {
			s.load[i] += setups[i] + t
		}
	}
	s.work += int64(n+len(block)) * s.rowWork()
	position, makespan = first, math.MaxInt64
	for k := range n + 1 {
		at := first + k
		if at > n {
			at -= n + 1
		}
		if s.job(at-1) == barred && n > 0 {
			continue
		}
		if value := s.price(block, at, makespan); value < makespan {
			position, makespan = at, value
		}
	}
	return position, makespan
}

// price returns the makespan with the block at a position, or at least limit.
func (s *sequence) price(block []int, position int, limit int64) int64 {
	w, load := s.window, s.load
	head, tail := s.row(s.heads, position)[:len(load)], s.row(s.tails, len(s.jobs)-position)[:len(load)]
	into, outOf := w.Setup(s.job(position-1), block[0])[:len(load)], w.Setup(block[len(block)-1], s.job(position))[:len(load)]
	if len(block) == 1 {
		var t, makespan int64
		for i := 0; i < len(load) && makespan < limit; i++ {
			t = max(t, head[i]+into[i]) + load[i]
			makespan = max(makespan, t+outOf[i]+tail[i])
		}
		return makespan
	}
	for i, t := range load { // a bound, as if no machine were idle within the block
		if head[i]+into[i]+t+outOf[i]+tail[i] >= limit {
			return limit
		}
	}
	before := s.job(position - 1)
	for _, job := range block {
		window.Forward(s.scratch, head, w.Setup(before, job), w.Processing(job))
		head, before = s.scratch, job
	}
	s.work += int64(len(block)) * s.rowWork()
	return window.Join(head, outOf, tail)
}
