package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/lpworker"
)

const (
	// reliable is the number of observations each way after which a column's
	// pseudocosts are trusted.
	reliable = 4
	// lookahead is how many probed columns in a row may fail to beat the best.
	lookahead   = 8
	probePivots = 100
	// Probes may take probeShare of the nodes' pivots, after a first probeAllowance.
	probeShare, probeAllowance = 0.3, 20000
)

// The sides of a branching.
const down, up = 0, 1

// columnChoice is a way to branch: below and above a fractional value.
type columnChoice struct {
	column int
	value  float64
	// gains are guesses and bounds are proven, for each side.
	gains, bounds [2]float64
	// implied guesses how many bounds each side tightens, which breaks ties.
	implied  [2]float64
	reliable bool
	// blind means that the value is not the LP's, so it teaches no pseudocost.
	blind bool
}

func (c *columnChoice) change(side int) change {
	if side == down {
		return domain.AtMost(c.column, math.Floor(c.value))
	}
	return domain.AtLeast(c.column, math.Ceil(c.value))
}

func (c *columnChoice) distance(side int) float64 { return math.Abs(c.change(side).Value - c.value) }

// firstSide returns the more promising side. Raising a column tends to settle
// more than lowering it, so it wins near ties.
func (c *columnChoice) firstSide() int {
	if c.gains[up] <= 2*c.gains[down] {
		return up
	}
	return down
}

func (c *columnChoice) score() float64 {
	const floor = 1e-6
	return max(c.gains[down], floor*(1+c.implied[down])) * max(c.gains[up], floor*(1+c.implied[up]))
}

// fractional lists the integer columns that are fractional at x and within
// their bounds, with their pseudocost estimates.
func (w *worker) fractional(x []float64) []columnChoice {
	var choices []columnChoice
	for _, column := range w.program.integers {
		value := x[column]
		if value > w.domain.Lower[column] && value < w.domain.Upper[column] && math.Abs(value-math.Round(value)) > integerTolerance {
			choices = append(choices, columnChoice{column: column, value: value, bounds: [2]float64{w.bound, w.bound}})
		}
	}
	w.costs.estimate(choices)
	return choices
}

// chooseColumn is reliability branching: it trusts pseudocosts that have been
// observed often, and probes the other columns with a few pivots. The column is
// -1 if none is fractional. If a probe fixes a column, the node's LP must be
// solved again.
func (w *worker) chooseColumn(ctx context.Context) (best columnChoice, again bool, err error) {
	best.column = -1
	if w.node.lp.X == nil {
		return best, false, nil
	}
	choices := w.fractional(w.x)
	bestFirst := func(a, b columnChoice) int { return cmp.Compare(b.score(), a.score()) }
	slices.SortStableFunc(choices, bestFirst)
	if again, err = w.penalise(choices); again || err != nil {
		return best, again, err
	}
	slices.SortStableFunc(choices, bestFirst)
	w.trim(idleSolves)
	failures := 0
	for _, choice := range choices {
		affordable := float64(w.effort.probing) < probeAllowance+probeShare*float64(w.effort.solving)
		if !choice.reliable && affordable && len(choices) > 1 {
			if again, err = w.probe(ctx, &choice); err != nil || again || w.settled() {
				return best, again, err
			}
		}
		if failures++; best.column < 0 || choice.score() > best.score() {
			best, failures = choice, 0
		}
		if failures >= lookahead {
			break
		}
	}
	return best, false, nil
}

// probe tries both sides of a choice, and reports whether it fixed the column
// because one of them is of no interest.
func (w *worker) probe(ctx context.Context, choice *columnChoice) (fixed bool, err error) {
	for _, side := range []int{up, down} {
		c, mark := choice.change(side), w.domain.Mark()
		result := lpworker.Result{Bound: math.Inf(1), Objective: math.Inf(1)}
		if w.domain.Apply(c) {
			result, err = w.solveLP(ctx, lpworker.Request{Pivots: probePivots}, &w.effort.probing)
		}
		if err == nil && result.X != nil && w.integral(result.X) {
			_, err = w.judge.offer(ctx, result.X, mendIfNeeded, "probing")
		}
		implied := w.domain.Mark() - mark
		choice.implied[side] = float64(implied)
		w.domain.Undo(mark)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return false, err
		}
		w.costs.record(origin{c.Index, float32(c.Value - choice.value), w.node.lp.Objective}, result.Objective, implied)
		choice.gains[side] = max(0, result.Objective-w.node.lp.Objective)
		if result.Status == lpworker.SeemsInfeasible {
			choice.gains[side] = min(w.node.Gap(), infinity)
		}
		if choice.bounds[side] = max(w.bound, w.program.roundUp(result.Bound)); choice.bounds[side] >= w.task.Cutoff() {
			return true, w.fix(choice.change(1-side), "strong branching")
		}
	}
	return false, w.raiseBound(min(choice.bounds[down], choice.bounds[up]), "strong branching")
}

// fix tightens a bound for the node and its children.
func (w *worker) fix(c change, culprit string) error {
	w.fixings = append(w.fixings, c)
	feasible := w.domain.Apply(c)
	if !feasible {
		w.bound = math.Inf(1)
	}
	return w.checkDomain(culprit, feasible)
}
