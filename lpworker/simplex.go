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
	lp.solver.SetInt("ipm_iteration_limit", 300)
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

// algorithm is a way to solve an LP. The zero value is the dual simplex.
type algorithm struct {
	primal, interiorPoint, presolve bool
	// strict asks for the least tolerances that HiGHS allows.
	strict bool
	// scaling indexes scaleStrategies.
	scaling int
}

// HiGHS's ways to scale the matrix, the usual one first.
const equilibrated, unscaled, byLargest = 0, 1, 2

var scaleStrategies = [...]int{equilibrated: 2, unscaled: 0, byLargest: 4}

func choose[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func (lp *LP) use(a algorithm) {
	const dualSimplex, primalSimplex = 1, 4
	if a == lp.algorithm {
		return
	}
	lp.algorithm = a
	lp.solver.SetInt("simplex_strategy", choose(a.primal, primalSimplex, dualSimplex))
	lp.solver.SetString("solver", choose(a.interiorPoint, "ipm", "simplex"))
	lp.solver.SetString("presolve", choose(a.presolve, "on", "off"))
	lp.solver.SetFloat("primal_feasibility_tolerance", choose(a.strict, 1e-10, 1e-7))
	lp.solver.SetFloat("dual_feasibility_tolerance", choose(a.strict, 1e-10, 1e-7))
	lp.solver.SetInt("simplex_scale_strategy", scaleStrategies[a.scaling])
}

// run runs HiGHS. The time-limit status stands for cancellation, and Failed for a
// simplex that does not end.
func (lp *LP) run(ctx context.Context, cutoff float64, pivots int) highs.Status {
	limit := pivots
	if pivots == 0 {
		limit = 10000 + 100*len(lp.duals) + 10*len(lp.values)
	}
	var status highs.Status
	if lp.algorithm.presolve || lp.algorithm.interiorPoint {
		status = lp.runAtOnce(ctx, limit)
	} else {
		status = lp.runInSlices(ctx, cutoff, limit)
	}
	if status == highs.IterationLimit && pivots == 0 {
		return highs.Failed
	}
	return status
}

// runAtOnce is for the algorithms that would start again after a pause.
func (lp *LP) runAtOnce(ctx context.Context, pivots int) highs.Status {
	lp.setOptions(solveOptions{math.Inf(1), math.Inf(1), pivots})
	status := lp.solver.RunWatching(ctx)
	if lp.count(lp.solver.Iterations()); ctx.Err() != nil {
		return highs.TimeLimit
	}
	return status
}

func (lp *LP) runInSlices(ctx context.Context, cutoff float64, left int) highs.Status {
	options, slice := solveOptions{cutoff: (cutoff - lp.model.Offset) * lp.costScale, seconds: timeSlice}, noPivotLimit
	// HiGHS can loop without a pivot. This is far more than any start takes.
	patience := 3 + float64(len(lp.duals)+len(lp.values))/100
	if lp.deterministic {
		options.seconds, slice = patience, pivotSlice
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
			if options.seconds *= 2; options.seconds > patience {
				return highs.Failed
			}
		case status == highs.TimeLimit && left <= 0:
			return highs.IterationLimit
		case status != highs.TimeLimit && (status != highs.IterationLimit || left <= 0):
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
