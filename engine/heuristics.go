package engine

import (
	"context"
	"fmt"
	"math"
)

const (
	// A built-in heuristic may take leastShare of the nodes' pivots, and up to
	// earnedShare more as far as its calls succeed.
	leastShare, earnedShare = 0.015, 0.3
	// divePivots and neighbourhoodPivots are what one call may take at first.
	divePivots, neighbourhoodPivots = 1000, 1500
	// diveSetbacks is how many dead ends a dive may back out of.
	diveSetbacks = 5
	// minAgreement is the share of the integer columns that a neighbourhood fixes.
	minAgreement = 0.5
)

// account is the record of one of a worker's built-in heuristics.
type account struct {
	pivots, calls, successes int64
}

// latecomer is the account of a worker that starts after the root. It must earn
// its first call, or each new worker would repeat the root's.
func latecomer(pivots int64) account { return account{pivots: pivots, calls: 4} }

func (a *account) due(solving int64) bool {
	share := leastShare + earnedShare*float64(a.successes+1)/float64(a.calls+1)
	return float64(a.pivots) <= share*float64(solving)
}

// runHeuristics runs those of the plug-ins.
func (w *worker) runHeuristics(ctx context.Context) error {
	if w.solver.settings.NoHeuristics || w.node.lp.X == nil {
		return nil
	}
	for _, heuristic := range w.plugins.Heuristics {
		w.node.caller = heuristic.Name()
		if err := heuristic.Search(ctx, &w.node); err != nil {
			return fmt.Errorf("heuristic %q: %w", heuristic.Name(), err)
		}
	}
	return nil
}

// searchBelow runs the built-in heuristics that are due. They leave the LP at
// another point.
func (w *worker) searchBelow(ctx context.Context) error {
	if w.solver.settings.NoHeuristics || w.node.lp.X == nil {
		return nil
	}
	if w.effort.dives.due(w.effort.solving) {
		return w.dive(ctx)
	}
	if w.effort.neighbourhoods.due(w.effort.solving) {
		best, _ := w.solver.incumbent.Best()
		return w.searchNeighbourhood(ctx, best, "RINS")
	}
	return nil
}

// searchRoot runs each built-in heuristic once, so that fixing and branching
// start with a cutoff. Plug-ins that know the problem do that better.
func (w *worker) searchRoot(ctx context.Context) (ran bool, err error) {
	if w.solver.settings.NoHeuristics || w.node.lp.X == nil || len(w.plugins.Heuristics) > 0 {
		return false, nil
	}
	err = w.dive(ctx)
	if err == nil && !w.settled() {
		err = w.searchNeighbourhood(ctx, w.x, "RENS")
	}
	if err == nil && !w.settled() {
		err = w.dive(ctx)
	}
	if best, _ := w.solver.incumbent.Best(); err == nil && !w.settled() {
		err = w.searchNeighbourhood(ctx, best, "RINS")
	}
	return true, err
}

// dive rounds one column after another, by each rule in turn.
func (w *worker) dive(ctx context.Context) error {
	rules := []roundingRule{byDistance, byCostPerRow, byPseudocost, byLocks}
	if best, _ := w.solver.incumbent.Best(); best != nil {
		rules[3] = towards(best)
	}
	d := descent{source: "diving", rule: rules[w.effort.dives.calls%int64(len(rules))], setbacks: diveSetbacks}
	return w.attempt(ctx, &w.effort.dives, divePivots+w.effort.solving/10, d)
}

// searchNeighbourhood fixes the integer columns on which the LP agrees with a
// guide, and searches what is left: RINS if the guide is the incumbent, and
// RENS if it is the LP's own point.
func (w *worker) searchNeighbourhood(ctx context.Context, guide []float64, source string) error {
	if guide == nil {
		return nil
	}
	fixings, share := w.agreeing(w.x, guide)
	if share < minAgreement {
		w.effort.neighbourhoods.pivots += solveOverhead
		return nil
	}
	d := descent{source: source, rule: likeBranching, setbacks: math.MaxInt}
	return w.attempt(ctx, &w.effort.neighbourhoods, neighbourhoodPivots+w.effort.solving/50, d, fixings...)
}

// attempt runs a descent for that many pivots, and books the outcome.
func (w *worker) attempt(ctx context.Context, a *account, pivots int64, d descent, fixings ...change) error {
	cutoff := w.task.Cutoff()
	d.spent, d.limit = &a.pivots, a.pivots+pivots
	err := w.descend(ctx, &d, fixings...)
	if a.calls++; w.task.Cutoff() < cutoff {
		a.successes++
	}
	return err
}
