// Package dfs is the parallel depth-first search that the exact bounds share.
//
// A bound rises by iterative deepening. A [Pass] searches the whole tree for a
// schedule below a cutoff, and proves that cutoff if it finds none; a [Schedule]
// picks the next cutoff. The bound supplies a [Worker] for each thread, which
// decides what to prune and leaves the bookkeeping to the [Walk] that it embeds.
package dfs

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
)

// Work is counted and not timed, in units of about a nanosecond of one thread.
const (
	Microsecond = 1000
	Millisecond = 1000 * Microsecond
)

// Shop is what a bound is given. No field changes once a bound has it.
type Shop struct {
	*instance.Instance
	// Best takes the schedules that are found, and Run, its run, the bounds.
	Best *search.Incumbent[int]
	Run  *search.Run
	// Root is the duals of the root relaxation.
	Root    *relax.Duals
	Kernels simd.Set
	// Rand is drawn from between passes, never by a worker.
	Rand *rand.Rand
}

// HasSchedule reports whether there is an incumbent.
func (s *Shop) HasSchedule() bool { return !math.IsInf(s.Run.Value(), 1) }

// TimeScale returns the mean time of an operation with its setup, the scale for
// whatever must not depend on the unit of time.
func (s *Shop) TimeScale() float64 { return max(1, s.Root.Value/float64(s.Jobs()+s.Machines()-1)) }

// AssignmentWork returns the work of one assignment problem on all jobs.
func (s *Shop) AssignmentWork() int64 {
	size := int64(s.Jobs() + 1)
	return size * size * int64(s.Machines()+25)
}

// Weighting is the Lagrange multipliers of one assignment problem.
type Weighting struct {
	Weights []float64
	Cuts    *relax.CutMultipliers
}

// Weightings draws weightings that complement the root's, to fill a vector's other
// lanes. Single machines are sharp where setups are small. The others move a share
// of the root's weights to a run of neighbours, which pays once a node has left
// those machines idle.
func (s *Shop) Weightings() (weightings []Weighting) {
	const leastShare, mostShare = 0.05, 0.5
	machines := s.Machines()
	if machines == 1 {
		return nil
	}
	if machines <= kernel.Lanes/2 {
		for machine := range machines {
			alone := make([]float64, machines)
			alone[machine] = 1
			weightings = append(weightings, Weighting{Weights: alone})
		}
	}
	for k, count := 0, kernel.Lanes-1-len(weightings); k < count; k++ {
		width := 1 + s.Rand.IntN(machines/4+1)
		first := k * (machines - width + 1) / count
		share := leastShare * math.Pow(mostShare/leastShare, s.Rand.Float64())
		weights := slices.Clone(s.Root.Weights)
		for machine := range weights {
			weights[machine] *= (1 - share) * (1 + 1.5*share*(2*s.Rand.Float64()-1))
			if first <= machine && machine < first+width {
				weights[machine] += share / float64(width)
			}
		}
		weightings = append(weightings, Weighting{Normalise(weights), s.Root.Cuts})
	}
	return weightings
}

// Normalise scales weights to a sum of 1, in place, and returns them.
func Normalise(weights []float64) []float64 {
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	for k := range weights {
		weights[k] /= total
	}
	return weights
}
