package exact

import (
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

// scout explores one end level by level, keeping only some nodes of each. That
// gives a beam search or a sample of a tree, by how they are chosen.
type scout struct {
	*shop
	layout       *layout
	side         side
	step         kernel.Step
	level, spare []sighting
	leads        []lead // the children of the level, among which to choose
	work         int64
}

// sighting is a node that a scout has kept.
type sighting struct {
	inner [2]int
	times [2][]int64
	rest  jobSet
	// carried is the sum of its prices in a beam, and in a sample the number of
	// nodes that it stands for.
	carried float64
}

// lead is a child of a sighting.
type lead struct {
	parent, job   int
	rank, carried float64
}

func newScout(s *shop, l *layout) *scout {
	sc := &scout{shop: s, layout: l, step: l.newStep()}
	sc.step.Times = make([]kernel.Group, l.machines)
	return sc
}

// begin starts at the root.
func (s *scout) begin(carried float64) {
	zero := make([]int64, s.layout.machines)
	root := sighting{inner: [2]int{s.in.Dummy(), s.in.Dummy()}, times: [2][]int64{zero, slices.Clone(zero)}, rest: allJobs(s.in.Jobs()), carried: carried}
	s.level, s.leads = append(s.level[:0], root), s.leads[:0]
}

// face chooses the end at which the next level is placed.
func (s *scout) face(side side, weights []float32) {
	s.side, s.step.Work, s.step.Weights = side, s.layout.work[side], weights
}

// stepFrom returns the step from a sighting, but for its price and limit.
func (s *scout) stepFrom(from *sighting) *kernel.Step {
	for machine, time := range from.times[s.side] {
		s.step.Times[s.side.machine(machine, s.layout.machines)][0] = float32(time)
	}
	s.step.Setups = s.layout.setups[s.side][from.inner[s.side]]
	s.work += s.layout.stepWork() + 200
	return &s.step
}

// follow makes the leads the next level.
func (s *scout) follow() {
	next := s.spare[:cap(s.spare)]
	for k, l := range s.leads {
		if k == len(next) {
			next = append(next, sighting{})
		}
		parent, child := &s.level[l.parent], &next[k]
		child.inner, child.carried, child.rest = parent.inner, l.carried, append(child.rest[:0], parent.rest...)
		for side, times := range parent.times {
			child.times[side] = append(child.times[side][:0], times...)
		}
		s.side.place(s.in, parent.inner[s.side], l.job, child.times[s.side], child.times[s.side])
		child.inner[s.side] = l.job
		child.rest.flip(l.job)
	}
	s.level, s.spare, s.leads = next[:len(s.leads)], s.level, s.leads[:0]
}
