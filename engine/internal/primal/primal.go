// Package primal holds the built-in primal heuristics: simple rounding, diving,
// RINS (relaxation induced neighbourhood search) and RENS (relaxation enforced
// neighbourhood search). Each gets a share of the pivots that follows its success.
package primal

import (
	"context"
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/branching"
	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/judge"
	"github.com/sdstpar/sdstpar/engine/internal/relax"
	"github.com/sdstpar/sdstpar/engine/internal/separation"
)

const (
	// A heuristic may take leastShare of the nodes' pivots, and up to
	// earnedShare more as far as its calls succeed.
	leastShare, earnedShare = 0.015, 0.3
	// divePivots and neighbourhoodPivots are what one call may take at first.
	divePivots, neighbourhoodPivots = 1000, 1500
	// diveBacktracks is how many dead ends a dive may back out of.
	diveBacktracks = 5
	// minAgreement is the share of the integer columns that a neighbourhood fixes.
	minAgreement = 0.5
)

// account is the record of one of the heuristics.
type account struct {
	pivots, calls, successes int64
}

func (a *account) due(solving int64) bool {
	share := leastShare + earnedShare*float64(a.successes+1)/float64(a.calls+1)
	return float64(a.pivots) <= share*float64(solving)
}

// Heuristics search below the nodes of one worker's relaxation. They leave its LP
// at another point, and the node's bounds and result as they were.
type Heuristics struct {
	lp                    *relax.Relaxation
	judge                 *judge.Judge
	separation            *separation.Loop
	costs                 *branching.Pseudocosts
	incumbent             func() []float64
	dives, neighbourhoods account
}

// New returns the heuristics. The loop gives their LPs the lazy rows, and incumbent
// returns the best solution or nil.
func New(lp *relax.Relaxation, j *judge.Judge, loop *separation.Loop, costs *branching.Pseudocosts, incumbent func() []float64) *Heuristics {
	return &Heuristics{lp: lp, judge: j, separation: loop, costs: costs, incumbent: incumbent}
}

// Postpone is for a worker that starts after the root. Its heuristics must then
// earn their first calls, or each new worker would repeat the root's.
func (h *Heuristics) Postpone() {
	h.dives, h.neighbourhoods = account{pivots: divePivots, calls: 4}, account{pivots: neighbourhoodPivots, calls: 4}
}

// RunDue runs a heuristic if one is due. The node must have an LP solution.
func (h *Heuristics) RunDue(ctx context.Context) error {
	if h.dives.due(h.lp.Pivots()) {
		return h.dive(ctx)
	}
	if h.neighbourhoods.due(h.lp.Pivots()) {
		return h.searchNeighbourhood(ctx, h.incumbent(), "RINS")
	}
	return nil
}

// RunAll runs each heuristic, so that fixing and branching at the root start with
// a cutoff. The node must have an LP solution.
func (h *Heuristics) RunAll(ctx context.Context) error {
	err := h.dive(ctx)
	if err == nil && !h.lp.Pruned() {
		err = h.searchNeighbourhood(ctx, h.lp.Result().X, "RENS")
	}
	if err == nil && !h.lp.Pruned() {
		err = h.dive(ctx)
	}
	if err == nil && !h.lp.Pruned() {
		err = h.searchNeighbourhood(ctx, h.incumbent(), "RINS")
	}
	return err
}

// dive rounds one column after another, by each rule in turn.
func (h *Heuristics) dive(ctx context.Context) error {
	rules := []roundingRule{byDistance, byCostPerRow, byPseudocost, byLocks}
	if best := h.incumbent(); best != nil {
		rules[3] = towards(best)
	}
	d := descent{source: "diving", rule: rules[h.dives.calls%int64(len(rules))], backtracks: diveBacktracks}
	return h.attempt(ctx, &h.dives, divePivots+h.lp.Pivots()/10, d)
}

// searchNeighbourhood fixes the integer columns on which the LP agrees with a
// guide, and searches what is left: RINS if the guide is the incumbent, and
// RENS if it is the LP's own point.
func (h *Heuristics) searchNeighbourhood(ctx context.Context, guide []float64, source string) error {
	if guide == nil {
		return nil
	}
	fixings, share := h.agreeing(h.lp.Result().X, guide)
	if share < minAgreement {
		h.neighbourhoods.pivots += relax.SolveOverhead
		return nil
	}
	d := descent{source: source, rule: likeBranching, backtracks: math.MaxInt}
	return h.attempt(ctx, &h.neighbourhoods, neighbourhoodPivots+h.lp.Pivots()/50, d, fixings...)
}

// agreeing returns the fixings of the integer columns that have the same whole
// value in both points, and the share of the unfixed ones that they make up.
func (h *Heuristics) agreeing(x, other []float64) (fixings []domain.Change, share float64) {
	unfixed := 0
	for _, column := range h.lp.Program.Integers {
		if h.lp.Domain.Fixed(column) {
			continue
		}
		unfixed++
		if value := math.Round(other[column]); math.Abs(x[column]-value) <= domain.IntegerTolerance {
			if value >= h.lp.Domain.Lower[column] && value <= h.lp.Domain.Upper[column] {
				fixings = append(fixings, domain.AtLeast(column, value), domain.AtMost(column, value))
			}
		}
	}
	return fixings, float64(len(fixings)/2) / float64(max(1, unfixed))
}

// attempt runs a descent for that many pivots, and books the outcome.
func (h *Heuristics) attempt(ctx context.Context, a *account, pivots int64, d descent, fixings ...domain.Change) error {
	cutoff := h.lp.Cutoff()
	d.spent, d.limit = &a.pivots, a.pivots+pivots
	err := h.descend(ctx, &d, fixings...)
	if a.calls++; h.lp.Cutoff() < cutoff {
		a.successes++
	}
	return err
}
