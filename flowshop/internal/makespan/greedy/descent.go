package greedy

import (
	"math"
	"slices"
)

// descend takes one step of the descent by single insertions, and reports
// whether the trial is now a local optimum.
func (g *Search) descend() (settled bool) {
	n, before := len(g.trial.jobs), g.trialValue
	tried := 1
	if g.vectors && g.trialValue < g.scanner.Limit() {
		tried = g.moveBestOfGroup()
	} else {
		g.reinsertNext()
	}
	g.insertions += int64(tried)
	if g.unimproved += tried; g.trialValue < before {
		g.unimproved = 0
	}
	return g.unimproved >= n
}

// reinsertNext gives the next job its best place.
func (g *Search) reinsertNext() {
	g.next = (g.next + 1) % len(g.jobOrder)
	if g.next == 0 {
		g.rng.Shuffle(len(g.jobOrder), func(a, b int) { g.jobOrder[a], g.jobOrder[b] = g.jobOrder[b], g.jobOrder[a] })
	}
	job := g.jobOrder[g.next : g.next+1]
	place := slices.Index(g.trial.jobs, job[0])
	g.trial.remove(place, place+1)
	// Starting just after the job's own position lets it move to any that ties.
	place, g.trialValue = g.trial.bestPosition(job, (place+1)%len(g.jobOrder), none)
	g.trial.insert(place, job...)
}

// moveBestOfGroup makes the best move of the next group's jobs, unless it is for
// the worse, and returns the size of the group.
func (g *Search) moveBestOfGroup() int {
	s := &g.scanner
	g.group = (g.group + 1) % s.Groups()
	s.Load(g.trial.jobs)
	s.Scan(g.group)
	g.trial.work += int64(len(g.trial.jobs)) * g.trial.rowWork() * 2
	first := g.group * s.Lanes()
	size := min(s.Lanes(), len(g.trial.jobs)-first)
	bestLane, bestPosition, best := 0, 0, int64(math.MaxInt64)
	for k, lane := 0, g.rng.IntN(size); k < size; k, lane = k+1, lane+1 {
		if lane == size {
			lane = 0
		}
		if position, value := s.Move(lane); value < best {
			bestLane, bestPosition, best = lane, position, value
		}
	}
	if best <= g.trialValue {
		g.trial.move(slices.Index(g.trial.jobs, first+bestLane), bestPosition)
		g.trialValue = best
	}
	return size
}
