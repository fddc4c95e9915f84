package beam

import (
	"math"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
)

// guide estimates what the unplaced jobs will add to a state's makespan. It is
// fitted to the beam's average state, and again as the beam moves on.
//
// Its constants were tuned on Ruiz's instances other than the first of each size.
type guide struct {
	scale     window.Scale
	softness  float64
	estimate  kernel.Terms
	smoothing float32        // of the assignment
	weights   []float32      // of the machines
	setups    []float32      // each machine's mean setup in the assignment
	out, in   []float32      // the duals of leaving and of entering each job
	sums      [][256]float32 // of both duals, over each subset of eight jobs

	unplaced   []uint64 // the jobs that some state has yet to place
	open       []int    // those and the inner jobs
	index      []int    // each open job's place in open
	assignment assignment
}

func (g *guide) reset(jobs, machines int, settings Settings) {
	// With few machines, little but the setups decides between two arcs.
	blur := min(1, 0.08+float64(machines*machines)/36)
	*g = guide{
		scale: settings.Scale, softness: settings.Softness, assignment: g.assignment, sums: g.sums,
		smoothing: float32(blur * (0.07*settings.Scale.Processing + 0.045*settings.Scale.Setup)),
		weights:   make([]float32, machines), setups: make([]float32, machines),
		out: make([]float32, jobs+1), in: make([]float32, jobs+1), index: make([]int, jobs+1),
	}
}

// aim sets the estimates for states with that many jobs unplaced. The more are
// left, the less it matters which machine is ahead now.
func (g *guide) aim(left int) {
	jobs, machines := float64(left), float64(len(g.setups))
	processing, setup := g.scale.Processing, g.scale.Setup
	near, far := min(jobs, 40), max(1, jobs/40)
	buffer := 0.025 * setup * math.Sqrt(jobs)
	inner := g.softness * 0.27 * (processing + setup) * math.Sqrt(machines) * math.Pow(near, 0.65) * math.Pow(far, 0.42)
	outer := math.Sqrt(g.softness) * (3.1*processing + 7*setup) * math.Pow(near, 0.55) * math.Pow(far, 0.72)
	g.estimate.Set(left, g.setups, float32(buffer), float32(inner), float32(outer))
}

func (g *guide) reducedCost(from, to int) float32 {
	return g.assignment.costs[g.index[from]*len(g.open)+g.index[to]] - g.out[from] - g.in[to]
}
