package engine

import (
	"context"
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/lpworker"
)

// descent is a depth-first search for solutions on the worker's own LP, so that
// it has the cuts and the lazy rows. It proves nothing.
type descent struct {
	source string
	rule   roundingRule
	// spent counts pivots, and the search ends when it reaches limit.
	spent *int64
	limit int64
	// setbacks is how many more dead ends it may back out of.
	setbacks int
}

// roundingRule rates pushing a column to one side; the lowest rating is taken.
type roundingRule func(w *worker, choice *columnChoice, side int) float64

// descend applies the changes, searches below them and takes them back.
func (w *worker) descend(ctx context.Context, d *descent, changes ...change) error {
	if *d.spent >= d.limit || d.setbacks < 0 || ctx.Err() != nil {
		return nil
	}
	defer w.domain.Undo(w.domain.Mark())
	*d.spent++
	for feasible := w.domain.Apply(changes...); feasible && *d.spent < d.limit; {
		result, err := w.solveLP(ctx, lpworker.Request{}, d.spent)
		if err != nil {
			return err
		}
		if result.X == nil {
			break
		}
		if choices := w.fractional(result.X); len(choices) > 0 {
			return w.descendFrom(ctx, d, result, choices)
		}
		if feasible, err = w.offerLP(ctx, result.X, d.source); err != nil {
			return err
		}
	}
	d.setbacks--
	return nil
}

// descendFrom tries both sides of the choice that the rule likes best.
func (w *worker) descendFrom(ctx context.Context, d *descent, lp lpworker.Result, choices []columnChoice) error {
	if err := w.roundFreely(ctx, lp, choices); err != nil {
		return err
	}
	best, bestSide, least := choices[0], up, math.Inf(1)
	for k := range choices {
		for _, side := range [2]int{up, down} {
			if rating := d.rule(w, &choices[k], side); rating < least {
				best, bestSide, least = choices[k], side, rating
			}
		}
	}
	for _, side := range [2]int{bestSide, 1 - bestSide} {
		if lp.Bound >= w.lpCutoff() {
			break
		}
		if err := w.descend(ctx, d, best.change(side)); err != nil {
			return err
		}
	}
	return nil
}

// roundFreely offers the LP's point rounded, if each fractional column has a
// side on which no row can be violated.
func (w *worker) roundFreely(ctx context.Context, lp lpworker.Result, choices []columnChoice) error {
	locks := w.program.locks()
	for _, choice := range choices {
		if l := locks[choice.column]; l.Down > 0 && l.Up > 0 {
			return nil
		}
	}
	x := append([]float64(nil), lp.X...)
	for _, choice := range choices {
		x[choice.column] = math.Ceil(choice.value)
		if l := locks[choice.column]; l.Down == 0 && (l.Up > 0 || w.program.Costs[choice.column] > 0) {
			x[choice.column] = math.Floor(choice.value)
		}
	}
	if w.program.value(x) >= w.task.Cutoff() {
		return nil
	}
	_, err := w.judge.offer(ctx, x, mendIfNeeded, "rounding")
	return err
}

// byDistance rounds the column with the least way to go, favouring the way up,
// which settles more.
func byDistance(_ *worker, choice *columnChoice, side int) float64 {
	if side == down {
		return 0.3 + choice.distance(down)
	}
	return choice.distance(up)
}

// byPseudocost takes the side that is cheapest beside the other.
func byPseudocost(_ *worker, choice *columnChoice, side int) float64 {
	const floor = 1e-6
	return math.Sqrt(choice.distance(side)) * (choice.gains[side] + floor) / (choice.gains[1-side] + floor)
}

// byLocks takes the side that endangers fewest rows.
func byLocks(w *worker, choice *columnChoice, side int) float64 {
	locks := w.program.locks()[choice.column]
	return float64([2]int32{down: locks.Down, up: locks.Up}[side]) + choice.distance(side)
}

// byCostPerRow pays the cost of the column that is cheapest for the rows it serves.
func byCostPerRow(w *worker, choice *columnChoice, side int) float64 {
	cost, locks := w.program.Costs[choice.column], w.program.locks()[choice.column]
	if (cost >= 0) != (side == up) {
		return math.Inf(1)
	}
	return (math.Abs(cost) + 1e-6) * choice.distance(side) / float64(1+locks.Down+locks.Up)
}

// towards returns the rule that rounds to a solution's values, the nearest first.
func towards(solution []float64) roundingRule {
	return func(_ *worker, choice *columnChoice, side int) float64 {
		if (solution[choice.column] > choice.value) != (side == up) {
			return math.Inf(1)
		}
		return choice.distance(side)
	}
}

// likeBranching takes the column that branching would, and its cheaper side.
func likeBranching(_ *worker, choice *columnChoice, side int) float64 {
	if side != choice.firstSide() {
		return math.Inf(1)
	}
	return -choice.score()
}

// agreeing returns the fixings of the integer columns that have the same whole
// value in both points, and the share of the unfixed ones that they make up.
func (w *worker) agreeing(x, other []float64) (fixings []change, share float64) {
	unfixed := 0
	for _, column := range w.program.integers {
		if w.domain.Fixed(column) {
			continue
		}
		unfixed++
		if value := math.Round(other[column]); math.Abs(x[column]-value) <= integerTolerance {
			if value >= w.domain.Lower[column] && value <= w.domain.Upper[column] {
				fixings = append(fixings, domain.AtLeast(column, value), domain.AtMost(column, value))
			}
		}
	}
	return fixings, float64(len(fixings)/2) / float64(max(1, unfixed))
}
