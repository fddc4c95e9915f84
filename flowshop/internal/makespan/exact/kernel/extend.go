package kernel

import "github.com/sdstpar/sdstpar/internal/simd"

// Width is the number of jobs that are tried at once.
const Width = 32

// Group holds a value for each of [Width] jobs.
type Group [Width]float32

// Step asks what follows from placing each of many jobs next at one end of a
// sequence. Machines are in the order in which that end meets them. Slices hold
// one group of jobs after another, and for each a [Group] a machine where noted.
type Step struct {
	// Times has the end's time on each machine, in the given Column.
	Times  []Group
	Column int
	// Setups and Work are the jobs' setups after the end's inner job, and their
	// processing times, by group and machine.
	Setups, Work []Group
	Weights      []float32
	// Price is added to each job's weighted sum of new times, to give its cost.
	Price []Group
	Limit float32

	// Next receives the new times, by group and machine, and Cost the costs.
	// Within receives a bit for each job whose cost is at most Limit.
	Next, Cost []Group
	Within     []uint32

	// The rest is for [Probe] alone. Sums receives the weighted sums without
	// any price, and Need is room for a value a machine.
	Machines *MachineBound
	Cutoff   float32
	Sums     Group
	Need     []Group
}

// Extend takes a step for all groups.
func Extend(set simd.Set, s *Step) {
	if set != simd.Plain {
		extend(set, s)
		return
	}
	for group := range s.Price {
		s.advance(group, nil)
		s.Within[group] = s.charge(group)
	}
}

// advance leaves a group's weighted sums in its costs. If there is a need for each
// machine, it returns each job's largest sum of that and its start there.
func (s *Step) advance(group int, need []Group) (end Group) {
	var before, sum Group
	last := &before
	for machine, weight := range s.Weights {
		at := group*len(s.Weights) + machine
		free, setups, work, next := s.Times[machine][s.Column], &s.Setups[at], &s.Work[at], &s.Next[at]
		for job := range next {
			start := max(last[job], free+setups[job])
			if need != nil {
				end[job] = max(end[job], start+need[machine/Width][machine%Width])
			}
			next[job] = start + work[job]
			sum[job] += weight * next[job]
		}
		last = next
	}
	s.Cost[group] = sum
	return end
}

func (s *Step) charge(group int) (within uint32) {
	cost := &s.Cost[group]
	for job, price := range &s.Price[group] {
		if cost[job] += price; cost[job] <= s.Limit {
			within |= 1 << job
		}
	}
	return within
}
