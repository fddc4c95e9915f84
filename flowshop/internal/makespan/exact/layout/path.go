package layout

import (
	"math/bits"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

// Path is a walk that places jobs at one end only. It keeps each level's step,
// whose results hold the times of all that level's children.
type Path struct {
	dfs.Walk
	layout  *Layout
	side    dfs.Side
	weights []float32
	rest    JobSet
	steps   []*kernel.Step
}

// NewPath returns a path at that end, under weights from [Layout.Weights].
func (l *Layout) NewPath(side dfs.Side, weights []float32) Path {
	return Path{layout: l, side: side, weights: weights}
}

// Replay leads the path to a node, and returns the jobs that may come next there.
// Any price will do for the steps on the way.
func (p *Path) Replay(n dfs.Node, price []kernel.Group) (allowed JobSet) {
	p.rest = p.layout.allJobs()
	for _, job := range n.Ends[p.side] {
		step := p.StepFrom(p.Inner(p.side))
		step.Price = price
		kernel.Extend(p.layout.shop.Kernels, step)
		p.Enter(int(job))
	}
	if n.Next == nil {
		return slices.Clone(p.rest)
	}
	allowed = make(JobSet, len(p.rest))
	for _, job := range n.Next {
		allowed.flip(int(job))
	}
	return allowed
}

// Rest returns the unplaced jobs, which must not be changed.
func (p *Path) Rest() JobSet { return p.rest }

// StepFrom returns the step from the path's inner job, but for its price and limit.
func (p *Path) StepFrom(inner int) *kernel.Step {
	l, depth := p.layout, p.Depth(p.side)
	if depth == len(p.steps) {
		step := l.newStep()
		if step.Work, step.Weights = l.work[p.side], p.weights; depth == 0 {
			step.Times = make([]kernel.Group, l.machines)
		}
		p.steps = append(p.steps, step)
	}
	step := p.steps[depth]
	if depth > 0 {
		step.Times, step.Column = p.steps[depth-1].Next[inner/kernel.Width*l.machines:], inner%kernel.Width
	}
	step.Setups = l.setups[p.side][inner]
	return step
}

// Enter places a job.
func (p *Path) Enter(job int) {
	p.Push(p.side, job)
	p.rest.flip(job)
}

// Exit takes it off again.
func (p *Path) Exit(job int) {
	p.Pop(p.side)
	p.rest.flip(job)
}

// LeaveSet gives the present node back, for those next jobs.
func (p *Path) LeaveSet(jobs JobSet) {
	var next []int16
	for group, word := range jobs {
		for ; word != 0; word &= word - 1 {
			next = append(next, int16(group*kernel.Width+bits.TrailingZeros32(word)))
		}
	}
	p.Leave(p.side, next)
}
