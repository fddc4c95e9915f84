// Package window presents consecutive jobs of a sequence as a shop of their own,
// so that each heuristic works alike on a few jobs and on all.
package window

import (
	"slices"

	"github.com/sdstpar/sdstpar/instance"
)

// Window is consecutive jobs between a fixed prefix and a fixed suffix. Its jobs are
// numbered from 0 in the order that they had, and the job numbered Jobs() stands
// for the prefix's last and the suffix's first. A Window never changes.
type Window struct {
	in         *instance.Instance
	from, to   []int // the shop's numbers of the jobs, at the start and end of an arc
	head, tail []int64
	sequence   []int
	first      int
}

// New returns the window from place low up to place high of a sequence, which
// must not change afterwards.
func New(in *instance.Instance, sequence []int, low, high int) *Window {
	m := in.Machines()
	w := &Window{in: in, head: make([]int64, m), tail: make([]int64, m), sequence: sequence, first: low}
	before, after := in.Dummy(), in.Dummy()
	for _, job := range sequence[:low] {
		Forward(w.head, w.head, in.Setup(before, job), in.Processing(job))
		before = job
	}
	for _, job := range slices.Backward(sequence[high:]) {
		Backward(w.tail, w.tail, in.Setup(job, after), in.Processing(job))
		after = job
	}
	// Small times fit narrow lanes.
	for _, times := range [][]int64{w.head, w.tail} {
		least := slices.Min(times)
		for i := range times {
			times[i] -= least
		}
	}
	w.from = append(slices.Clone(sequence[low:high]), before)
	w.to = append(slices.Clone(sequence[low:high]), after)
	return w
}

// Whole returns the window that holds all jobs, with the shop's own numbers.
func Whole(in *instance.Instance) *Window { return New(in, identity(in.Jobs()), 0, in.Jobs()) }

// Jobs returns the number of jobs in the window.
func (w *Window) Jobs() int { return len(w.from) - 1 }

// Machines returns the number of machines.
func (w *Window) Machines() int { return len(w.head) }

// Processing returns a job's time on each machine.
func (w *Window) Processing(job int) []int64 { return w.in.Processing(w.to[job]) }

// Setup returns each machine's setup between two jobs.
func (w *Window) Setup(from, to int) []int64 { return w.in.Setup(w.from[from], w.to[to]) }

// Ends returns the prefix's completions and the suffix's tails, each less a
// constant. So the window's makespans are the shop's less a constant.
func (w *Window) Ends() (head, tail []int64) { return w.head, w.tail }

// Order returns the window's jobs in the order that they had.
func (w *Window) Order() []int { return identity(w.Jobs()) }

func identity(jobs int) []int {
	order := make([]int, jobs)
	for job := range order {
		order[job] = job
	}
	return order
}

// Sequence returns the shop's sequence with the window's jobs in the given order.
func (w *Window) Sequence(order []int) []int {
	sequence := slices.Clone(w.sequence)
	for place, job := range order {
		sequence[w.first+place] = w.to[job]
	}
	return sequence
}

// Makespan returns the window's makespan with its jobs in the given order.
func (w *Window) Makespan(order []int) int64 {
	head, before := slices.Clone(w.head), w.Jobs()
	for _, job := range order {
		Forward(head, head, w.Setup(before, job), w.Processing(job))
		before = job
	}
	return Join(head, w.Setup(before, w.Jobs()), w.tail)
}

// Forward writes to next the completions of a job that follows head.
func Forward(next, head, setups, times []int64) {
	head, setups, times = head[:len(next)], setups[:len(next)], times[:len(next)]
	var t int64
	for i := range next {
		t = max(t, head[i]+setups[i]) + times[i]
		next[i] = t
	}
}

// Backward writes to next the tails of a job that precedes tail: the time from
// its start on each machine to the end of the schedule.
func Backward(next, tail, setups, times []int64) {
	tail, setups, times = tail[:len(next)], setups[:len(next)], times[:len(next)]
	var t int64
	for i := len(next) - 1; i >= 0; i-- {
		t = max(t, tail[i]+setups[i]) + times[i]
		next[i] = t
	}
}

// Join returns the makespan of a prefix and a suffix with these setups between.
func Join(head, setups, tail []int64) int64 {
	setups, tail = setups[:len(head)], tail[:len(head)]
	var makespan int64
	for i, t := range head {
		makespan = max(makespan, t+setups[i]+tail[i])
	}
	return makespan
}

// Within returns the same window of another sequence, or nil if its jobs there
// are not the same and in the same order.
func (w *Window) Within(sequence []int) *Window {
	high := w.first + w.Jobs()
	if !slices.Equal(sequence[w.first:high], w.sequence[w.first:high]) {
		return nil
	}
	return New(w.in, sequence, w.first, high)
}
