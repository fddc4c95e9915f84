package twosided

import (
	"context"
	"math"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
)

// lanes holds the duals of one assignment problem in each lane of a vector.
// Lanes that have none of their own yet repeat the root's.
type lanes struct {
	shop  *dfs.Shop
	value kernel.Vector
	// weights has a vector for each machine, and then one for the cuts' multipliers, if any.
	weights []kernel.Vector
	prices  prices
	// arcs has each lane's weighted setups less their multipliers, if the shop is small
	// enough to be repriced. No arc has more of those than mostCuts.
	arcs     [kernel.Lanes][]float64
	mostCuts float64

	pricer  *relax.Pricer
	pending []dfs.Weighting // of the lanes still to be added
	filled  int
}

// prices holds what placing each job at each side adds to the lanes. That is also
// what the job adds to the next one that is placed at the other side of it.
type prices [2][]kernel.Vector

func newLanes(shop *dfs.Shop) *lanes {
	l := &lanes{shop: shop, weights: make([]kernel.Vector, shop.Machines()), pricer: relax.NewPricer(shop.Instance), pending: shop.Weightings()}
	if shop.Root.Cuts != nil {
		l.weights = append(l.weights, kernel.Vector{})
	}
	l.prices = prices{make([]kernel.Vector, shop.Jobs()+1), make([]kernel.Vector, shop.Jobs()+1)}
	for lane := range kernel.Lanes {
		l.set(lane, shop.Root)
	}
	l.fill(shop.Root)
	return l
}

func (l *lanes) set(lane int, d *relax.Duals) {
	l.value[lane] = d.Value
	for machine, weight := range d.Weights {
		l.weights[machine][lane] = weight
	}
	if cuts := l.weights[len(d.Weights):]; len(cuts) > 0 {
		if cuts[0][lane] = 0; d.Cuts != nil {
			cuts[0][lane] = -1
		}
	}
	for job := range d.In {
		l.prices[dfs.Front][job][lane], l.prices[dfs.Back][job][lane] = -d.In[job], -d.Out[job]
	}
}

// fill gives the next lane its own duals.
func (l *lanes) fill(d *relax.Duals) {
	lane, jobs := l.filled, l.shop.Jobs()
	l.set(lane, d)
	if l.filled++; jobs > maxRepriceJobs {
		return
	}
	l.arcs[lane] = make([]float64, jobs*jobs)
	for from := range jobs {
		for to := range jobs {
			l.arcs[lane][from*jobs+to] = relax.Weighted(d.Weights, l.shop.Setup(from, to)) - d.Cuts.On(from, to)
			l.mostCuts = max(l.mostCuts, d.Cuts.On(from, to))
		}
		l.arcs[lane][from*jobs+from] = math.Inf(1)
	}
}

// add fills one more lane, unless ctx ends first, and returns the work.
func (l *lanes) add(ctx context.Context) int64 {
	d := l.pricer.Price(ctx, l.pending[0].Weights, l.pending[0].Cuts)
	if d == nil {
		return 0
	}
	l.fill(d)
	l.pending = l.pending[1:]
	return l.shop.AssignmentWork()
}
