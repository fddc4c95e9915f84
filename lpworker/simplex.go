package lpworker

import (
	"context"
	"math"
	"time"

	"github.com/sdstpar/sdstpar/internal/highs"
)

// timeSlice is how many seconds HiGHS runs between looks at the context. An
// interrupt callback would be called at every pivot, and cost far more.
const timeSlice = 0.05

// pivotSlice takes the place of timeSlice in a deterministic LP.
const pivotSlice = 500

// solveOptions are HiGHS's options that change between runs.
type solveOptions struct {
	cutoff, seconds float64
	pivots          int
}

const noPivotLimit = math.MaxInt32

func (lp *LP) configure() {
	const devex = 1 // exact steepest-edge weights are lost with every batch of cuts
	lp.solver.SetString("presolve", "off")
	lp.solver.SetString("solver", "simplex")
	lp.solver.SetInt("simplex_dual_edge_weight_strategy", devex)
	lp.solver.SetInt("simplex_update_limit", 50)
	lp.solver.SetFloat("large_matrix_value", math.MaxFloat64)
	lp.solver.SetFloat("small_matrix_value", 1e-12) // the least that it allows
	lp.options = solveOptions{math.Inf(1), math.Inf(1), noPivotLimit}
}

func (lp *LP) setOptions(wanted solveOptions) {
	if wanted.cutoff != lp.options.cutoff {
		lp.solver.SetFloat("objective_bound", wanted.cutoff)
	}
	if wanted.seconds != lp.options.seconds {
		lp.solver.SetFloat("time_limit", wanted.seconds)
	}
	if wanted.pivots != lp.options.pivots {
		lp.solver.SetInt("simplex_iteration_limit", wanted.pivots)
	}
	lp.options = wanted
}

// manyEntering is the number of new columns from which the primal simplex is
// used. The dual one would first put each at its upper bound, far from feasible.
const manyEntering = 200

func (lp *LP) usePrimal(primal bool) {
	const dualSimplex, primalSimplex = 1, 4
	if primal && !lp.primal {
		lp.solver.SetInt("simplex_strategy", primalSimplex)
	} else if !primal && lp.primal {
		lp.solver.SetInt("simplex_strategy", dualSimplex)
	}
	lp.primal = primal
}

// run runs HiGHS in slices. The time-limit status stands for cancellation, and
// Failed for a simplex that does not end.
func (lp *LP) run(ctx context.Context, cutoff float64, pivots int) highs.Status {
	options, slice, left := solveOptions{cutoff: (cutoff - lp.model.Offset) * lp.costScale, seconds: timeSlice}, noPivotLimit, pivots
	if lp.deterministic {
		options.seconds, slice = math.Inf(1), pivotSlice
	}
	if pivots == 0 {
		left = 10000 + 100*len(lp.duals) + 10*len(lp.values)
	}
	for ctx.Err() == nil {
		options.pivots = max(1, min(left, slice))
		lp.setOptions(options)
		status := lp.solver.Run()
		done := lp.solver.Iterations()
		lp.count(done)
		left -= max(1, done)
		switch {
		case status == highs.TimeLimit && done < 100: // the slice went on starting up
			options.seconds *= 2
		case status == highs.TimeLimit, status == highs.IterationLimit && left > 0:
		case status == highs.IterationLimit && pivots == 0:
			return highs.Failed
		default:
			return status
		}
	}
	return highs.TimeLimit
}

// count books a run of HiGHS. The factors were fitted to flow-shop models.
func (lp *LP) count(pivots int) {
	size := len(lp.duals) + len(lp.values)
	lp.iterations += int64(pivots)
	lp.work += time.Duration(40_000 + 200*size + 30*len(lp.x) + pivots*(1000+12*size))
}

// MakeDeterministic has long solves paused by pivots instead of time. A pause
// can change the simplex's path, so only then is every result repeatable.
func (lp *LP) MakeDeterministic() { lp.deterministic = true }

// Work estimates, from counts alone, the time that all solves have taken.
func (lp *LP) Work() time.Duration { return lp.work }
