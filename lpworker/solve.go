package lpworker

import (
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/internal/highs"
)

// Status says how a solve ended.
type Status int

// The ways in which a solve can end.
const (
	// Failed means that HiGHS gave no usable answer by any of its algorithms.
	Failed Status = iota
	// Optimal means that HiGHS found an optimum, with a bound below the cutoff.
	Optimal
	// Cutoff means that the bound reached the cutoff.
	Cutoff
	// Infeasible means that a ray proves it. The bound is +Inf.
	Infeasible
	// SeemsInfeasible means that HiGHS says so, but no ray was found that proves it.
	SeemsInfeasible
	// Unbounded means that the objective falls for ever along a checked ray, if
	// any point meets the rows at all.
	Unbounded
	// Stopped means that the pivots ran out or the context was cancelled.
	Stopped
)

// Request says how far to solve. The zero value solves to optimality.
type Request struct {
	// Cutoff, if set, ends the solve once the bound reaches it.
	Cutoff *float64
	// Pivots, if not 0, makes the solve a probe: it ends after about that many,
	// and takes in no resting column. Its bound holds all the same.
	Pivots int
	// Careful starts cold and with HiGHS's presolve, which takes fixed columns
	// out of the rows exactly instead of within a tolerance. It goes on to other
	// algorithms until the bound meets the objective, and to that end counts a
	// reduced cost within 1e-13 of the size of its terms as zero for all columns.
	Careful bool
}

// Result is the outcome of a solve.
type Result struct {
	Status Status
	// Bound is a value that the objective cannot fall below, whatever the
	// status; it is -Inf if nothing is known.
	Bound float64
	// Objective is HiGHS's own value: a guide, and no bound.
	Objective float64
	// X holds the columns' values if the status is Optimal. The next solve
	// overwrites it.
	X []float64
}

// Solve solves the LP from its last basis. If the answer does not stand the
// checks, it tries other algorithms and scalings. An error means that HiGHS
// refused the data; the LP is then useless.
func (lp *LP) Solve(ctx context.Context, request Request) (Result, error) {
	lp.flush()
	lp.solves++
	lp.working.solves++
	lp.careful = request.Careful
	defer lp.use(algorithm{})
	if request.Careful {
		return lp.retry(ctx, request, retries[1:]), lp.solver.Err()
	}
	result := lp.attempt(ctx, request, algorithm{})
	if request.Pivots == 0 && result.Status == Optimal && math.IsInf(result.Bound, -1) {
		result = lp.attempt(ctx, request, algorithm{strict: true})
	}
	if request.Pivots == 0 && !lp.convincing(result) {
		result = lp.retry(ctx, request, retries[:])
	} else if result.Status == Unbounded {
		result.Status = Stopped // a probe does not look for the ray
	}
	return result, lp.solver.Err()
}

// attempt runs HiGHS until its answer holds for the resting columns too. It passes
// on "unbounded" unchecked.
func (lp *LP) attempt(ctx context.Context, request Request, how algorithm) Result {
	cutoff := math.Inf(1)
	if request.Cutoff != nil {
		cutoff = *request.Cutoff
	}
	probe, next := request.Pivots > 0, how
	for stopAt := cutoff; ; {
		lp.use(next)
		status := lp.run(ctx, stopAt, request.Pivots)
		next = how
		switch status {
		case highs.Infeasible:
			if result, settled := lp.confirmInfeasible(probe); settled {
				return result
			}
			continue
		case highs.Unbounded, highs.UnboundedOrInfeasible:
			return lp.unknown(Unbounded)
		case highs.Empty:
			if lp.enterAll() {
				continue
			}
			return lp.solveEmpty(cutoff)
		case highs.Optimal, highs.ObjectiveBound, highs.TimeLimit, highs.IterationLimit:
		default:
			return lp.unknown(Failed)
		}

		result, held := lp.read(status == highs.Optimal), len(lp.values)
		switch {
		case result.Bound >= cutoff:
			result.Status = Cutoff
		case status == highs.TimeLimit || status == highs.IterationLimit:
			result.Status = Stopped
		case !probe && lp.priceIn(choose(how.strict || lp.careful, 0, pricingTolerance/lp.costScale)):
			next.primal = how.primal || (status == highs.Optimal && len(lp.values)-held >= manyEntering)
			continue
		case status == highs.Optimal && slices.ContainsFunc(lp.values, func(v float64) bool { return !(math.Abs(v) < infinity) }):
			result.Status = Failed
		case status == highs.Optimal:
			result.Status, result.X = Optimal, lp.x
		case probe:
			result.Status = Stopped
		default: // HiGHS stopped at the cutoff, but its duals fall short of it
			stopAt = math.Inf(1)
			continue
		}
		return result
	}
}

// read fetches HiGHS's solution and works out the bound that it proves.
func (lp *LP) read(optimal bool) Result {
	lp.solver.Solution(lp.values, lp.duals)
	for place, column := range lp.working.members {
		lp.x[column] = lp.values[place]
		if lp.values[place] != 0 {
			lp.working.lastUsed[place] = lp.solves
		}
	}
	lp.unscale(lp.duals, 1/lp.costScale)
	for k, y := range lp.duals[len(lp.model.Rows):] {
		if y != 0 {
			lp.cuts[k].lastUsed = lp.solves
		}
	}
	result := Result{Objective: lp.solver.Objective()/lp.costScale + lp.model.Offset}
	if optimal {
		result.Bound = lp.mendedBound(true)
	} else {
		result.Bound = lp.dualBound(true)
	}
	return result
}

// unknown is the result of a solve without duals: the bound of the columns alone.
func (lp *LP) unknown(status Status) Result {
	clear(lp.duals)
	bound := lp.dualBound(true)
	return Result{Status: status, Bound: bound, Objective: bound}
}

// solveEmpty answers for HiGHS when every column is fixed at zero.
func (lp *LP) solveEmpty(cutoff float64) Result {
	if lp.plainlyInfeasible() {
		return provenInfeasible()
	}
	result := lp.unknown(Cutoff)
	if result.Bound < cutoff {
		result.Status, result.X = Optimal, lp.x
	}
	return result
}
