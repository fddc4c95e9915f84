package exact

import (
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/instance"
)

// A lane moves between these shares of the root's weights to a run of machines.
const (
	leastLean = 0.05
	mostLean  = 0.5
)

// lanes holds the duals of one assignment problem in each lane of a vector.
// Lanes that have none of their own yet repeat the root's.
type lanes struct {
	root  *relax.Duals
	value kernel.Vector
	// weights has a vector for each machine, and then one for the toll, if any.
	weights []kernel.Vector
	prices  prices
	// arcs has each lane's weighted setups less their tolls, if the shop is small
	// enough to be repriced. No arc's toll exceeds tolls.
	arcs  [kernel.Lanes][]float64
	tolls float64
	in    *instance.Instance

	pricer  *relax.Pricer
	plan    []weighting // of the lanes still to be added
	filled  int
	work    int64
	perLane int64
}

// prices holds what placing each job at each side adds to the lanes. That is also
// what the job adds to the next one that is placed at the other side of it.
type prices [2][]kernel.Vector

type weighting struct {
	weights []float64
	tolls   *relax.CutMultipliers
}

func newLanes(s *shop) *lanes {
	l := &lanes{in: s.in, root: s.root, pricer: relax.NewPricer(s.in), plan: s.planLanes(), filled: 1, perLane: s.pricingWork()}
	l.weights = make([]kernel.Vector, s.in.Machines(), s.in.Machines()+1)
	if s.root.Cuts != nil {
		l.weights = append(l.weights, kernel.Vector{})
	}
	for _, side := range sides {
		l.prices[side] = make([]kernel.Vector, s.in.Jobs()+1)
	}
	for lane := range kernel.Lanes {
		l.set(lane, s.root)
	}
	l.setArcs(0, s.root)
	return l
}

func (l *lanes) set(lane int, d *relax.Duals) {
	l.value[lane] = d.Value
	for machine, weight := range d.Weights {
		l.weights[machine][lane] = weight
	}
	if toll := l.weights[len(d.Weights):]; len(toll) > 0 {
		if toll[0][lane] = 0; d.Cuts != nil {
			toll[0][lane] = -1
		}
	}
	for job := range d.In {
		l.prices[front][job][lane], l.prices[back][job][lane] = -d.In[job], -d.Out[job]
	}
}

func (l *lanes) setArcs(lane int, d *relax.Duals) {
	jobs := l.in.Jobs()
	if jobs > maxRepriceJobs {
		return
	}
	l.arcs[lane] = make([]float64, jobs*jobs)
	for from := range jobs {
		for to := range jobs {
			l.arcs[lane][from*jobs+to] = weighted(d.Weights, l.in.Setup(from, to)) - d.Cuts.On(from, to)
			l.tolls = max(l.tolls, d.Cuts.On(from, to))
		}
		l.arcs[lane][from*jobs+from] = math.Inf(1)
	}
}

func (l *lanes) wanted() bool { return len(l.plan) > 0 }

// add fills one more lane, unless ctx ends first.
func (l *lanes) add(ctx context.Context) bool {
	d := l.pricer.Price(ctx, l.plan[0].weights, l.plan[0].tolls)
	if d == nil {
		return false
	}
	l.set(l.filled, d)
	l.setArcs(l.filled, d)
	l.filled, l.plan, l.work = l.filled+1, l.plan[1:], l.work+l.perLane
	return true
}

// planLanes returns weightings that complement the root's. Single machines are
// sharp where setups are small. The others lean from the root's weights towards
// a run of neighbours, which pays once a node has left those machines idle.
func (s *shop) planLanes() []weighting {
	machines, root := s.in.Machines(), s.root
	if machines == 1 {
		return nil
	}
	var plan []weighting
	if machines <= kernel.Lanes/2 {
		for machine := range machines {
			alone := make([]float64, machines)
			alone[machine] = 1
			plan = append(plan, weighting{weights: alone})
		}
	}
	for k, count := 0, kernel.Lanes-1-len(plan); k < count; k++ {
		width := 1 + s.rng.IntN(machines/4+1)
		first := k * (machines - width + 1) / count
		lean := leastLean * math.Pow(mostLean/leastLean, s.rng.Float64())
		weights := slices.Clone(root.Weights)
		for machine := range weights {
			weights[machine] *= (1 - lean) * (1 + 1.5*lean*(2*s.rng.Float64()-1))
			if first <= machine && machine < first+width {
				weights[machine] += lean / float64(width)
			}
		}
		plan = append(plan, weighting{normalised(weights), root.Cuts})
	}
	return plan
}

// normalised scales weights to a sum of 1, in place.
func normalised(weights []float64) []float64 {
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	for k := range weights {
		weights[k] /= total
	}
	return weights
}
