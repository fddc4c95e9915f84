package exact

import (
	"github.com/sdstpar/sdstpar/flowshop/internal/kernel"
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
	inner int
	times []int64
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
func (s *scout) begin(side side, weights []float32, carried float64) {
	s.side, s.step.Work, s.step.Weights = side, s.layout.work[side], weights
	root := sighting{inner: s.in.Dummy(), times: make([]int64, s.layout.machines), rest: allJobs(s.in.Jobs()), carried: carried}
	s.level, s.leads = append(s.level[:0], root), s.leads[:0]
}

// stepFrom returns the step from a sighting, but for its price and limit.
func (s *scout) stepFrom(from *sighting) *kernel.Step {
	for machine, time := range from.times {
		s.step.Times[s.side.machine(machine, len(from.times))][0] = float32(time)
	}
	s.step.Setups = s.layout.setups[s.side][from.inner]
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
		child.inner, child.carried = l.job, l.carried
		child.times, child.rest = append(child.times[:0], parent.times...), append(child.rest[:0], parent.rest...)
		s.side.place(s.in, parent.inner, l.job, child.times, child.times)
		child.rest.flip(l.job)
	}
	s.level, s.spare, s.leads = next[:len(s.leads)], s.level, s.leads[:0]
}
