package onesided

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/layout"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
)

const (
	tuneRounds = 24
	// The beam keeps beamWidth nodes for each machine. It places about as many jobs
	// at each end as a pass can, and at most beamShare of them all.
	beamWidth, beamDepth, beamShare = 3, 13, 0.9
)

// tuner fits the machines' weights to the bound. The root's weights know nothing
// of idle time. Here a beam search finds the cheapest ends under the present
// weights, and the machines that those leave with the most to do gain weight.
type tuner struct {
	shop    *dfs.Shop
	layout  *layout.Layout
	sampler *layout.Sampler
	pricer  *relax.Pricer
	work    int64
	rounds  int
	weights []float64
	mean    []float64 // of the later rounds' weights
	excess  []float64 // each machine's load above the weighted mean, last round
	pace    float64
	first   float64 // the estimate for the root's weights
}

func newTuner(shop *dfs.Shop, l *layout.Layout) *tuner {
	return &tuner{shop: shop, layout: l, sampler: l.NewSampler(), pricer: relax.NewPricer(shop.Instance), mean: make([]float64, shop.Machines()), pace: 0.3}
}

// round does one round, unless ctx ends first. After the last it returns the duals.
func (t *tuner) round(ctx context.Context) *relax.Duals {
	root, d := t.shop.Root, t.shop.Root
	if t.shop.Machines() == 1 {
		return root
	}
	if t.rounds > 0 {
		if d = t.pricer.Price(ctx, t.weights, root.Cuts); d == nil {
			return nil
		}
		t.work += t.shop.AssignmentWork()
	}
	estimate, loads := t.assess(d)
	switch t.rounds++; {
	case t.rounds == 1:
		// A weight of zero could never grow.
		t.first, t.weights = estimate, slices.Clone(d.Weights)
		for machine := range t.weights {
			t.weights[machine] += 0.1 / float64(len(t.weights))
		}
		dfs.Normalise(t.weights)
	case t.rounds < tuneRounds:
		t.shift(loads)
	case t.rounds == tuneRounds:
		t.weights = dfs.Normalise(t.mean)
	case root.Cuts != nil && estimate < t.first-t.shop.TimeScale()/8:
		// The cuts' multipliers were fitted to the root's weights.
		return root
	default:
		return d
	}
	return nil
}

// shift moves weight to the machines with the larger loads. The pace rises while
// the direction holds, and falls when it turns.
func (t *tuner) shift(loads []float64) {
	var mean, variance, agreement float64
	for machine, load := range loads {
		mean += t.weights[machine] * load
	}
	for machine := range loads {
		loads[machine] -= mean
		variance += t.weights[machine] * loads[machine] * loads[machine]
		if t.excess != nil {
			agreement += t.weights[machine] * loads[machine] * t.excess[machine]
		}
	}
	if t.excess = loads; agreement < 0 {
		t.pace *= 0.7
	} else {
		t.pace = min(0.5, 1.2*t.pace)
	}
	for machine, excess := range loads {
		t.weights[machine] *= math.Exp(min(1, t.pace*excess/(math.Sqrt(variance)+t.shop.TimeScale()/100)))
	}
	for machine, weight := range dfs.Normalise(t.weights) {
		if 2*t.rounds >= tuneRounds {
			t.mean[machine] += weight
		}
	}
}

// assess estimates the bound that passes reach with the duals, and the load of
// each machine in a schedule with cheap ends and the assignment's setups between.
func (t *tuner) assess(d *relax.Duals) (estimate float64, loads []float64) {
	jobs, machines := t.shop.Jobs(), t.shop.Machines()
	depth := min(int(beamShare*float64(jobs)), 2*max(beamDepth, 100/machines), 2*layout.MaxDepth)
	between := float64(jobs+1-depth) / float64(jobs-1)
	estimate, loads = d.Value, make([]float64, machines)
	add := func(times []int64, share float64) {
		for machine, time := range times {
			loads[machine] += share * float64(time)
		}
	}
	for job := range jobs {
		add(t.shop.Setup(job, d.Successors[job]), between)
		add(t.shop.Processing(job), 1)
	}
	cheapest := t.beam(d, dfs.Sides[t.rounds%2], depth)
	share := 1 / float64(len(cheapest))
	for _, ends := range cheapest {
		estimate += share * ends.Value
		for _, times := range ends.Times {
			estimate += share * relax.Weighted(d.Weights, times)
			add(times, share)
		}
		for job := range jobs {
			if !ends.Rest.Has(job) {
				add(t.shop.Processing(job), -share)
			}
		}
	}
	return estimate, loads
}

// beam places so many jobs, at the two ends in turn, and returns the cheapest ways
// that it finds. A sample's value is the sum of its prices.
func (t *tuner) beam(d *relax.Duals, side dfs.Side, depth int) []layout.Sample {
	// A round cannot be interrupted, so it is kept short in a large shop.
	width := max(1, min(beamWidth*t.shop.Machines(), int(2*dfs.Millisecond/(int64(depth)*t.layout.StepWork()))))
	ends := [2]*costs{newCosts(t.shop, t.layout, dfs.Front, d), newCosts(t.shop, t.layout, dfs.Back, d)}
	var children []layout.Child
	keepCheapest := func() (worst float64) {
		t.work += 30 * int64(len(children))
		slices.SortFunc(children, func(a, b layout.Child) int { return cmp.Compare(a.Rank, b.Rank) })
		children = children[:min(width, len(children))]
		return children[len(children)-1].Rank
	}
	level := t.sampler.Begin(0)
	for range depth {
		c, worst := ends[side], math.Inf(1)
		for parent := range level {
			from := &level[parent]
			inner := from.Inner[side]
			base := from.Value + c.leaving[inner] + relax.Weighted(d.Weights, from.Times[side.Other()])
			step, work := t.sampler.StepFrom(from, side, c.weights)
			step.Price, step.Limit, t.work = c.price[inner], layout.Above(worst-base), t.work+work
			kernel.Extend(t.shop.Kernels, step)
			for group, within := range step.Within {
				for within &= from.Rest[group]; within != 0; within &= within - 1 {
					column := bits.TrailingZeros32(within)
					job, rank := group*kernel.Width+column, base+float64(step.Cost[group][column])
					children = append(children, layout.Child{Parent: parent, Job: job, Rank: rank, Value: from.Value + c.priceOf(inner, job)})
				}
			}
			if len(children) >= 2*width {
				worst = keepCheapest()
			}
		}
		keepCheapest()
		level, children, side = t.sampler.Follow(side, children), children[:0], side.Other()
	}
	return level
}
