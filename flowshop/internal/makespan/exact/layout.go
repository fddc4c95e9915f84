package exact

import (
	"context"
	"math"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
)

// maxSweepDepth is the most jobs that a sweep places. It limits the rounding
// error of the times, and the memory of a walker.
const maxSweepDepth = 64

// layout is the shop as each end sees it, with the jobs across the vectors.
type layout struct {
	groups, machines int
	work             [2][]kernel.Group   // [group][machine]
	setups           [2][][]kernel.Group // [inner job][group][machine]
	// shrink, just under 1, takes a weighted time that was computed in float32 to
	// below the true one. Every term is positive, so the error is relative: it
	// grows with the additions on a path through the operations, and in the sum.
	shrink float64
}

func groupsOf(jobs int) int { return (jobs + kernel.Width - 1) / kernel.Width }

// layoutBytes includes the prices of a [gauge] that has tolls.
func (s *shop) layoutBytes() int64 {
	return 2 * 4 * kernel.Width * int64(groupsOf(s.in.Jobs())) * int64(s.in.Jobs()+2) * int64(s.in.Machines()+1)
}

func (s *shop) newLayout() *layout {
	l := &layout{groups: groupsOf(s.in.Jobs()), machines: s.in.Machines()}
	l.shrink = 1 - float64(4*min(s.in.Jobs(), maxSweepDepth)+3*l.machines+8)*0x1p-24
	for _, side := range sides {
		l.work[side] = l.transpose(side, s.in.Jobs(), s.in.Processing)
	}
	return l
}

// fill goes on laying out the setups, and reports whether all are there.
func (l *layout) fill(ctx context.Context, s *shop) bool {
	for inner := len(l.setups[front]); inner <= s.in.Dummy(); inner++ {
		if ctx.Err() != nil {
			return false
		}
		for _, side := range sides {
			setups := l.transpose(side, s.in.Jobs(), func(job int) []int64 { return s.in.Setup(side.arc(inner, job)) })
			l.setups[side] = append(l.setups[side], setups)
		}
	}
	return true
}

func (l *layout) transpose(s side, jobs int, times func(job int) []int64) []kernel.Group {
	groups := make([]kernel.Group, l.groups*l.machines)
	for job := range jobs {
		for machine, time := range times(job) {
			groups[job/kernel.Width*l.machines+s.machine(machine, l.machines)][job%kernel.Width] = float32(time)
		}
	}
	return groups
}

// weights returns weights in the order of one end, per unit of time, and shrunk.
func (l *layout) weights(s side, weights []float64, unit float64) []float32 {
	ordered := make([]float32, len(weights))
	for machine, weight := range weights {
		ordered[s.machine(machine, l.machines)] = float32(weight * l.shrink / unit)
	}
	return ordered
}

// newStep returns a step with room for its results.
func (l *layout) newStep() kernel.Step {
	return kernel.Step{
		Next: make([]kernel.Group, l.groups*l.machines), Cost: make([]kernel.Group, l.groups), Within: make([]uint32, l.groups),
		Need: make([]kernel.Group, groupsOf(l.machines)),
	}
}

// stepWork returns the work of one step.
func (l *layout) stepWork() int64 {
	// Setups that outgrow the caches come from memory.
	perGroup := 1 + min(2, len(l.setups[front])*l.groups*l.machines>>14)
	return int64(30 + l.groups*l.machines*perGroup)
}

// gauge measures one end by one set of duals. The end's cost is its weighted
// time less the prices of its jobs and arcs, which comes to the reduced costs of
// its arcs plus its weighted idle time.
type gauge struct {
	weights []float32
	// price is what placing each job after each inner job adds, and leaving what
	// the inner job adds to all of them.
	price   [][]kernel.Group
	leaving []float64
}

func (l *layout) newGauge(s *shop, side side, d *relax.Duals) *gauge {
	jobs, entering, leaving := s.in.Jobs(), d.In, d.Out
	if side == back {
		entering, leaving = leaving, entering
	}
	g := &gauge{weights: l.weights(side, d.Weights, 1), price: make([][]kernel.Group, jobs+1), leaving: make([]float64, jobs+1)}
	own := make([]float64, jobs)
	for job := range own {
		own[job] = entering[job] + weighted(d.Weights, s.in.Processing(job))
	}
	for inner := range g.price {
		if g.leaving[inner] = -leaving[inner]; inner > 0 && d.Cuts == nil {
			g.price[inner] = g.price[0]
			continue
		}
		g.price[inner] = make([]kernel.Group, l.groups)
		for job := range jobs {
			g.price[inner][job/kernel.Width][job%kernel.Width] = below(-own[job] - d.Cuts.On(side.arc(inner, job)))
		}
	}
	return g
}

// priceOf returns what placing job after inner adds to an end's weighted time.
func (g *gauge) priceOf(inner, job int) float64 {
	return g.leaving[inner] + float64(g.price[inner][job/kernel.Width][job%kernel.Width])
}

func weighted(weights []float64, times []int64) (sum float64) {
	for machine, time := range times {
		sum += weights[machine] * float64(time)
	}
	return sum
}

// below and above convert to a float32 that is no larger, and no smaller.
func below(x float64) float32 { return float32(x - math.Abs(x)*0x1p-23) }
func above(x float64) float32 { return float32(x + math.Abs(x)*0x1p-23) }

// jobSet has a bit for each job, in words that match the kernels' groups.
type jobSet []uint32

func (s jobSet) flip(job int) { s[job/kernel.Width] ^= 1 << (job % kernel.Width) }

func (s jobSet) has(job int) bool { return s[job/kernel.Width]>>(job%kernel.Width)&1 != 0 }

func allJobs(jobs int) jobSet {
	s := make(jobSet, groupsOf(jobs))
	for job := range jobs {
		s.flip(job)
	}
	return s
}
