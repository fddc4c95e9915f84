package lpworker

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

var inf = math.Inf(1)

func denseRow(lower, upper float64, values ...float64) Row {
	row := Row{Lower: lower, Upper: upper}
	for column, value := range values {
		if value != 0 {
			row.Terms = append(row.Terms, Term{column, value})
		}
	}
	return row
}

// The last row is a weighted sum of the others, with a side that contradicts them.
// All columns are free, so a ray must cancel each of them.
func TestInfeasibleHasARay(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 7))
		columns := 2 + rng.IntN(4)
		model := &Model{Lower: slices.Repeat([]float64{-inf}, columns), Upper: slices.Repeat([]float64{inf}, columns)}
		sum, limit := make([]float64, columns), 0.0
		for range columns {
			model.Costs = append(model.Costs, float64(rng.IntN(40)))
			values, weight, side := make([]float64, columns), float64(1+rng.IntN(30)), float64(rng.IntN(80)-40)
			for k := range values {
				values[k] = float64(rng.IntN(19)-9) * math.Pow10(1+rng.IntN(4))
				sum[k] += weight * values[k]
			}
			model.Rows, limit = append(model.Rows, denseRow(-inf, side, values...)), limit+weight*side
		}
		model.Rows = append(model.Rows, denseRow(limit+5, inf, sum...))
		lp := open(t, model)
		if result := solve(t, lp, Request{}); result.Status != Infeasible || !math.IsInf(result.Bound, 1) {
			t.Errorf("seed %d: %+v", seed, result)
		}
		if !lp.elasticRay(t.Context()) {
			t.Errorf("seed %d: the elastic LP gives no ray", seed)
		}
		if lp.SetRowBounds(columns, limit-5, inf); lp.elasticRay(t.Context()) && solve(t, lp, Request{}).X != nil {
			t.Errorf("seed %d: a feasible LP has a ray", seed)
		}
	}
}

func TestUnboundedHasARay(t *testing.T) {
	for tilt, want := range map[float64]bool{0: true, -1e-3: true, 1e-3: false, 1e-10: false} {
		// Along x = y, the second row blocks the way if it tilts upwards.
		lp := open(t, &Model{Costs: []float64{-1, 0}, Lower: []float64{0, 0}, Upper: []float64{inf, inf},
			Rows: []Row{denseRow(0, inf, 1, -1), denseRow(-inf, 1, 1+tilt, -1)}})
		if got := solve(t, lp, Request{}).Status == Unbounded; got != want {
			t.Errorf("tilt %v: unbounded is %v", tilt, got)
		}
	}
}

// covering returns an LP that takes thousands of pivots.
func covering(rows int) *Model {
	rng, model := rand.New(rand.NewPCG(1, 8)), &Model{}
	for range 3 * rows / 2 {
		model.Costs, model.Lower, model.Upper = append(model.Costs, float64(10+rng.IntN(90))), append(model.Lower, 0), append(model.Upper, 1e9)
	}
	for range rows {
		row := Row{Lower: float64(10 + rng.IntN(90)), Upper: inf}
		for _, column := range slices.Sorted(slices.Values(rng.Perm(len(model.Costs))[:8])) {
			row.Terms = append(row.Terms, Term{column, float64(1 + rng.IntN(9))})
		}
		model.Rows = append(model.Rows, row)
	}
	return model
}

func TestEveryAlgorithmEndsOnALongSolve(t *testing.T) {
	model := covering(700)
	want := solve(t, open(t, model), Request{}).Objective
	for _, how := range retries {
		lp := open(t, model)
		lp.MakeDeterministic()
		if result := lp.attempt(t.Context(), Request{}, how); result.Status != Optimal || math.Abs(result.Objective-want) > 1e-8*want {
			t.Errorf("%+v: %v at %v; want %v", how, result.Status, result.Objective, want)
		}
	}
	lp := open(t, model)
	lp.MakeDeterministic()
	if result := solve(t, lp, Request{Careful: true}); lp.Iterations() <= pivotSlice || result.Bound > want*(1+1e-12) || result.Bound < want*(1-1e-8) {
		t.Errorf("bound %v after %d pivots; want %v after several slices", result.Bound, lp.Iterations(), want)
	}
}

func TestCarefulSolveStopsAndLeavesTheLPUsable(t *testing.T) {
	lp := open(t, covering(1000))
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	if result, err := lp.Solve(ctx, Request{Careful: true}); err != nil || result.Status != Stopped {
		t.Errorf("%v, error %v", result.Status, err)
	}
	for _, request := range []Request{{}, {Careful: true}} {
		if result := solve(t, lp, request); result.Status != Optimal {
			t.Errorf("%+v afterwards: %v", request, result.Status)
		}
	}
}

func TestRowsOfAnyScale(t *testing.T) {
	for _, scale := range []float64{1e-14, 1e-9, 1, 1e15} {
		lp := open(t, &Model{Costs: []float64{-3, -2}, Lower: []float64{0, 0}, Upper: []float64{2, inf}, Rows: []Row{denseRow(-inf, 5*scale, scale, scale)}})
		if result := solve(t, lp, Request{}); math.Abs(result.Bound+12) > 1e-9 || math.Abs(lp.RowDual(0)*scale+2) > 1e-9 {
			t.Errorf("scale %v: %+v, dual %v", scale, result, lp.RowDual(0))
		}
	}
}
