package cuts

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/lpworker"
)

const (
	// sparseTerms is how many terms a cut may have however small the problem.
	sparseTerms = 100
	// maxSpread is the largest ratio between the coefficients of a cut.
	maxSpread = 1e6
)

// keep tidies the cut "scratch ≤ limit", and adds it to those found if it is
// safe, sparse enough and still violated. It reports whether it did.
func (g *Generator) keep(limit safe.Sum) bool {
	cut, largest := &g.scratch, 0.0
	for _, column := range cut.support {
		if g.lower[column] < g.upper[column] {
			largest = max(largest, math.Abs(cut.values[column].Value))
		}
	}
	terms := make([]lpworker.Term, 0, len(cut.support))
	for _, column := range cut.support {
		a, lower, upper := cut.values[column], g.lower[column], g.upper[column]
		value := coefficient(a, largest/maxSpread, lower, upper)
		if limit = limit.PlusSum(safe.Replace(a, value, lower, upper), 1); value != 0 {
			terms = append(terms, lpworker.Term{Column: column, Value: value})
		}
	}
	row := lpworker.Row{Terms: terms, Lower: math.Inf(-1), Upper: limit.Up()}
	if len(terms) == 0 || len(terms) > g.maxTerms() || !(math.Abs(row.Upper) < 1e9*largest) {
		return false
	}
	if stronger, upper := safe.Strengthen(terms, 1, row.Upper, g.integer, g.lower, g.upper); stronger != nil {
		row.Terms, row.Upper = stronger, upper
	}
	g.normalise(&row)
	if !(Efficacy(&row, g.x) > minEfficacy) {
		return false
	}
	slices.SortFunc(row.Terms, func(a, b lpworker.Term) int { return a.Column - b.Column })
	g.found = append(g.found, row)
	return true
}

// maxTerms keeps out cuts so dense that they slow the LP more than they help.
func (g *Generator) maxTerms() int { return sparseTerms + min(len(g.x)/4, 900) }

// coefficient returns the number that stands for a in a cut. One below the least
// size is left out or, if its column lacks the bound for that, raised to that size.
func coefficient(a safe.Sum, least, lower, upper float64) float64 {
	switch {
	case lower == upper:
		return 0
	case math.Abs(a.Value) > least:
		return safe.Settle(a, lower, upper)
	case !math.IsInf(safe.Replace(a, 0, lower, upper).Value, 1):
		return 0
	case math.IsInf(upper, 1):
		return min(-least, a.Down())
	}
	return max(least, a.Up())
}

// normalise makes a cut on integer columns whole if dividing by its smallest
// coefficient does that, and otherwise scales it exactly to coefficients near 1.
func (g *Generator) normalise(row *lpworker.Row) {
	smallest, largest := math.Inf(1), 0.0
	for _, term := range row.Terms {
		smallest, largest = min(smallest, math.Abs(term.Value)), max(largest, math.Abs(term.Value))
	}
	if g.divideWhole(row, largest) || largest < 1000*smallest && g.makeWhole(row, smallest) {
		return
	}
	scale := math.Ldexp(1, -math.Ilogb(largest))
	for k := range row.Terms {
		row.Terms[k].Value *= scale
	}
	row.Upper *= scale
}

// makeWhole divides a cut by the unit and rounds it, and reports whether that was
// possible at no noticeable loss.
func (g *Generator) makeWhole(row *lpworker.Row, unit float64) bool {
	limit := safe.Of(row.Upper).Over(unit)
	for _, term := range row.Terms {
		a, lower, upper := safe.Of(term.Value).Over(unit), g.lower[term.Column], g.upper[term.Column]
		if math.Abs(term.Value) == unit {
			a.Err = 0
		}
		off := math.Abs(a.Value - math.Round(a.Value))
		if !g.integer[term.Column] || off > 0 && off*max(1, math.Abs(lower), math.Abs(upper)) > tolerance {
			return false
		}
		limit = limit.PlusSum(safe.Replace(a, math.Round(a.Value), lower, upper), 1)
	}
	if !(limit.Up() < row.Upper/unit+100*tolerance) {
		return false
	}
	for k, term := range row.Terms {
		row.Terms[k].Value = math.Round(term.Value / unit)
	}
	row.Upper = math.Floor(limit.Up() + 10*tolerance)
	return true
}

// Efficacy returns the distance by which x violates the row.
func Efficacy(row *lpworker.Row, x []float64) float64 { return row.Violation(x) / norm(row.Terms) }

func norm(terms []lpworker.Term) float64 {
	squares := 0.0
	for _, term := range terms {
		squares += term.Value * term.Value
	}
	return math.Sqrt(squares)
}
