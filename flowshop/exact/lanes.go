package exact

import (
	"context"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/relax"
)

// lanes holds the duals of one assignment problem in each lane of a vector.
// Lanes that have none of their own yet repeat the root's.
type lanes struct {
	root  *relax.Duals
	value kernel.Vector
	// weights has a vector for each machine, and then one for the toll, if any.
	weights []kernel.Vector
	// entering and leaving are the negated prices of placing a job at each side,
	// and of placing another after it.
	entering, leaving [2][]kernel.Vector

	pricer  *relax.Pricer
	plan    []weighting // of the lanes still to be added
	filled  int
	work    int64
	perLane int64
}

type weighting struct {
	weights []float64
	tolls   *relax.Tolls
}

func newLanes(s *shop) *lanes {
	l := &lanes{root: s.root, pricer: relax.NewPricer(s.in), plan: s.planLanes(), filled: 1, perLane: s.pricingWork()}
	l.weights = make([]kernel.Vector, s.in.Machines(), s.in.Machines()+1)
	if s.root.Tolls != nil {
		l.weights = append(l.weights, kernel.Vector{})
	}
	for _, side := range sides {
		l.entering[side] = make([]kernel.Vector, s.in.Jobs()+1)
	}
	l.leaving = [2][]kernel.Vector{l.entering[back], l.entering[front]}
	for lane := range kernel.Lanes {
		l.set(lane, s.root)
	}
	return l
}

func (l *lanes) set(lane int, d *relax.Duals) {
	l.value[lane] = d.Value
	for machine, weight := range d.Weights {
		l.weights[machine][lane] = weight
	}
	if toll := l.weights[len(d.Weights):]; len(toll) > 0 {
		if toll[0][lane] = 0; d.Tolls != nil {
			toll[0][lane] = -1
		}
	}
	for job := range d.In {
		l.entering[front][job][lane], l.entering[back][job][lane] = -d.In[job], -d.Out[job]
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
		lean := 0.1 + 0.5*s.rng.Float64()
		weights := slices.Clone(root.Weights)
		for machine := range weights {
			weights[machine] *= (1 - lean) * (0.5 + s.rng.Float64())
			if first <= machine && machine < first+width {
				weights[machine] += lean / float64(width)
			}
		}
		plan = append(plan, weighting{normalised(weights), root.Tolls})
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
