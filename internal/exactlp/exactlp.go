// Package exactlp solves small linear programs in rational arithmetic. It is the
// last word where floating point gives no answer that can be checked.
package exactlp

import (
	"context"
	"math/big"
)

// Range holds the values between two numbers, either of which may be nil for
// "no limit".
type Range struct{ Lower, Upper *big.Rat }

// Program minimises the costs of columns that keep within their ranges, as the
// rows' sums do. A nil cost or coefficient is zero.
type Program struct {
	Costs   []*big.Rat
	Columns []Range
	// Matrix has a coefficient for each row and column.
	Matrix [][]*big.Rat
	Rows   []Range
}

// Status says how a solve ended.
type Status int

// The ways in which a solve can end.
const (
	// GaveUp means that the work ran out or the context ended.
	GaveUp Status = iota
	Optimal
	Infeasible
	Unbounded
)

// Solve runs the primal simplex for at most work multiplications of two machine
// words. It returns the columns' values if the status is [Optimal].
func (p *Program) Solve(ctx context.Context, work int64) (Status, []*big.Rat) {
	for _, ranges := range [][]Range{p.Columns, p.Rows} {
		for _, r := range ranges {
			if r.Lower != nil && r.Upper != nil && r.Lower.Cmp(r.Upper) > 0 {
				return Infeasible, nil
			}
		}
	}
	t := newTableau(p)
	for stalled := false; t.work < work && ctx.Err() == nil; {
		slopes, feasible := t.slopes()
		column := t.entering(slopes, stalled)
		if column < 0 && !feasible {
			return Infeasible, nil
		} else if column < 0 {
			return Optimal, t.solution()
		}
		var blocked bool
		if stalled, blocked = t.step(column, -slopes[column].Sign()); !blocked {
			return Unbounded, nil
		}
	}
	return GaveUp, nil
}
