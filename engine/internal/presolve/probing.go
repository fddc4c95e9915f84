package presolve

import (
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/lpworker"
)

const (
	// maxProbingWork is the number of terms that probing may look at, over all rounds.
	maxProbingWork = 10_000_000
	// maxVainProbes is how many columns in a row may be probed for nothing.
	maxVainProbes = 500
)

// probe sets each binary column to 0 and to 1, and propagates. What follows from
// both values holds anyway. It reports whether any solution may remain.
func (p *presolver) probe(ctx context.Context, bounds *domain.Domain) (feasible bool) {
	entries, vain := domain.Transpose(&p.Model), 0
	for column := range entries {
		if p.probingWork > maxProbingWork || vain > maxVainProbes || ctx.Err() != nil {
			break
		}
		if !bounds.Binary(column) {
			continue
		}
		mark, work := bounds.Mark(), bounds.Work()
		learnt, strengthened := p.probeColumn(bounds, column, entries[column])
		if !bounds.Apply(learnt...) {
			return false
		}
		p.probingWork += bounds.Work() - work
		if vain++; strengthened || bounds.Mark() > mark {
			vain = 0
		}
	}
	return true
}

// probeColumn returns the changes that hold for either value of the column.
func (p *presolver) probeColumn(bounds *domain.Domain, column int, entries []domain.Entry) (learnt []domain.Change, strengthened bool) {
	fixings, mark := [2]domain.Change{domain.AtMost(column, 0), domain.AtLeast(column, 1)}, bounds.Mark()
	for value, fixing := range fixings {
		if !bounds.Apply(fixing) {
			bounds.Undo(mark)
			return []domain.Change{fixings[1-value]}, strengthened
		}
		for _, entry := range entries {
			if !p.settings.KeepRows && p.closeSlack(&p.Model.Rows[entry.Row], column, bounds) {
				strengthened = true
			}
		}
		if value == 0 {
			learnt = bounds.Since(mark)
		}
		for k, c := range learnt { // the looser of the two bounds
			if other := bounds.Bound(c); c.Upper == (other > c.Value) {
				learnt[k].Value = other
			}
		}
		bounds.Undo(mark)
	}
	return learnt, strengthened
}

// closeSlack changes the coefficient of a probed column so that a row which its
// present value leaves slack becomes tight, and stays the same for the other
// value. The bounds go on propagating the row as it was, which has the same
// solutions.
func (p *presolver) closeSlack(row *lpworker.Row, column int, bounds *domain.Domain) bool {
	sign, limit, ok := oneSide(row)
	if !ok {
		return false
	}
	p.probingWork += len(row.Terms)
	k, found := slices.BinarySearchFunc(row.Terms, column, func(t lpworker.Term, column int) int { return t.Column - column })
	if !found {
		return false
	}
	a, value := sign*row.Terms[k].Value, bounds.Lower[column]
	rest := safe.Most(row.Terms[:k], sign, bounds.Lower, bounds.Upper).PlusSum(safe.Most(row.Terms[k+1:], sign, bounds.Lower, bounds.Upper), 1)
	tolerance, _ := safe.Allowances(row.Terms)
	if slack := -rest.Plus(a, value).Plus(limit, -1).Up(); !(slack > max(safe.MinStrengthening*math.Abs(a), 100*tolerance)) {
		return false
	}
	if value == 1 {
		a = safe.Of(limit).PlusSum(rest, -1).Down()
	} else {
		a, limit = safe.Of(a).Plus(rest.Up(), 1).Plus(limit, -1).Down(), rest.Up()
	}
	terms := slices.Clone(row.Terms)
	if terms[k].Value = sign * a; a == 0 {
		terms = slices.Delete(terms, k, k+1)
	}
	p.rewrite(row, terms, sign, limit)
	return true
}
