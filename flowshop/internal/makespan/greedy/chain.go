// Package greedy is iterated greedy (Ruiz and Stützle 2008) with block moves: it
// takes jobs out, puts them back at their best places, descends by insertions,
// and accepts the result as annealing would.
package greedy

import (
	"math"
	"math/rand/v2"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/part"
	"github.com/sdstpar/sdstpar/internal/simd"
)

// Chain is one line of search on a part of a shop. It moves in short steps, and
// allocates nothing once it has warmed up.
type Chain struct {
	rng      *rand.Rand
	set      simd.Set
	scanner  kernel.Scanner
	vectors  bool // whether the scanner can serve this part
	descents bool

	scale                          part.Scale
	jobTemperature, runTemperature float64
	temperature                    float64 // the one of those that suits this iteration
	heat                           float64

	best, current                       []int
	trial                               line
	bestValue, currentValue, trialValue int64

	descending              bool
	unimproved, group, turn int
	turns                   []int

	taken, starts []int
	pieces        []piece

	insertions, iterations int64
}

// New returns a chain that awaits [Chain.Reset].
func New(rng *rand.Rand, set simd.Set) *Chain { return &Chain{rng: rng, set: set, heat: 1} }

// SetHeat scales the chain's readiness to accept a longer makespan.
func (c *Chain) SetHeat(heat float64) { c.heat = heat }

// Reset starts the chain on a part, from an order of its jobs. Without
// descents an iteration takes linear time, and there are no tables to build.
func (c *Chain) Reset(p *part.Part, order []int, scale part.Scale, descents bool) {
	c.trial.reset(p)
	c.turns, c.descents = p.Order(), descents
	c.turn, c.group = 0, 0
	c.Restart(order)
	c.vectors = descents && c.scanner.Reset(c.set, p, c.bestValue)
	if c.vectors {
		c.trial.work += 2 * int64(p.Jobs()*p.Jobs()) * c.trial.rowWork()
	}
	c.scale = scale
	// Few jobs have few moves, and need more heat to leave a local optimum.
	few := min(4, max(1, math.Pow(50/float64(p.Jobs()), 1.3)))
	c.jobTemperature = few * (0.12*scale.Processing + 0.14*scale.Setup)
	c.runTemperature = few * (0.12*scale.Processing + 0.22*scale.Setup)
}

// Restart goes on from another order of the part's jobs, and forgets the best.
func (c *Chain) Restart(order []int) {
	c.trial.set(order)
	c.best, c.current = append(c.best[:0], order...), append(c.current[:0], order...)
	c.trialValue = c.trial.makespan()
	c.bestValue, c.currentValue = c.trialValue, c.trialValue
	c.descending, c.unimproved = c.descents, 0
}

// Best returns the best order since the start, valid until the next step, and
// its makespan in the part.
func (c *Chain) Best() ([]int, int64) { return c.best, c.bestValue }

// Work returns the operations evaluated so far, or their equal in time.
func (c *Chain) Work() int64 { return c.trial.work }

// Iterations returns the number of iterations completed so far.
func (c *Chain) Iterations() int64 { return c.iterations }

// Insertions returns how often the best place of a job or block was found.
func (c *Chain) Insertions() int64 { return c.insertions }

// Advance takes steps for at least that much work, and returns how much.
func (c *Chain) Advance(work int64) int64 {
	before := c.Work()
	for c.step(); c.Work() < before+work; {
		c.step()
	}
	return c.Work() - before
}

// step does work that is linear in the size of the part.
func (c *Chain) step() {
	if c.descending {
		c.descending = !c.descend()
	} else {
		c.trial.set(c.current)
		c.perturb()
		c.descending, c.unimproved = c.descents, 0
	}
	// An equal order replaces the best, so that windows drift over plateaus.
	if c.trialValue < c.bestValue || (c.trialValue == c.bestValue && !c.descending) {
		c.bestValue = c.trialValue
		copy(c.best, c.trial.jobs)
	}
	if c.descending {
		return
	}
	c.iterations++
	if float64(c.trialValue-c.currentValue) <= c.heat*c.temperature*c.rng.ExpFloat64() {
		c.currentValue = c.trialValue
		copy(c.current, c.trial.jobs)
	}
}
