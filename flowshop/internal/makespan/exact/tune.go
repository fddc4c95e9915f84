package exact

import (
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
)

const (
	tuneRounds = 24
	// The beam keeps beamWidth nodes for each machine. It places about as many jobs
	// at each end as a sweep can, and at most beamShare of them all.
	beamWidth = 3
	beamDepth = 13
	beamShare = 0.9
)

// tuner fits the machine weights to the sweeps. The root's weights know nothing
// of idle time. Here a beam search finds the cheapest ends under the present
// weights, and the machines that those leave with the most to do gain weight.
type tuner struct {
	*scout
	pricer  *relax.Pricer
	round   int
	weights []float64
	mean    []float64 // of the later rounds' weights
	excess  []float64 // each machine's load above the weighted mean, last round
	pace    float64
	first   float64 // the estimate for the root's weights
}

func newTuner(s *shop, l *layout) *tuner {
	return &tuner{scout: newScout(s, l), pricer: relax.NewPricer(s.in), mean: make([]float64, l.machines), pace: 0.3}
}

// step does one round, unless ctx ends first. After the last it returns the duals.
func (t *tuner) step(ctx context.Context) *relax.Duals {
	if t.layout.machines == 1 {
		return t.root
	}
	d := t.root
	if t.round > 0 {
		if d = t.pricer.Price(ctx, t.weights, t.root.Cuts); d == nil {
			return nil
		}
		t.work += t.pricingWork()
	}
	estimate, loads := t.assess(d)
	switch t.round++; {
	case t.round == 1:
		// A weight of zero could never grow.
		t.first, t.weights = estimate, slices.Clone(d.Weights)
		for machine := range t.weights {
			t.weights[machine] += 0.1 / float64(len(t.weights))
		}
		normalised(t.weights)
	case t.round < tuneRounds:
		t.shift(loads)
	case t.round == tuneRounds:
		t.weights = normalised(t.mean)
	case t.root.Cuts != nil && estimate < t.first-t.grain()/8:
		// The tolls were fitted to the root's weights.
		return t.root
	default:
		return d
	}
	return nil
}

// shift moves weight to the machines with the larger loads. The pace rises while
// the direction holds, and falls when it turns.
func (t *tuner) shift(loads []float64) {
	var mean, spread, agreement float64
	for machine, load := range loads {
		mean += t.weights[machine] * load
	}
	for machine := range loads {
		loads[machine] -= mean
		spread += t.weights[machine] * loads[machine] * loads[machine]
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
		t.weights[machine] *= math.Exp(min(1, t.pace*excess/(math.Sqrt(spread)+t.grain()/100)))
	}
	for machine, weight := range normalised(t.weights) {
		if 2*t.round >= tuneRounds {
			t.mean[machine] += weight
		}
	}
}

// assess estimates the bound that sweeps reach with the duals, and the load of
// each machine in a schedule with cheap ends and the assignment's setups between.
func (t *tuner) assess(d *relax.Duals) (estimate float64, loads []float64) {
	jobs, machines := t.in.Jobs(), t.in.Machines()
	depth := min(int(beamShare*float64(jobs)), 2*max(beamDepth, 100/machines), 2*maxSweepDepth)
	between := float64(jobs+1-depth) / float64(jobs-1)
	estimate, loads = d.Value, make([]float64, machines)
	add := func(times []int64, share float64) {
		for machine, time := range times {
			loads[machine] += share * float64(time)
		}
	}
	for job := range jobs {
		add(t.in.Setup(job, d.Successors[job]), between)
		add(t.in.Processing(job), 1)
	}
	t.beam(d, sides[t.round%2], depth)
	share := 1 / float64(len(t.level))
	for _, ends := range t.level {
		estimate += share * ends.carried
		for _, times := range ends.times {
			estimate += share * weighted(d.Weights, times)
			add(times, share)
		}
		for job := range jobs {
			if !ends.rest.has(job) {
				add(t.in.Processing(job), -share)
			}
		}
	}
	return estimate, loads
}
