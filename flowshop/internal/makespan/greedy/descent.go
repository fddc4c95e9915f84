package greedy

import (
	"math"
	"slices"
)

// descend takes one step of the descent by single insertions, and reports
// whether the trial is now a local optimum.
func (c *Chain) descend() (settled bool) {
	n, before := len(c.trial.jobs), c.trialValue
	tried := 1
	if c.vectors && c.trialValue < c.scanner.Limit() {
		tried = c.moveBestOfGroup()
	} else {
		c.reinsertNext()
	}
	c.insertions += int64(tried)
	if c.unimproved += tried; c.trialValue < before {
		c.unimproved = 0
	}
	return c.unimproved >= n
}

// reinsertNext gives the next job its best place.
func (c *Chain) reinsertNext() {
	c.turn = (c.turn + 1) % len(c.turns)
	if c.turn == 0 {
		c.rng.Shuffle(len(c.turns), func(a, b int) { c.turns[a], c.turns[b] = c.turns[b], c.turns[a] })
	}
	job := c.turns[c.turn : c.turn+1]
	place := slices.Index(c.trial.jobs, job[0])
	c.trial.remove(place, place+1)
	// Starting just after the job's own gap lets it move to any that ties.
	place, c.trialValue = c.trial.bestGap(job, (place+1)%len(c.turns), none)
	c.trial.insert(place, job...)
}

// moveBestOfGroup makes the best move of the next group's jobs, unless it is for
// the worse, and returns the size of the group.
func (c *Chain) moveBestOfGroup() int {
	s := &c.scanner
	c.group = (c.group + 1) % s.Groups()
	s.Load(c.trial.jobs)
	s.Scan(c.group)
	c.trial.work += int64(len(c.trial.jobs)) * c.trial.rowWork() * 2
	first := c.group * s.Lanes()
	size := min(s.Lanes(), len(c.trial.jobs)-first)
	bestLane, bestGap, best := 0, 0, int64(math.MaxInt64)
	for k, lane := 0, c.rng.IntN(size); k < size; k, lane = k+1, lane+1 {
		if lane == size {
			lane = 0
		}
		if gap, value := s.Move(lane); value < best {
			bestLane, bestGap, best = lane, gap, value
		}
	}
	if best <= c.trialValue {
		c.trial.move(slices.Index(c.trial.jobs, first+bestLane), bestGap)
		c.trialValue = best
	}
	return size
}
