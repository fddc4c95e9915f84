package greedy

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/part"
)

// line is an order of some of a part's jobs, with the heads and tails that price
// an insertion (Taillard 1990). It computes only those that a change has voided.
type line struct {
	part     *part.Part
	machines int
	jobs     []int
	// Row t of heads belongs to the first t jobs, and of tails to the last t.
	heads, tails           []int64
	validHeads, validTails int
	load, scratch          []int64
	work                   int64
}

func (l *line) reset(p *part.Part) {
	m := p.Machines()
	l.part, l.machines, l.jobs = p, m, l.jobs[:0]
	l.heads, l.tails = resize(l.heads, (p.Jobs()+1)*m), resize(l.tails, (p.Jobs()+1)*m)
	l.load, l.scratch = resize(l.load, m), resize(l.scratch, m)
	head, tail := p.Ends()
	copy(l.heads, head)
	copy(l.tails, tail)
	l.validHeads, l.validTails = 0, 0
}

func resize[E any](old []E, size int) []E { return slices.Grow(old[:0], size)[:size] }

// job returns the job at a place, or the part's ends beyond the line.
func (l *line) job(place int) int {
	if uint(place) < uint(len(l.jobs)) {
		return l.jobs[place]
	}
	return l.part.Jobs()
}

func (l *line) row(rows []int64, t int) []int64 { return rows[t*l.machines:][:l.machines] }

// changed notes that only so many jobs at the front and back are as they were.
func (l *line) changed(front, back int) {
	l.validHeads, l.validTails = min(l.validHeads, front), min(l.validTails, back)
}

func (l *line) set(jobs []int) {
	front, back, shared := 0, 0, min(len(jobs), len(l.jobs))
	for front < shared && jobs[front] == l.jobs[front] {
		front++
	}
	for back < shared && jobs[len(jobs)-1-back] == l.jobs[len(l.jobs)-1-back] {
		back++
	}
	l.changed(front, back)
	l.jobs = append(l.jobs[:0], jobs...)
}

func (l *line) remove(low, high int) {
	l.changed(low, len(l.jobs)-high)
	l.jobs = slices.Delete(l.jobs, low, high)
}

func (l *line) insert(gap int, block ...int) {
	l.changed(gap, len(l.jobs)-gap)
	l.jobs = slices.Insert(l.jobs, gap, block...)
}

// move takes the job at a place to a gap, numbered as before the move.
func (l *line) move(place, gap int) {
	job := l.jobs[place]
	l.remove(place, place+1)
	if gap > place {
		gap--
	}
	l.insert(gap, job)
}

// update makes the heads valid up to gap high, and the tails down to gap low.
func (l *line) update(low, high int) {
	p, n := l.part, len(l.jobs)
	for t := l.validHeads; t < high; t++ {
		part.Forward(l.row(l.heads, t+1), l.row(l.heads, t), p.Setup(l.job(t-1), l.jobs[t]), p.Processing(l.jobs[t]))
	}
	for t := l.validTails; t < n-low; t++ {
		job := l.jobs[n-1-t]
		part.Backward(l.row(l.tails, t+1), l.row(l.tails, t), p.Setup(job, l.job(n-t)), p.Processing(job))
	}
	l.work += int64(max(0, high-l.validHeads)+max(0, n-low-l.validTails)) * l.rowWork()
	l.validHeads, l.validTails = max(l.validHeads, high), max(l.validTails, n-low)
}

// rowWork counts the fixed cost of a row too, which rules with few machines.
func (l *line) rowWork() int64 { return int64(l.machines + 4) }

func (l *line) makespan() int64 {
	gap := l.validHeads
	l.update(gap, gap)
	return part.Join(l.row(l.heads, gap), l.part.Setup(l.job(gap-1), l.job(gap)), l.row(l.tails, len(l.jobs)-gap))
}

// bestGap returns the best gap for a block of jobs, other than the one after job
// barred, and the makespan. It tries gap first before the others and keeps it in
// a tie; a good one lets the rest be turned down after a few machines.
func (l *line) bestGap(block []int, first, barred int) (gap int, makespan int64) {
	n := len(l.jobs)
	l.update(0, n)
	copy(l.load, l.part.Processing(block[0]))
	for k, job := range block[1:] {
		setups := l.part.Setup(block[k], job)
		for i, t := range l.part.Processing(job) {
			l.load[i] += setups[i] + t
		}
	}
	l.work += int64(n+len(block)) * l.rowWork()
	gap, makespan = first, math.MaxInt64
	for k := range n + 1 {
		at := first + k
		if at > n {
			at -= n + 1
		}
		if l.job(at-1) == barred && n > 0 {
			continue
		}
		if value := l.price(block, at, makespan); value < makespan {
			gap, makespan = at, value
		}
	}
	return gap, makespan
}

// price returns the makespan with the block in a gap, or at least limit.
func (l *line) price(block []int, gap int, limit int64) int64 {
	p, load := l.part, l.load
	head, tail := l.row(l.heads, gap)[:len(load)], l.row(l.tails, len(l.jobs)-gap)[:len(load)]
	into, outOf := p.Setup(l.job(gap-1), block[0])[:len(load)], p.Setup(block[len(block)-1], l.job(gap))[:len(load)]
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
	before := l.job(gap - 1)
	for _, job := range block {
		part.Forward(l.scratch, head, p.Setup(before, job), p.Processing(job))
		head, before = l.scratch, job
	}
	l.work += int64(len(block)) * l.rowWork()
	return part.Join(head, outOf, tail)
}
