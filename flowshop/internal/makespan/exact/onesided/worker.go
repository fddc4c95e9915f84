package onesided

import (
	"math/bits"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/layout"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/internal/simd"
)

// costs measures one end by one set of duals. The end's cost is its weighted
// time less the prices of its jobs and arcs, which comes to the reduced costs of
// its arcs plus its weighted idle time.
type costs struct {
	weights []float32
	// price is what placing each job after each inner job adds, and leaving what
	// the inner job adds to all of them.
	price   [][]kernel.Group
	leaving []float64
}

func newCosts(shop *dfs.Shop, l *layout.Layout, side dfs.Side, d *relax.Duals) *costs {
	jobs, entering, leaving := shop.Jobs(), d.In, d.Out
	if side == dfs.Back {
		entering, leaving = leaving, entering
	}
	c := &costs{weights: l.Weights(side, d.Weights, 1), price: make([][]kernel.Group, jobs+1), leaving: make([]float64, jobs+1)}
	own := make([]float64, jobs)
	for job := range own {
		own[job] = entering[job] + relax.Weighted(d.Weights, shop.Processing(job))
	}
	for inner := range c.price {
		if c.leaving[inner] = -leaving[inner]; inner > 0 && d.Cuts == nil {
			c.price[inner] = c.price[0]
			continue
		}
		c.price[inner] = make([]kernel.Group, layout.Groups(jobs))
		for job := range jobs {
			c.price[inner][job/kernel.Width][job%kernel.Width] = layout.Below(-own[job] - d.Cuts.On(side.Arc(inner, job)))
		}
	}
	return c
}

// priceOf returns what placing job after inner adds to an end's weighted time.
func (c *costs) priceOf(inner, job int) float64 {
	return c.leaving[inner] + float64(c.price[inner][job/kernel.Width][job%kernel.Width])
}

// worker lists the ends that cost at most the target.
type worker struct {
	layout.Path
	kernels  simd.Set
	side     dfs.Side
	costs    *costs
	target   float64
	half     int // the h of the package's comment
	stepWork int64
}

func newWorker(shop *dfs.Shop, l *layout.Layout, side dfs.Side, c *costs, target float64) *worker {
	return &worker{l.NewPath(side, c.weights), shop.Kernels, side, c, target, min(shop.Jobs()/2, layout.MaxDepth), l.StepWork()}
}

func (w *worker) Descend(n dfs.Node) {
	prices, inner := 0.0, w.Inner(w.side)
	for _, job := range n.Ends[w.side] {
		prices, inner = prices+w.costs.priceOf(inner, int(job)), int(job)
	}
	w.visit(inner, prices, w.Replay(n, w.costs.price[0]), true)
}

// visit searches the node at the end of the path, whose prices add up to so much.
func (w *worker) visit(inner int, prices float64, allowed layout.JobSet, first bool) {
	if w.Depth(w.side) >= w.half {
		w.Refute(w.side, w.Limit())
		return
	}
	step := w.StepFrom(inner)
	step.Price, step.Limit = w.costs.price[inner], layout.Above(w.target-prices-w.costs.leaving[inner])
	kernel.Extend(w.kernels, step)
	w.Count(w.stepWork)
	for group := range step.Within {
		step.Within[group] &= allowed[group]
	}
	for group := range step.Within {
		for within := &step.Within[group]; *within != 0; *within, first = *within&(*within-1), false {
			if w.Leaving() && !first {
				w.LeaveSet(step.Within)
				return
			}
			job := group*kernel.Width + bits.TrailingZeros32(*within)
			w.Enter(job)
			w.visit(job, prices+w.costs.priceOf(inner, job), w.Rest(), false)
			w.Exit(job)
		}
	}
}
