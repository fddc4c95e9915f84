package leaf

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/lpworker"
)

// The most rounds of freezing: of a column in every row that is missed, and of one
// in the first. The second is for chains of equations, such as balances over time.
const maxRoundsAtOnce, maxRoundsInTurn = 6, 500

// rounder looks for floating-point values, near an exact optimum, that meet the rows.
type rounder struct {
	model   *lpworker.Model
	integer []bool
}

// repair returns a point within the tolerance, or nil, and a row that x misses, or -1.
//
// It solves again, for a point that keeps away from the rows' sides by what
// rounding can cost. An equation leaves no room for that, so the columns that move
// it in the largest steps are frozen one by one, and the others make up for them.
func (r rounder) repair(ctx context.Context, x []float64) (repaired []float64, missed int) {
	missed = r.missedRow(x)
	if missed < 0 && !slices.ContainsFunc(r.model.Rows, func(row lpworker.Row) bool { return r.onEdge(&row, x) }) {
		return x, -1
	}
	inward := slices.Clone(x)
	if r.solveAgain(ctx, inward, r.integer, false); r.missedRow(inward) < 0 {
		return inward, missed
	} else if missed < 0 {
		return x, -1
	}
	for _, rounds := range [2]int{maxRoundsAtOnce, maxRoundsInTurn} {
		for _, direction := range [3]float64{0, -1, 1} {
			point, frozen, inTurn := slices.Clone(inward), slices.Clone(r.integer), rounds == maxRoundsInTurn
			for round := 0; round < rounds && ctx.Err() == nil && r.freezeCoarsest(point, frozen, direction, inTurn); round++ {
				solved := r.solveAgain(ctx, point, frozen, true)
				if r.missedRow(point) < 0 {
					return point, missed
				} else if !solved && inTurn {
					break
				}
			}
		}
		if len(r.model.Rows) > maxRoundsInTurn {
			break
		}
	}
	return nil, missed
}

// solveAgain moves the columns that are not frozen to their optimum within the
// rows' margins, and reports whether there was one.
func (r rounder) solveAgain(ctx context.Context, x []float64, frozen []bool, lend bool) bool {
	lp := newResidual(r.model, x, frozen, func(row *lpworker.Row) float64 { return margin(row, x, frozen, lend) })
	status, steps, _ := lp.solve(ctx, false)
	if status == lpworker.Optimal {
		lp.move(x, steps)
	}
	return status == lpworker.Optimal
}

// missedRow returns a row with continuous columns that x misses, or -1.
func (r rounder) missedRow(x []float64) int {
	return slices.IndexFunc(r.model.Rows, func(row lpworker.Row) bool {
		return slices.ContainsFunc(row.Terms, func(t lpworker.Term) bool { return !r.integer[t.Column] }) && safe.Grade(&row, x) == safe.Misses
	})
}

// onEdge reports whether a check in plain floating point could find that x misses
// an inequality, which a small move of the continuous columns would prevent.
func (r rounder) onEdge(row *lpworker.Row, x []float64) bool {
	tolerance, _ := safe.Allowances(row.Terms)
	return margin(row, x, r.integer, false) > 0 && safe.Miss(row, x).Up() > tolerance
}

// step returns how far a term moves when its column goes to the next number.
func step(term lpworker.Term, x []float64) float64 {
	size := math.Abs(x[term.Column])
	return math.Abs(term.Value) * (math.Nextafter(size, math.Inf(1)) - size)
}

// margin returns how far inside a row's sides to aim. It is 0 where rounding does
// no harm; where there is no room, it may lend half the tolerance instead.
func margin(row *lpworker.Row, x []float64, frozen []bool, lend bool) float64 {
	tolerance, _ := safe.Allowances(row.Terms)
	wanted := 0.0
	for _, term := range row.Terms {
		if !frozen[term.Column] {
			wanted += 8 * step(term, x)
		}
	}
	switch {
	case wanted > tolerance/2 && 2*wanted < row.Upper-row.Lower:
		return wanted
	case lend && safe.Grade(row, x) > safe.Clear:
		return -tolerance / 2
	}
	return 0
}

// freezeCoarsest freezes the column with the largest step in each row that x
// misses, or in the first, and reports whether there was any. It rounds the column to 15 digits,
// which stand for one number only, after a small push in a direction.
func (r rounder) freezeCoarsest(x []float64, frozen []bool, direction float64, inTurn bool) bool {
	var coarsest []int
	for _, row := range r.model.Rows {
		terms := slices.DeleteFunc(slices.Clone(row.Terms), func(t lpworker.Term) bool { return frozen[t.Column] })
		if len(terms) == 0 || (inTurn && coarsest != nil) {
			continue
		}
		term := slices.MaxFunc(terms, func(a, b lpworker.Term) int { return cmp.Compare(step(a, x), step(b, x)) })
		// In turn, an equation that holds by luck must not be upset by a later step.
		if safe.Grade(&row, x) == safe.Misses || (inTurn && row.Lower == row.Upper && step(term, x) > safe.Tolerance/8) {
			coarsest = append(coarsest, term.Column)
		}
	}
	for _, column := range coarsest {
		value, _ := strconv.ParseFloat(strconv.FormatFloat(x[column]+direction*1e-14*math.Abs(x[column]), 'e', 14, 64), 64)
		x[column], frozen[column] = min(max(value, r.model.Lower[column]), r.model.Upper[column]), true
	}
	return len(coarsest) > 0
}
