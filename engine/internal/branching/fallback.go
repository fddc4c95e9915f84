package branching

import (
	"context"
	"errors"
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/judge"
	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/engine/internal/relax"
	"github.com/sdstpar/sdstpar/lpworker"
)

const (
	// farDepth is the depth from which a column without a bound is split far from
	// its value, and farMargin the least distance of such a split.
	farDepth, farMargin = 10, 8
	// farBound is the size from which a bound is as good as none.
	farBound = 1e5
	// leafSlack is how many times [program.Program.LeastGain] a leaf's solution may
	// lie above its bound.
	leafSlack = 100
)

var errUndecided = errors.New("numerical trouble: with all integer columns fixed, the LP gave neither a proven optimum nor a proof that there is no solution")

// chooseBlindly picks a column where none is fractional: the LP failed, or its
// point is integral only within the tolerance, or is worth less than the LP
// says. The column is -1 if all are fixed.
func (b *Brancher) chooseBlindly() Candidate {
	best, bestScore := Candidate{Column: -1}, -1.0
	for _, column := range b.lp.Program.Integers {
		if b.lp.Domain.Fixed(column) {
			continue
		}
		lower, upper := b.lp.Domain.Lower[column], b.lp.Domain.Upper[column]
		value := 0.0
		if b.lp.Result().X != nil {
			value = b.lp.Result().X[column]
		} else if program.Finite(upper - lower) {
			value = (lower + upper) / 2
		}
		value = min(max(value, lower), upper)
		nearest := math.Round(value)
		score := math.Abs(value - nearest)
		if nearest != lower {
			score += math.SmallestNonzeroFloat32 // forbidding what is in use moves the LP
		}
		if score > bestScore {
			best, bestScore = Candidate{Column: column, Value: nearest + 0.5, blind: true}, score
			if nearest == upper || (value < nearest && nearest > lower) {
				best.Value = nearest - 0.5
			}
		}
	}
	best.bounds = [2]float64{b.lp.Bound(), b.lp.Bound()}
	return best
}

// chooseFar keeps the search from sliding for ever along a column without a
// bound, where the bound of the tree does not stop it. It splits the column far
// from its value, which leaves a finite part, and a far one that waits its turn.
func (b *Brancher) chooseFar(candidate Candidate) Candidate {
	lower, upper := b.lp.Domain.Lower[candidate.Column], b.lp.Domain.Upper[candidate.Column]
	radius := 2*math.Ceil(math.Abs(candidate.Value)) + farMargin
	beyond := max(2*radius, farBound)
	if b.lp.Node().Depth < farDepth || max(upper, -lower) < beyond {
		return candidate
	}
	if rise := b.lp.Result().Objective - b.lp.Node().Origin.ParentObjective; program.Finite(b.lp.Cutoff()) && rise > b.lp.Program.Tolerance(b.lp.Result().Objective)/1000 {
		return candidate
	}
	far := Candidate{Column: candidate.Column, Value: radius + 0.5, bounds: [2]float64{b.lp.Bound(), b.lp.Bound()}, blind: true}
	if upper < beyond {
		far.Value, far.Gains[Down] = -far.Value, radius
	} else {
		far.Gains[Up] = radius
	}
	return far
}

// closeLeaf closes a node whose integer columns are all fixed, but whose LP
// bound is short of the cutoff.
func (b *Brancher) closeLeaf(ctx context.Context) error {
	point := make([]float64, b.lp.Domain.Columns())
	copy(point, b.lp.Result().X)
	for _, column := range b.lp.Program.Integers {
		point[column] = b.lp.Domain.Lower[column]
	}
	verdict, err := b.judge.Offer(ctx, point, judge.SolveAnew, "LP")
	if err != nil || verdict.Final {
		return err
	}
	solved := b.judge.Leaf()
	if err := b.lp.RaiseBound(b.lp.Program.RoundUp(solved.Bound), "the bound of a leaf"); err != nil || b.lp.Pruned() {
		return err
	}
	switch {
	case program.Finite(verdict.Value) && verdict.Value-solved.Bound <= max(b.lp.Program.Tolerance(verdict.Value), leafSlack*b.lp.Program.LeastGain):
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case solved.Status == lpworker.Unbounded:
		return relax.ErrUnbounded
	case solved.Missed >= 0:
		return b.judge.RoundingTrouble(solved.Missed)
	case solved.X != nil && solved.Exact:
		return errors.New("numerical trouble: rounding a solution to 16 digits changes its value by more than the tolerance, since large costs cancel: tighten the widest bounds")
	}
	return errUndecided
}
