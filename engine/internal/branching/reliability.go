package branching

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/judge"
	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/engine/internal/relax"
	"github.com/sdstpar/sdstpar/engine/internal/tree"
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

// chooseColumn is reliability branching: it trusts pseudocosts that have been
// observed often, and probes the other columns with a few pivots. The column is
// -1 if none is fractional. If a probe fixes a column, the node's LP must be
// solved again.
func (b *Brancher) chooseColumn(ctx context.Context) (best Candidate, again bool, err error) {
	best.Column = -1
	if b.lp.Result().X == nil {
		return best, false, nil
	}
	candidates := b.costs.Candidates(b.lp, b.lp.Result().X)
	bestFirst := func(c, d Candidate) int { return cmp.Compare(d.Score(), c.Score()) }
	slices.SortStableFunc(candidates, bestFirst)
	if len(candidates) > 0 && !b.mayRepeat() {
		return candidates[0], false, nil
	}
	if again, err = b.penalise(candidates); again || err != nil {
		return best, again, err
	}
	slices.SortStableFunc(candidates, bestFirst)
	b.lp.Trim(relax.IdleSolves)
	failures := 0
	for _, candidate := range candidates {
		affordable := float64(b.probeCost) < probeAllowance+probeShare*float64(b.lp.Pivots())
		if !candidate.reliable && affordable && len(candidates) > 1 {
			if again, err = b.probe(ctx, &candidate); err != nil || again || b.lp.Pruned() {
				return best, again, err
			}
		}
		if failures++; best.Column < 0 || candidate.Score() > best.Score() {
			best, failures = candidate, 0
		}
		if failures >= lookahead {
			break
		}
	}
	return best, false, nil
}

// probe is strong branching: it tries both sides of a candidate, and reports
// whether it fixed the column because one of them is of no interest.
func (b *Brancher) probe(ctx context.Context, candidate *Candidate) (fixed bool, err error) {
	for _, side := range []int{Up, Down} {
		c, mark := candidate.Change(side), b.lp.Domain.Mark()
		result := lpworker.Result{Bound: math.Inf(1), Objective: math.Inf(1)}
		if b.lp.Domain.Apply(c) {
			result, err = b.lp.Try(ctx, lpworker.Request{Pivots: probePivots}, &b.probeCost)
		}
		if err == nil && result.X != nil && b.lp.Program.Integral(result.X) {
			_, err = b.judge.Offer(ctx, result.X, judge.MendIfNeeded, "probing")
		}
		implied := b.lp.Domain.Mark() - mark
		candidate.implied[side] = float64(implied)
		b.lp.Domain.Undo(mark)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return false, err
		}
		from := tree.Origin{Column: c.Index, Distance: float32(c.Value - candidate.Value), ParentObjective: b.lp.Result().Objective}
		b.costs.record(from, result.Objective, implied)
		candidate.Gains[side] = max(0, result.Objective-b.lp.Result().Objective)
		if result.Status == lpworker.SeemsInfeasible {
			candidate.Gains[side] = min(b.lp.Gap(), program.Infinity)
		}
		if candidate.bounds[side] = max(b.lp.Bound(), b.lp.Program.RoundUp(result.Bound)); candidate.bounds[side] >= b.lp.Cutoff() {
			return true, b.lp.Fix("strong branching", candidate.Change(1-side))
		}
	}
	return false, b.lp.RaiseBound(min(candidate.bounds[Down], candidate.bounds[Up]), "strong branching")
}
