package layout

import (
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

// Sampler explores a tree level by level, keeping only some nodes of each. That gives
// a beam search or an estimate of the tree's size, by how its caller chooses them.
type Sampler struct {
	layout       *Layout
	step         *kernel.Step
	level, spare []Sample
}

// Sample is a node that a sampler has kept.
type Sample struct {
	// Inner is the job placed last at each end, and Times that end's time on each machine.
	Inner [2]int
	Times [2][]int64
	Rest  JobSet
	// Value is the caller's own.
	Value float64
}

// Child is a job placed after the sample with the index Parent, by which the caller
// ranks it, and the value of the sample that it would become.
type Child struct {
	Parent, Job int
	Rank, Value float64
}

// NewSampler returns a sampler of the shop.
func (l *Layout) NewSampler() *Sampler {
	s := &Sampler{layout: l, step: l.newStep()}
	s.step.Times = make([]kernel.Group, l.machines)
	return s
}

// Begin returns the first level: the root, with that value.
func (s *Sampler) Begin(value float64) []Sample {
	l, dummy := s.layout, s.layout.shop.Dummy()
	s.level = append(s.level[:0], Sample{[2]int{dummy, dummy}, [2][]int64{make([]int64, l.machines), make([]int64, l.machines)}, l.allJobs(), value})
	return s.level
}

// StepFrom returns the step at one end of a sample, but for its price and limit, and its work.
func (s *Sampler) StepFrom(from *Sample, side dfs.Side, weights []float32) (step *kernel.Step, work int64) {
	l := s.layout
	for machine, time := range from.Times[side] {
		s.step.Times[side.Machine(machine, l.machines)][0] = float32(time)
	}
	s.step.Setups, s.step.Work, s.step.Weights = l.setups[side][from.Inner[side]], l.work[side], weights
	return s.step, l.StepWork() + 200
}

// Follow places those children at one end, and returns them as the next level. The
// level before is not valid afterwards.
func (s *Sampler) Follow(side dfs.Side, children []Child) []Sample {
	next := s.spare[:cap(s.spare)]
	for k, c := range children {
		if k == len(next) {
			next = append(next, Sample{})
		}
		parent, child := &s.level[c.Parent], &next[k]
		child.Inner, child.Value, child.Rest = parent.Inner, c.Value, append(child.Rest[:0], parent.Rest...)
		for side, times := range parent.Times {
			child.Times[side] = append(child.Times[side][:0], times...)
		}
		side.Place(s.layout.shop.Instance, parent.Inner[side], c.Job, child.Times[side], child.Times[side])
		child.Inner[side] = c.Job
		child.Rest.flip(c.Job)
	}
	s.level, s.spare = next[:len(children)], s.level
	return s.level
}
