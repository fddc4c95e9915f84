package subset

import (
	"math"
	"math/bits"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/layout"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/wire"
)

const (
	// budgetGrowth is the ratio of one pass's work to the last's. A final pass is
	// taken when it costs at most finalShare budgets, and any pass is given up when
	// it has cost overrun times what was planned.
	budgetGrowth, finalShare, overrun = 2.5, 6, 12
	// firstShare is the work of the first planned pass over that of building a table.
	firstShare = 0.3
)

// Plan is what gives the entries of the tables their meaning, and what is expected of
// the present pass.
type Plan struct {
	// Weights are the machines', and MaxTime is the largest time that an entry can hold.
	Weights []float64
	MaxTime float64
	Side    dfs.Side
	// Final says that the pass ends the search, and so records nothing.
	Final bool
	// Work is the estimate for the pass, and Budget what the next should take. Caution
	// multiplies the estimates, once a pass has overrun its own. Forecast is all the
	// work to come.
	Work, Budget, Caution, Forecast float64
}

// FirstPlan returns the plan of new tables under those weights.
func FirstPlan(shop *dfs.Shop, weights []float64) Plan {
	budget := float64(tableWork(shop.Jobs())) * firstShare / budgetGrowth
	return Plan{Weights: weights, MaxTime: min(shop.Run.Value(), 2*shop.Run.Bound()+4), Work: dfs.Millisecond, Budget: budget, Caution: 1}
}

// Write appends the plan.
func (p *Plan) Write(w *wire.Writer) {
	w.Floats(p.Weights)
	w.Float(p.MaxTime)
	w.Count(int(p.Side))
	w.Bool(p.Final)
	for _, estimate := range []float64{p.Work, p.Budget, p.Caution, p.Forecast} {
		w.Float(estimate)
	}
}

// Read reads what Write wrote for that shop.
func (p *Plan) Read(r *wire.Reader, in *instance.Instance) {
	*p = Plan{r.Floats(), r.Float(), dfs.Side(r.Index(len(dfs.Sides))), r.Bool(), r.Float(), r.Float(), r.Float(), r.Float()}
	r.Require(len(p.Weights) == in.Machines() && relax.AreWeights(p.Weights) && in.Jobs() >= 2 && in.Jobs() <= maxJobs)
	r.Require(!math.IsInf(p.MaxTime, 0) && p.Work >= 0 && p.Budget > 0 && p.Caution >= 0 && p.Forecast >= 0)
}

// review learns from a pass that has done that much work, and reports whether it is over.
func (p *Plan) review(work float64, complete bool) (over bool) {
	switch {
	case complete:
		p.Budget *= budgetGrowth
		p.Caution = math.Sqrt(p.Caution)
	case work <= overrun*max(p.Work, p.Budget):
		return false
	default:
		p.Budget *= math.Sqrt(budgetGrowth)
		p.Caution *= math.Sqrt(work / max(p.Work, p.Budget))
	}
	return true
}

// choose plans a final pass if one is affordable, and otherwise the highest that
// fits the budget.
func (b *Bound) choose() (cutoff float64) {
	p, high, scale := &b.plan, b.shop.Run.Value(), b.shop.TimeScale()
	width := int(max(16, min(p.Budget/(200*dfs.Microsecond), 300)))
	final := b.estimate(high, 6*width)
	b.finals[p.Side] = final
	if other := b.finals[p.Side.Other()]; other > 0 {
		// A final pass shrinks about as fast as the passes before it grow.
		least := min(final, other/budgetGrowth)
		p.Forecast = min(final, 3*math.Sqrt(least*p.Budget)+p.Budget)
	}
	if p.Work, p.Final = final, final <= finalShare*p.Budget+float64(tableWork(b.shop.Jobs())); p.Final {
		return high
	}
	cutoff, high, p.Work = max(1, math.Floor(b.shop.Root.Value/2)), min(high, p.MaxTime), 0
	for high-cutoff > max(1, scale/200) && p.Work < 0.8*p.Budget {
		middle := math.Floor((cutoff + high) / 2)
		if work := b.estimate(middle, width); work <= 1.2*p.Budget {
			cutoff, p.Work = middle, work
		} else {
			high = middle
		}
	}
	// Beyond their range the tables are no use.
	b.stats.Finished = p.MaxTime < b.shop.Run.Value() && b.stats.Bound >= p.MaxTime-max(2, scale/100)
	return cutoff
}

// estimate samples the tree of a pass, keeping about width nodes of each level, and
// returns its work. A sample's value is the number of nodes that it stands for. Nodes
// with more slack are more likely to be kept, since they have the larger subtrees.
func (b *Bound) estimate(cutoff float64, width int) float64 {
	e, bounds := b.ends[b.plan.Side], b.ends[b.plan.Side.Other()].table.rows
	limit, offset := e.limitFor(cutoff-1), b.shop.TimeScale()/16/e.unit
	var nodes float64
	var record kernel.Row
	var children []layout.Child
	for level := b.sampler.Begin(1); len(level) > 0; level, children = b.sampler.Follow(e.side, children), children[:0] {
		ranks := 0.0
		for parent := range level {
			from := &level[parent]
			step, work := b.sampler.StepFrom(from, e.side, e.weights)
			nodes, b.stats.Work = nodes+from.Value, b.stats.Work+work
			step.Price, step.Limit, step.Machines, step.Cutoff = e.overlap, limit, e.machines, e.cutoffFor(b.shop.Run.Value())
			for within := kernel.Probe(b.shop.Kernels, step, bounds, from.Rest[0], &record); within != 0; within &= within - 1 {
				job := bits.TrailingZeros32(within)
				slack := float64(limit-step.Cost[0][job]) + offset
				rank := from.Value * slack * slack * slack
				children, ranks = append(children, layout.Child{Parent: parent, Job: job, Rank: rank, Value: from.Value}), ranks+rank
			}
		}
		children = thin(children, ranks/float64(width), b.shop.Rand.Float64())
	}
	return b.plan.Caution * nodes * float64(b.layout.StepWork()+probeWork)
}

// thin keeps each child with a chance of its rank over spacing, and has it stand
// for those that are dropped. The phase, from 0 to 1, decides which.
func thin(children []layout.Child, spacing, phase float64) []layout.Child {
	kept := children[:0]
	for _, c := range children {
		chance := min(1, c.Rank/spacing)
		if phase += chance; phase >= 1 {
			phase--
			c.Value /= chance
			kept = append(kept, c)
		}
	}
	return kept
}
