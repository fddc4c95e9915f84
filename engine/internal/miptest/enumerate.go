package miptest

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/lpworker"
)

const tolerance = 1e-7

// Solutions returns, for each feasible choice of the integer columns, the best
// solution under the costs, or reports that there is no best.
func (p *Program) Solutions(tb testing.TB, costs []float64) (solutions [][]float64, unbounded bool) {
	tb.Helper()
	highstest.Require(tb)
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	lp, err := lpworker.New(p.continuousPart(costs))
	if err != nil {
		tb.Fatal(err)
	}
	defer lp.Close()
	p.eachChoice(make([]float64, len(costs)), 0, func(x []float64) {
		if unbounded || !p.fixIntegers(lp, x) {
			return
		}
		result, err := lp.Solve(tb.Context(), lpworker.Request{})
		if err != nil || result.Status == lpworker.Failed {
			tb.Fatalf("the LP of %v failed: %v", x, err)
		}
		if unbounded = result.Status == lpworker.Unbounded; result.X != nil {
			solution := slices.Clone(result.X)
			for column := range p.ranges {
				solution[column] = x[column]
			}
			solutions = append(solutions, solution)
		}
	})
	return solutions, unbounded
}

// Optimum returns the least value, +Inf if there is no solution and -Inf if there
// is no least, and a solution that has it.
func (p *Program) Optimum(tb testing.TB) (least float64, best []float64) {
	tb.Helper()
	solutions, unbounded := p.Solutions(tb, p.Costs)
	if unbounded {
		return math.Inf(-1), nil
	}
	least = math.Inf(1)
	for _, x := range solutions {
		value := p.Offset
		for column, cost := range p.Costs {
			value += cost * x[column]
		}
		if value < least {
			least, best = value, x
		}
	}
	return least, best
}

// continuousPart leaves the integer columns out of the rows, so that no
// tolerance of the LP can let a big M leak.
func (p *Program) continuousPart(costs []float64) *lpworker.Model {
	model := &lpworker.Model{Costs: costs, Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper)}
	for column := range p.ranges {
		model.Lower[column], model.Upper[column] = 0, 0
	}
	for _, row := range p.Rows {
		row.Terms = slices.DeleteFunc(slices.Clone(row.Terms), func(t lpworker.Term) bool { return p.Integer[t.Column] })
		model.Rows = append(model.Rows, row)
	}
	return model
}

// fixIntegers moves the integer columns of x into the rows' sides, and reports
// whether the rows without other columns hold.
func (p *Program) fixIntegers(lp *lpworker.LP, x []float64) bool {
	for index, row := range p.Rows {
		lower, upper := row.Lower-row.Activity(x), row.Upper-row.Activity(x)
		if len(lp.Row(index).Terms) == 0 {
			if lower > tolerance || upper < -tolerance {
				return false
			}
			lower, upper = 0, 0
		}
		lp.SetRowBounds(index, lower, upper)
	}
	return true
}

// eachChoice relies on the integer columns coming first.
func (p *Program) eachChoice(x []float64, column int, visit func([]float64)) {
	values, integer := p.ranges[column]
	if !integer {
		visit(x)
		return
	}
	for x[column] = values[0]; x[column] <= values[1]; x[column]++ {
		p.eachChoice(x, column+1, visit)
	}
}
