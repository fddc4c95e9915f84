package engine

import (
	"context"
	"math"

	"github.com/sdstpar/sdstpar/lpworker"
)

// diveEffort is the share of the nodes' pivots that dives may take.
const diveEffort = 0.05

// dive looks for a solution below the node: it rounds one column after another,
// solving the LP each time, and may take back its latest rounding.
func (w *worker) dive(ctx context.Context) error {
	if w.solver.settings.NoHeuristics || w.node.lp.X == nil || float64(w.effort.dives) > diveEffort*float64(w.effort.solving) {
		return nil
	}
	defer w.domain.Undo(w.domain.Mark())
	limit := w.effort.dives + 1000 + w.effort.solving/10
	for x := w.x; x != nil && w.effort.dives < limit && ctx.Err() == nil; {
		choices := w.fractional(x)
		if len(choices) == 0 {
			if !w.integral(x) {
				return nil
			}
			added, err := w.offerLP(ctx, x, "diving")
			if err != nil || !added {
				return err
			}
			if x, err = w.diveInto(ctx); err != nil {
				return err
			}
			continue
		}
		choice, side := nearestRounding(choices)
		var err error
		if x, err = w.diveInto(ctx, choice.change(side)); x == nil && err == nil {
			x, err = w.diveInto(ctx, choice.change(1-side))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// diveInto applies the changes and returns the LP's solution. If there is none
// below the cutoff, it takes them back and returns nil.
func (w *worker) diveInto(ctx context.Context, changes ...change) (x []float64, err error) {
	mark := w.domain.Mark()
	w.effort.dives++
	if w.domain.Apply(changes...) {
		var result lpworker.Result
		result, err = w.solveLP(ctx, lpworker.Request{}, &w.effort.dives)
		x = result.X
	}
	if x == nil {
		w.domain.Undo(mark)
	}
	return x, err
}

// nearestRounding picks the column with the least way to go, favouring the way
// up, which settles more.
func nearestRounding(choices []columnChoice) (best columnChoice, bestSide int) {
	least := math.Inf(1)
	for _, choice := range choices {
		fraction := choice.value - math.Floor(choice.value)
		for side, distance := range [2]float64{down: 0.3 + fraction, up: 1 - fraction} {
			if distance < least {
				best, bestSide, least = choice, side, distance
			}
		}
	}
	return best, bestSide
}
