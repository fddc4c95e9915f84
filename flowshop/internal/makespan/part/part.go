// Package part presents a window of a sequence as a shop of its own, so that
// each heuristic works alike on a window and on the whole.
package part

import (
	"slices"

	"github.com/sdstpar/sdstpar/instance"
)

// Part is a run of jobs between a fixed prefix and a fixed suffix. Its jobs are
// numbered from 0 in the order that they had, and the job numbered Jobs() stands
// for the prefix's last and the suffix's first. A Part never changes.
type Part struct {
	in         *instance.Instance
	from, to   []int // the shop's numbers of the jobs, at the start and end of an arc
	head, tail []int64
	sequence   []int
	first      int
}

// New returns the part from place low up to place high of a sequence, which
// must not change afterwards.
func New(in *instance.Instance, sequence []int, low, high int) *Part {
	m := in.Machines()
	p := &Part{in: in, head: make([]int64, m), tail: make([]int64, m), sequence: sequence, first: low}
	before, after := in.Dummy(), in.Dummy()
	for _, job := range sequence[:low] {
		Forward(p.head, p.head, in.Setup(before, job), in.Processing(job))
		before = job
	}
	for _, job := range slices.Backward(sequence[high:]) {
		Backward(p.tail, p.tail, in.Setup(job, after), in.Processing(job))
		after = job
	}
	// Small times fit narrow lanes.
	for _, times := range [][]int64{p.head, p.tail} {
		least := slices.Min(times)
		for i := range times {
			times[i] -= least
		}
	}
	p.from = append(slices.Clone(sequence[low:high]), before)
	p.to = append(slices.Clone(sequence[low:high]), after)
	return p
}

// Whole returns the part that holds all jobs, with the shop's own numbers.
func Whole(in *instance.Instance) *Part { return New(in, identity(in.Jobs()), 0, in.Jobs()) }

// Jobs returns the number of jobs in the part.
func (p *Part) Jobs() int { return len(p.from) - 1 }

// Machines returns the number of machines.
func (p *Part) Machines() int { return len(p.head) }

// Processing returns a job's time on each machine.
func (p *Part) Processing(job int) []int64 { return p.in.Processing(p.to[job]) }

// Setup returns each machine's setup between two jobs.
func (p *Part) Setup(from, to int) []int64 { return p.in.Setup(p.from[from], p.to[to]) }

// Ends returns the prefix's completions and the suffix's tails, each less a
// constant. So the part's makespans are the shop's less a constant.
func (p *Part) Ends() (head, tail []int64) { return p.head, p.tail }

// Order returns the part's jobs in the order that they had.
func (p *Part) Order() []int { return identity(p.Jobs()) }

func identity(jobs int) []int {
	order := make([]int, jobs)
	for job := range order {
		order[job] = job
	}
	return order
}

// Sequence returns the shop's sequence with the part's jobs in the given order.
func (p *Part) Sequence(order []int) []int {
	sequence := slices.Clone(p.sequence)
	for place, job := range order {
		sequence[p.first+place] = p.to[job]
	}
	return sequence
}

// Makespan returns the part's makespan with its jobs in the given order.
func (p *Part) Makespan(order []int) int64 {
	head, before := slices.Clone(p.head), p.Jobs()
	for _, job := range order {
		Forward(head, head, p.Setup(before, job), p.Processing(job))
		before = job
	}
	return Join(head, p.Setup(before, p.Jobs()), p.tail)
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
func (p *Part) Within(sequence []int) *Part {
	high := p.first + p.Jobs()
	if !slices.Equal(sequence[p.first:high], p.sequence[p.first:high]) {
		return nil
	}
	return New(p.in, sequence, p.first, high)
}
