package beam

import (
	"math"

	"github.com/sdstpar/sdstpar/internal/sequencing/kernel"
	"github.com/sdstpar/sdstpar/internal/sequencing/part"
)

// guide estimates what the unplaced jobs will add to a state's makespan. It is
// fitted to the beam's average state, and again as the beam moves on.
//
// Its constants were tuned on Ruiz's instances other than the first of each size.
type guide struct {
	scale     part.Scale
	softness  float64
	estimate  kernel.Estimate
	smoothing float32        // of the assignment
	weights   []float32      // of the machines
	setups    []float32      // each machine's mean setup in the assignment
	out, in   []float32      // the duals of leaving and of entering each job
	sums      [][256]float32 // of both duals, over each subset of eight jobs

	unplaced []uint64 // the jobs that some state has yet to place
	open     []int    // those and the inner jobs
	index    []int    // each open job's place in open
	plan     plan
}

func (g *guide) reset(jobs, machines int, style Style) {
	// With few machines, little but the setups decides between two arcs.
	blur := min(1, 0.08+float64(machines*machines)/36)
	*g = guide{
		scale: style.Scale, softness: style.Softness, plan: g.plan, sums: g.sums,
		smoothing: float32(blur * (0.09*style.Scale.Processing + 0.06*style.Scale.Setup)),
		weights:   make([]float32, machines), setups: make([]float32, machines),
		out: make([]float32, jobs+1), in: make([]float32, jobs+1), index: make([]int, jobs+1),
	}
}

// aim sets the estimates for states with that many jobs unplaced. The more are
// left, the less it matters which machine is ahead now.
func (g *guide) aim(left int) {
	jobs, machines := float64(left), float64(len(g.setups))
	spread := g.scale.Processing + 0.45*g.scale.Setup
	buffer := 0.025 * spread * math.Sqrt(jobs)
	inner := 0.36 * g.softness * spread * math.Sqrt(machines) * math.Pow(jobs, 0.65)
	outer := 3.1 * math.Sqrt(g.softness) * (g.scale.Processing + 2.25*g.scale.Setup) * math.Pow(jobs, 0.55)
	g.estimate.Aim(left, g.setups, float32(buffer), float32(inner), float32(outer))
}

func (g *guide) reducedCost(from, to int) float32 {
	return g.plan.costs[g.index[from]*len(g.open)+g.index[to]] - g.out[from] - g.in[to]
}
