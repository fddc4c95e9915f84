package primal

import (
	"context"
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/branching"
	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/judge"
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
	// backtracks is how many more dead ends it may back out of.
	backtracks int
}

// descend applies the changes, searches below them and takes them back.
func (h *Heuristics) descend(ctx context.Context, d *descent, changes ...domain.Change) error {
	if *d.spent >= d.limit || d.backtracks < 0 || ctx.Err() != nil {
		return nil
	}
	defer h.lp.Domain.Undo(h.lp.Domain.Mark())
	*d.spent++
	for feasible := h.lp.Domain.Apply(changes...); feasible && *d.spent < d.limit; {
		result, err := h.lp.Try(ctx, lpworker.Request{}, d.spent)
		if err != nil {
			return err
		}
		if result.X == nil {
			break
		}
		if candidates := h.costs.Candidates(h.lp, result.X); len(candidates) > 0 {
			return h.descendFrom(ctx, d, result, candidates)
		}
		if feasible, err = h.separation.Enforce(ctx, result.X, d.source); err != nil {
			return err
		}
	}
	d.backtracks--
	return nil
}

// descendFrom tries both sides of the candidate that the rule likes best.
func (h *Heuristics) descendFrom(ctx context.Context, d *descent, result lpworker.Result, candidates []branching.Candidate) error {
	if err := h.roundFreely(ctx, result, candidates); err != nil {
		return err
	}
	best, bestSide, least := candidates[0], branching.Up, math.Inf(1)
	for k := range candidates {
		for _, side := range [2]int{branching.Up, branching.Down} {
			if rating := d.rule(h.lp.Program, &candidates[k], side); rating < least {
				best, bestSide, least = candidates[k], side, rating
			}
		}
	}
	for _, side := range [2]int{bestSide, 1 - bestSide} {
		if result.Bound >= h.lp.LPCutoff() {
			break
		}
		if err := h.descend(ctx, d, best.Change(side)); err != nil {
			return err
		}
	}
	return nil
}

// roundFreely offers the LP's point rounded, if each fractional column has a
// side on which no row can be violated.
func (h *Heuristics) roundFreely(ctx context.Context, result lpworker.Result, candidates []branching.Candidate) error {
	locks := h.lp.Program.Locks()
	for _, candidate := range candidates {
		if l := locks[candidate.Column]; l.Down > 0 && l.Up > 0 {
			return nil
		}
	}
	x := append([]float64(nil), result.X...)
	for _, candidate := range candidates {
		x[candidate.Column] = math.Ceil(candidate.Value)
		if l := locks[candidate.Column]; l.Down == 0 && (l.Up > 0 || h.lp.Program.Costs[candidate.Column] > 0) {
			x[candidate.Column] = math.Floor(candidate.Value)
		}
	}
	if h.lp.Program.RoughValue(x) >= h.lp.Cutoff() {
		return nil
	}
	_, err := h.judge.Offer(ctx, x, judge.MendIfNeeded, "rounding")
	return err
}
