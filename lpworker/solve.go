package lpworker

import (
	"context"
	"math"

	"github.com/sdstpar/sdstpar/internal/highs"
)

// Status says how a solve ended.
type Status int

// The ways in which a solve can end.
const (
	// Failed means that HiGHS gave no usable answer, even from a cold start.
	Failed Status = iota
	// Optimal means that HiGHS found an optimum, with a bound below the cutoff.
	Optimal
	// Cutoff means that the bound reached the cutoff.
	Cutoff
	// Infeasible means that a ray proves it. The bound is +Inf.
	Infeasible
	// SeemsInfeasible means that HiGHS says so from a cold start too, but gave
	// no ray that proves it.
	SeemsInfeasible
	// Unbounded means that HiGHS found no least objective, from a cold start too.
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
	// out of the rows exactly instead of within a tolerance.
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

// Solve solves the LP from its last basis; if that fails, from none, and then
// carefully. An error means that HiGHS refused the data; the LP is then useless.
func (lp *LP) Solve(ctx context.Context, request Request) (Result, error) {
	lp.flush()
	lp.solves++
	lp.working.solves++
	if request.Careful {
		return lp.attemptCarefully(ctx, request), lp.solver.Err()
	}
	result := lp.attempt(ctx, request)
	doubtful := result.Status == Failed || result.Status == SeemsInfeasible || result.Status == Unbounded
	if doubtful && request.Pivots == 0 {
		lp.solver.ClearBasis()
		if result = lp.attempt(ctx, request); result.Status == Failed {
			result = lp.attemptCarefully(ctx, request)
		}
	}
	return result, lp.solver.Err()
}

func (lp *LP) attemptCarefully(ctx context.Context, request Request) Result {
	lp.solver.ClearBasis()
	lp.solver.SetString("presolve", "on")
	defer lp.solver.SetString("presolve", "off")
	return lp.attempt(ctx, request)
}

// attempt runs HiGHS until its answer holds for the resting columns too.
func (lp *LP) attempt(ctx context.Context, request Request) Result {
	cutoff := math.Inf(1)
	if request.Cutoff != nil {
		cutoff = *request.Cutoff
	}
	probe := request.Pivots > 0
	for stopAt := cutoff; ; {
		status := lp.run(ctx, stopAt, request.Pivots)
		lp.usePrimal(false)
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

		result, held := lp.read(), len(lp.values)
		switch {
		case result.Bound >= cutoff:
			result.Status = Cutoff
		case status == highs.TimeLimit || status == highs.IterationLimit:
			result.Status = Stopped
		case !probe && lp.priceIn(dualTolerance/lp.costScale):
			lp.usePrimal(status == highs.Optimal && len(lp.values)-held >= manyEntering)
			continue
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
func (lp *LP) read() Result {
	lp.solver.Solution(lp.values, lp.duals)
	for place, column := range lp.working.members {
		lp.x[column] = lp.values[place]
		if lp.values[place] != 0 {
			lp.working.lastUsed[place] = lp.solves
		}
	}
	first := len(lp.model.Rows)
	for row, y := range lp.duals {
		lp.duals[row] = y / lp.costScale
		if y != 0 && row >= first {
			lp.cuts[row-first].lastUsed = lp.solves
		}
	}
	return Result{Bound: lp.dualBound(true), Objective: lp.solver.Objective()/lp.costScale + lp.model.Offset}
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
