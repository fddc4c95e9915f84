package lpworker

import (
	"context"
	"math"
	"time"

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
	// CutOff means that the bound reached the cutoff.
	CutOff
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
			result.Status = CutOff
		case status == highs.TimeLimit || status == highs.IterationLimit:
			result.Status = Stopped
		case !probe && lp.priceIn(DualTolerance/lp.costScale):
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

func provenInfeasible() Result {
	return Result{Status: Infeasible, Bound: math.Inf(1), Objective: math.Inf(1)}
}

// confirmInfeasible checks HiGHS's ray. The matter is not settled if resting
// columns, which it enters, might restore feasibility.
func (lp *LP) confirmInfeasible(probe bool) (result Result, settled bool) {
	if len(lp.duals) > 0 && lp.solver.DualRay(lp.duals) {
		if lp.dualBound(false) > 0 {
			return provenInfeasible(), true
		}
		if !probe && lp.priceIn(0) {
			return Result{}, false
		}
	}
	if lp.plainlyInfeasible() {
		return provenInfeasible(), true
	}
	if !probe && lp.enterAll() {
		return Result{}, false
	}
	return lp.unknown(SeemsInfeasible), true
}

// plainlyInfeasible finds what HiGHS reports without a ray: crossed bounds, or
// a row without terms that excludes zero.
func (lp *LP) plainlyInfeasible() bool {
	for _, b := range []*bounds{&lp.columns, &lp.rows} {
		for k, lower := range b.lower {
			if lower > b.upper[k] {
				return true
			}
		}
	}
	for row := range lp.duals {
		if lp.rows.lower[row] <= 0 && lp.rows.upper[row] >= 0 {
			continue
		}
		empty := true
		for _, term := range lp.Row(row).Terms {
			if term.Value != 0 && (!lp.mayRest(term.Column) || lp.columns.upper[term.Column] != 0) {
				empty = false
				break
			}
		}
		if empty {
			return true
		}
	}
	return false
}

// solveEmpty answers for HiGHS when every column is fixed at zero.
func (lp *LP) solveEmpty(cutoff float64) Result {
	if lp.plainlyInfeasible() {
		return provenInfeasible()
	}
	result := lp.unknown(CutOff)
	if result.Bound < cutoff {
		result.Status, result.X = Optimal, lp.x
	}
	return result
}
