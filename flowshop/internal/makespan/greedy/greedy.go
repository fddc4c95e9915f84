// Package greedy is iterated greedy (Ruiz and Stützle 2008) with block moves: it
// takes jobs out, puts them back at their best places, descends by insertions,
// and accepts the result as annealing would.
package greedy

import (
	"math"
	"math/rand/v2"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
	"github.com/sdstpar/sdstpar/internal/simd"
)

// Search is one thread's search on a window of a shop. It moves in short steps, and
// allocates nothing once it has warmed up.
type Search struct {
	rng      *rand.Rand
	set      simd.Set
	scanner  kernel.Scanner
	vectors  bool // whether the scanner can serve this window
	descents bool

	scale                            window.Scale
	jobTemperature, batchTemperature float64
	temperature                      float64 // the one of those that suits this iteration
	temperatureFactor                float64

	best, current                       []int
	trial                               sequence
	bestValue, currentValue, trialValue int64

	descending              bool
	unimproved, group, next int
	jobOrder                []int

	removed, starts []int
	segments        []segment

	insertions, iterations int64
}

// New returns a search that awaits [Search.Reset].
func New(rng *rand.Rand, set simd.Set) *Search {
	return &Search{rng: rng, set: set, temperatureFactor: 1}
}

// SetTemperatureFactor scales the search's readiness to accept a longer makespan.
func (g *Search) SetTemperatureFactor(temperatureFactor float64) {
	g.temperatureFactor = temperatureFactor
}

// Reset starts the search on a window, from an order of its jobs. Without
// descents an iteration takes linear time, and there are no tables to build.
func (g *Search) Reset(w *window.Window, order []int, scale window.Scale, descents bool) {
	g.trial.reset(w)
	g.jobOrder, g.descents = w.Order(), descents
	g.next, g.group = 0, 0
	g.Restart(order)
	g.vectors = descents && g.scanner.Reset(g.set, w, g.bestValue)
	if g.vectors {
		g.trial.work += 2 * int64(w.Jobs()*w.Jobs()) * g.trial.rowWork()
	}
	g.scale = scale
	// Few jobs have few moves, and need a higher temperature to leave a local optimum.
	few := min(4, max(1, math.Pow(50/float64(w.Jobs()), 1.3)))
	g.jobTemperature = few * (0.12*scale.Processing + 0.14*scale.Setup)
	g.batchTemperature = few * (0.12*scale.Processing + 0.22*scale.Setup)
}

// Restart goes on from another order of the window's jobs, and forgets the best.
func (g *Search) Restart(order []int) {
	g.trial.set(order)
	g.best, g.current = append(g.best[:0], order...), append(g.current[:0], order...)
	g.trialValue = g.trial.makespan()
	g.bestValue, g.currentValue = g.trialValue, g.trialValue
	g.descending, g.unimproved = g.descents, 0
}

// Best returns the best order since the start, valid until the next step, and
// its makespan in the window.
func (g *Search) Best() ([]int, int64) { return g.best, g.bestValue }

// Work returns the operations evaluated so far, or their equal in time.
func (g *Search) Work() int64 { return g.trial.work }

// Iterations returns the number of iterations completed so far.
func (g *Search) Iterations() int64 { return g.iterations }

// Insertions returns how often the best place of a job or block was found.
func (g *Search) Insertions() int64 { return g.insertions }

// Advance takes steps for at least that much work, and returns how much.
func (g *Search) Advance(work int64) int64 {
	before := g.Work()
	for g.step(); g.Work() < before+work; {
		g.step()
	}
	return g.Work() - before
}

// step does work that is linear in the size of the window.
func (g *Search) step() {
	if g.descending {
		g.descending = !g.descend()
	} else {
		g.trial.set(g.current)
		g.perturb()
		g.descending, g.unimproved = g.descents, 0
	}
	// An equal order replaces the best, so that windows drift over plateaus.
	if g.trialValue < g.bestValue || (g.trialValue == g.bestValue && !g.descending) {
		g.bestValue = g.trialValue
		copy(g.best, g.trial.jobs)
	}
	if g.descending {
		return
	}
	g.iterations++
	if float64(g.trialValue-g.currentValue) <= g.temperatureFactor*g.temperature*g.rng.ExpFloat64() {
		g.currentValue = g.trialValue
		copy(g.current, g.trial.jobs)
	}
}
