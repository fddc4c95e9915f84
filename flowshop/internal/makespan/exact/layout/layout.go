// Package layout holds a shop in float32, as each end sees it and with the jobs across
// the vectors, so that a kernel tries all children of a node at once. The one-sided
// bound and the subset tables search it depth first along a [Path], and level by
// level with a [Sampler].
package layout

import (
	"context"
	"math"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
)

// MaxDepth is the most jobs that may be placed at one end. It limits the rounding
// error of the times, and the memory of a worker.
const MaxDepth = 64

// Layout is the times of one shop. It is empty until [Layout.Reserve] and [Layout.Fill].
type Layout struct {
	shop             *dfs.Shop
	groups, machines int
	work             [2][]kernel.Group   // [group][machine]
	setups           [2][][]kernel.Group // [inner job][group][machine]
}

// Groups returns how many groups hold that many values.
func Groups(count int) int { return (count + kernel.Width - 1) / kernel.Width }

// New returns an empty layout.
func New(shop *dfs.Shop) *Layout {
	return &Layout{shop: shop, groups: Groups(shop.Jobs()), machines: shop.Machines()}
}

// Bytes returns the memory of the layout, and of finding and laying out prices for its arcs.
func (l *Layout) Bytes() int64 { return l.arcBytes() + relax.PricerBytes(l.shop.Instance) }

func (l *Layout) arcBytes() int64 {
	return 2 * 4 * kernel.Width * int64(l.groups) * int64(l.shop.Jobs()+2) * int64(l.machines+1)
}

// Reserve takes the memory from the run's budget unless it has it, and reports whether
// it fits. The call that takes it returns the work of filling it.
func (l *Layout) Reserve() (work int64, fits bool) {
	if l.work[dfs.Front] != nil {
		return 0, true
	}
	if l.shop.Jobs() < 2 || !l.shop.Run.Budget().Reserve(l.Bytes()) {
		return 0, false
	}
	for _, side := range dfs.Sides {
		l.work[side] = l.transpose(side, l.shop.Processing)
	}
	return l.arcBytes() / 2, true
}

// Close gives the memory back.
func (l *Layout) Close() {
	if l.work[dfs.Front] != nil {
		l.shop.Run.Budget().Release(l.Bytes())
	}
	*l = *New(l.shop)
}

// Fill goes on laying out the setups until ctx ends, and reports whether all are there.
func (l *Layout) Fill(ctx context.Context) bool {
	for inner := len(l.setups[dfs.Front]); inner <= l.shop.Dummy(); inner++ {
		if ctx.Err() != nil {
			return false
		}
		for _, side := range dfs.Sides {
			setups := l.transpose(side, func(job int) []int64 { return l.shop.Setup(side.Arc(inner, job)) })
			l.setups[side] = append(l.setups[side], setups)
		}
	}
	return true
}

func (l *Layout) transpose(s dfs.Side, times func(job int) []int64) []kernel.Group {
	groups := make([]kernel.Group, l.groups*l.machines)
	for job := range l.shop.Jobs() {
		for machine, time := range times(job) {
			groups[job/kernel.Width*l.machines+s.Machine(machine, l.machines)][job%kernel.Width] = float32(time)
		}
	}
	return groups
}

// Shrink returns a factor just under 1 that takes a weighted time that was computed in
// float32 to below the true one. Every term is positive, so the error is relative: it
// grows with the additions on a path through the operations, and in the sum.
func (l *Layout) Shrink() float64 {
	return 1 - float64(4*min(l.shop.Jobs(), MaxDepth)+3*l.machines+8)*0x1p-24
}

// Weights returns weights in the order of one end, per unit of time, and shrunk.
func (l *Layout) Weights(s dfs.Side, weights []float64, unit float64) []float32 {
	ordered := make([]float32, len(weights))
	for machine, weight := range weights {
		ordered[s.Machine(machine, l.machines)] = float32(weight * l.Shrink() / unit)
	}
	return ordered
}

// newStep returns a step with room for its results.
func (l *Layout) newStep() *kernel.Step {
	return &kernel.Step{
		Next: make([]kernel.Group, l.groups*l.machines), Cost: make([]kernel.Group, l.groups), Within: make([]uint32, l.groups),
		Need: make([]kernel.Group, Groups(l.machines)),
	}
}

// StepWork returns the work of one step. Setups that outgrow the caches come from memory.
func (l *Layout) StepWork() int64 {
	perGroup := 1 + min(2, (l.shop.Jobs()+1)*l.groups*l.machines>>14)
	return int64(30 + l.groups*l.machines*perGroup)
}

// Below converts to a float32 that is no larger.
func Below(x float64) float32 { return float32(x - math.Abs(x)*0x1p-23) }

// Above converts to a float32 that is no smaller.
func Above(x float64) float32 { return float32(x + math.Abs(x)*0x1p-23) }

// JobSet has a bit for each job, in words that match the kernels' groups.
type JobSet []uint32

func (s JobSet) flip(job int) { s[uint(job)/kernel.Width] ^= 1 << (uint(job) % kernel.Width) }

// Has reports whether the job is in the set.
func (s JobSet) Has(job int) bool { return s[job/kernel.Width]>>(job%kernel.Width)&1 != 0 }

func (l *Layout) allJobs() JobSet {
	s := make(JobSet, l.groups)
	for job := range l.shop.Jobs() {
		s.flip(job)
	}
	return s
}
