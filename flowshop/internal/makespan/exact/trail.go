package exact

import (
	"math/bits"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

// trail is the path of a walk that places jobs at one end only. It keeps each
// level's step, whose results hold the times of all that level's children.
type trail struct {
	walk
	layout   *layout
	side     side
	weights  []float32
	rest     jobSet
	steps    []*kernel.Step
	zero     []kernel.Group
	stepWork int64
}

func newTrail(s *sweeps) trail {
	return trail{walk: walk{shop: s.shop}, layout: s.layout, zero: make([]kernel.Group, s.layout.machines), stepWork: s.layout.stepWork()}
}

// replay leads the trail to a node. Any price will do for the steps on the way.
func (t *trail) replay(s side, n node, weights []float32, price []kernel.Group) {
	t.side, t.weights, t.rest, t.ends[s] = s, weights, allJobs(t.in.Jobs()), t.ends[s][:0]
	for _, step := range t.steps {
		step.Work, step.Weights = t.layout.work[s], weights
	}
	for _, job := range n.Ends[s] {
		step := t.stepFrom(t.inner(s))
		step.Price = price
		kernel.Extend(t.kernels, step)
		t.enter(int(job))
	}
}

// allowed returns the jobs that may come next at the node just replayed.
func (t *trail) allowed(n node) jobSet {
	if n.Next == nil {
		return slices.Clone(t.rest)
	}
	allowed := make(jobSet, len(t.rest))
	for _, job := range n.Next {
		allowed.flip(int(job))
	}
	return allowed
}

// stepFrom returns the step from the end of the trail, but for its price and limit.
func (t *trail) stepFrom(inner int) *kernel.Step {
	depth := len(t.ends[t.side])
	if depth == len(t.steps) {
		step := t.layout.newStep()
		step.Times, step.Work, step.Weights = t.zero, t.layout.work[t.side], t.weights
		t.steps = append(t.steps, &step)
	}
	step := t.steps[depth]
	if depth > 0 {
		step.Times, step.Column = t.steps[depth-1].Next[inner/kernel.Width*t.layout.machines:], inner%kernel.Width
	}
	step.Setups = t.layout.setups[t.side][inner]
	return step
}

func (t *trail) enter(job int) {
	t.push(t.side, job)
	t.rest.flip(job)
}

func (t *trail) exit(job int) {
	t.pop(t.side)
	t.rest.flip(job)
}

// leaveSet gives the present node back, for those next jobs.
func (t *trail) leaveSet(jobs jobSet) {
	var next []int16
	for group, word := range jobs {
		for ; word != 0; word &= word - 1 {
			next = append(next, int16(group*kernel.Width+bits.TrailingZeros32(word)))
		}
	}
	t.leave(t.side, next)
}
