package onesided_test

import (
	"math"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/boundtest"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/layout"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/onesided"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
)

// cheapestHalf returns the least cost of half the jobs at one end, as the package's
// comment defines it, by a plain search in float64.
func cheapestHalf(shop *dfs.Shop, d *relax.Duals, side dfs.Side) float64 {
	least, placed := math.Inf(1), make([]bool, shop.Jobs())
	var extend func(depth, inner int, times []int64, prices float64)
	extend = func(depth, inner int, times []int64, prices float64) {
		cost := relax.Weighted(d.Weights, times) - prices
		if depth == shop.Jobs()/2 {
			least = min(least, cost)
		}
		next := make([]int64, len(times))
		for job := range placed {
			if !placed[job] && cost < least {
				from, to := side.Arc(inner, job)
				side.Place(shop.Instance, inner, job, times, next)
				placed[job] = true
				extend(depth+1, job, next, prices+relax.Weighted(d.Weights, shop.Processing(job))+d.Out[from]+d.In[to]+d.Cuts.On(from, to))
				placed[job] = false
			}
		}
	}
	extend(0, shop.Dummy(), make([]int64, shop.Machines()), 0)
	return least
}

// The bound must end just short of value + f + b for the best f and b, and not only below
// the optimum.
func TestReachesWhatItsArgumentAllows(t *testing.T) {
	raised := 0
	test := func(tr boundtest.Trial) {
		b := onesided.New(tr.Shop, layout.New(tr.Shop))
		tr.Drive(b)
		d := b.State().Duals
		if tr.Run.Bound() == tr.Optimum || tr.Jobs() == 1 {
			return
		}
		got, want := max(d.Value, b.Stats().Bound), d.Value+cheapestHalf(tr.Shop, d, dfs.Front)+cheapestHalf(tr.Shop, d, dfs.Back)
		// Each end stops within a step of its best, and float32 sees only the large times.
		short, rounding := 1+2*max(1, tr.TimeScale()/100), 1e-5*float64(tr.Horizon())
		if got < want-short-rounding || got > want+1+rounding {
			t.Errorf("%s: the bound is %v, and the cheapest halves give %v", tr.Name, got, want)
		}
		if want-short-rounding > d.Value {
			raised++
		}
	}
	boundtest.Enumerated(t, test)
	boundtest.Larger(t, test)
	if raised < int(boundtest.Seeds(200)) {
		t.Errorf("only %d trials asked for more than the duals' value", raised)
	}
}
