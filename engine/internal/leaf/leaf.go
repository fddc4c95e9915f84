// Package leaf solves the LP that is left once all integer columns have values.
// It takes them out of the rows exactly, so that no tolerance lets a big M leak,
// and it returns a point whose floating-point values really meet the rows.
package leaf

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/sdstpar/sdstpar/internal/exactlp"
	"github.com/sdstpar/sdstpar/lpworker"
)

// Result is the outcome of [Solve].
type Result struct {
	// Status is Optimal, Infeasible or Unbounded if that is proven, and else Failed.
	Status lpworker.Status
	// Bound is a value that no solution with these integer columns beats.
	Bound float64
	// Exact says that Bound is the optimum itself, rounded down.
	Exact bool
	// X is nil if no point was found that is within the tolerance of all rows.
	X []float64
	// Missed is a row that the optimum misses after rounding, or -1. If there is
	// one, X may be worth less than the optimum.
	Missed int
}

// Solve optimises the continuous columns of a model, for the values that the
// integer columns have in point. Those must meet all rows without other columns.
func Solve(ctx context.Context, model *lpworker.Model, integer []bool, point []float64) Result {
	x := slices.Clone(point)
	for column := range x {
		if !integer[column] {
			x[column] = 0
		}
	}
	fixed := exactlp.Number(model.Offset)
	for column, cost := range model.Costs {
		if cost != 0 && x[column] != 0 {
			fixed.Add(fixed, new(big.Rat).Mul(exactlp.Number(cost), exactlp.Number(x[column])))
		}
	}
	r := newResidual(model, x, integer, nil)
	status, steps, bound := r.solve(ctx, true)
	result := Result{Status: status, Bound: math.Inf(-1), Exact: r.exact, Missed: -1}
	if status == lpworker.Infeasible {
		result.Bound = math.Inf(1)
	} else if bound != nil {
		result.Bound = exactlp.Below(fixed.Add(fixed, bound))
	}
	if status == lpworker.Optimal {
		r.move(x, steps)
		result.X, result.Missed = rounder{model, integer}.repair(ctx, x)
	}
	return result
}
