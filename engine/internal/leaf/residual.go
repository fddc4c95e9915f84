package leaf

import (
	"context"
	"math"
	"math/big"
	"runtime"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/internal/exactlp"
	"github.com/sdstpar/sdstpar/lpworker"
)

const (
	// An LP with up to smallEntries rows times columns is solved exactly at once,
	// and one with up to largeEntries if floating point gives no answer.
	smallEntries, largeEntries = 900, 250_000
	// smallWork and largeWork limit those solves to about 0.1 s and 10 s.
	smallWork, largeWork = 200_000_000, 20_000_000_000
)

// residual is the LP of the steps that the columns may take from a point. Its
// ranges are exact.
type residual struct {
	model *lpworker.Model
	// moving lists the model's columns that are not frozen; terms refer to this list.
	moving        []int
	terms         [][]lpworker.Term
	columns, rows []exactlp.Range
	// exact says that rational arithmetic found the optimum.
	exact bool
}

// newResidual narrows each row by its margin, if there are any. It leaves out the
// rows that no step can change.
func newResidual(model *lpworker.Model, x []float64, frozen []bool, margin func(*lpworker.Row) float64) *residual {
	r, place := &residual{model: model}, make([]int, len(x))
	for column, value := range x {
		if place[column] = len(r.moving); !frozen[column] {
			r.moving = append(r.moving, column)
			r.columns = append(r.columns, rangeFrom(exactlp.Number(value), model.Lower[column], model.Upper[column], 0))
		}
	}
	for index := range model.Rows {
		row, inward := &model.Rows[index], 0.0
		var terms []lpworker.Term
		for _, term := range row.Terms {
			if !frozen[term.Column] {
				terms = append(terms, lpworker.Term{Column: place[term.Column], Value: term.Value})
			}
		}
		if len(terms) == 0 {
			continue
		}
		if margin != nil {
			inward = margin(row)
		}
		r.terms, r.rows = append(r.terms, terms), append(r.rows, rangeFrom(safe.Exactly(row.Terms, x, exactlp.Number), row.Lower, row.Upper, inward))
	}
	return r
}

func rangeFrom(origin *big.Rat, lower, upper, inward float64) exactlp.Range {
	shifted := func(limit, by float64) *big.Rat {
		number := exactlp.Number(limit)
		if number == nil {
			return nil
		}
		return number.Add(number.Sub(number, origin), new(big.Rat).SetFloat64(by))
	}
	return exactlp.Range{Lower: shifted(lower, inward), Upper: shifted(upper, -inward)}
}

// move takes the steps, and rounds.
func (r *residual) move(x []float64, steps []*big.Rat) {
	for k, column := range r.moving {
		value := exactlp.Nearest(new(big.Rat).Add(exactlp.Number(x[column]), steps[k]))
		x[column] = min(max(value, r.model.Lower[column]), r.model.Upper[column]) + 0
	}
}

// solve returns the best steps, and a bound on their cost, or nil for either. If
// no proof is wanted, any answer of HiGHS will do.
func (r *residual) solve(ctx context.Context, prove bool) (status lpworker.Status, steps []*big.Rat, bound *big.Rat) {
	entries := len(r.rows) * len(r.columns)
	if entries <= smallEntries {
		if status, steps, bound = r.solveExactly(ctx, smallWork); status != lpworker.Failed {
			return status, steps, bound
		}
	}
	status, steps, bound, settled := r.solveByHiGHS(ctx)
	if prove && !settled && entries <= largeEntries {
		if status, steps, bound := r.solveExactly(ctx, largeWork); status != lpworker.Failed {
			return status, steps, bound
		}
	}
	return status, steps, bound
}

func (r *residual) solveExactly(ctx context.Context, work int64) (lpworker.Status, []*big.Rat, *big.Rat) {
	program := exactlp.Program{Columns: r.columns, Rows: r.rows}
	for _, column := range r.moving {
		program.Costs = append(program.Costs, exactlp.Number(r.model.Costs[column]))
	}
	for _, terms := range r.terms {
		coefficients := make([]*big.Rat, len(r.columns))
		for _, term := range terms {
			coefficients[term.Column] = exactlp.Number(term.Value)
		}
		program.Matrix = append(program.Matrix, coefficients)
	}
	switch status, steps := program.Solve(ctx, work); status {
	case exactlp.Optimal:
		cost := new(big.Rat)
		for k, step := range steps {
			cost.Add(cost, new(big.Rat).Mul(step, program.Costs[k]))
		}
		r.exact = true
		return lpworker.Optimal, steps, cost
	case exactlp.Infeasible:
		return lpworker.Infeasible, nil, nil
	case exactlp.Unbounded:
		return lpworker.Unbounded, nil, nil
	}
	return lpworker.Failed, nil, nil
}

// solveByHiGHS also reports whether its answer leaves no doubt.
func (r *residual) solveByHiGHS(ctx context.Context) (status lpworker.Status, steps []*big.Rat, bound *big.Rat, settled bool) {
	runtime.LockOSThread() // HiGHS keeps a scheduler for each thread
	defer runtime.UnlockOSThread()
	var model lpworker.Model
	for k, column := range r.moving {
		lower, upper := nearest(r.columns[k])
		model.Costs, model.Lower, model.Upper = append(model.Costs, r.model.Costs[column]), append(model.Lower, lower), append(model.Upper, upper)
	}
	for k, terms := range r.terms {
		lower, upper := nearest(r.rows[k])
		model.Rows = append(model.Rows, lpworker.Row{Terms: terms, Lower: lower, Upper: upper})
	}
	lp, err := lpworker.New(&model)
	if err != nil {
		return lpworker.Failed, nil, nil, false
	}
	defer lp.Close()
	lp.MakeDeterministic()
	result, err := lp.Solve(ctx, lpworker.Request{Careful: true})
	switch {
	case err != nil:
	case result.Status == lpworker.Infeasible, result.Status == lpworker.Unbounded:
		// An unbounded LP may still have no point at all, which the caller finds out.
		return result.Status, nil, nil, true
	case result.Status == lpworker.Optimal:
		for _, value := range result.X {
			steps = append(steps, exactlp.Number(value))
		}
		settled = result.Objective-result.Bound <= 1e-8*math.Abs(result.Objective)
		return lpworker.Optimal, steps, new(big.Rat).SetFloat64(result.Bound), settled
	}
	return lpworker.Failed, nil, nil, false
}

// nearest rounds a range. The LP's bounds allow for errors of that size in its data.
func nearest(r exactlp.Range) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if r.Lower != nil {
		lower = exactlp.Nearest(r.Lower)
	}
	if r.Upper != nil {
		upper = exactlp.Nearest(r.Upper)
	}
	return lower, upper
}
