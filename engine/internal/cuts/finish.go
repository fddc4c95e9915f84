package cuts

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/lpworker"
)

const (
	// sparseTerms is how many terms a cut may have however small the problem.
	sparseTerms = 100
	// maxSpread is the largest ratio between the coefficients of a cut.
	maxSpread = 1e6
	// safety is the relative margin that a cut gets for the rounding errors of
	// its derivation.
	safety = 1e-11
)

// keep tidies the cut "scratch ≤ limit", and adds it to those found if it is
// safe, sparse enough and still violated. It reports whether it did.
func (g *Generator) keep(limit float64) bool {
	cut, largest := &g.scratch, 0.0
	for _, column := range cut.support {
		if g.lower[column] < g.upper[column] {
			largest = max(largest, math.Abs(cut.values[column]))
		}
	}
	terms := make([]lpworker.Term, 0, len(cut.support))
	size := math.Abs(limit)
	for _, column := range cut.support {
		a, least := cut.values[column], g.lower[column]
		if a < 0 {
			least = g.upper[column]
		}
		size += cut.sizes[column] * math.Abs(g.x[column])
		switch {
		case math.Abs(a)*maxSpread > largest && g.lower[column] < g.upper[column]:
			terms = append(terms, lpworker.Term{Column: column, Value: a})
		case a != 0 && !(math.IsInf(least, 0) && cut.noise(column)):
			limit -= a * least
		}
	}
	if len(terms) == 0 || len(terms) > g.maxTerms() || !(math.Abs(limit) < 1e9*largest) {
		return false
	}
	row := lpworker.Row{Terms: terms, Lower: math.Inf(-1), Upper: limit + safety*size}
	g.strengthen(&row)
	g.normalise(&row)
	if !(Efficacy(&row, g.x) > minEfficacy) {
		return false
	}
	slices.SortFunc(terms, func(a, b lpworker.Term) int { return a.Column - b.Column })
	g.found = append(g.found, row)
	return true
}

// maxTerms keeps out cuts so dense that they slow the LP more than they help.
func (g *Generator) maxTerms() int { return sparseTerms + min(len(g.x)/4, 900) }

// strengthen shrinks the coefficients of integer columns to the most by which
// the cut can be violated.
func (g *Generator) strengthen(row *lpworker.Row) {
	most, size := domain.Most(row.Terms, 1, g.lower, g.upper)
	excess := most - row.Upper + sumError*size
	for k, term := range row.Terms {
		if cut := math.Abs(term.Value) - excess; g.integer[term.Column] && excess > tolerance && cut > 1e-3*excess {
			row.Terms[k].Value = math.Copysign(excess, term.Value)
			if term.Value > 0 {
				row.Upper -= cut * g.upper[term.Column]
			} else {
				row.Upper += cut * g.lower[term.Column]
			}
		}
	}
}

// normalise makes a cut on integer columns whole if dividing by its smallest
// coefficient does that, and otherwise scales it exactly to coefficients near 1.
func (g *Generator) normalise(row *lpworker.Row) {
	smallest, largest := math.Inf(1), 0.0
	for _, term := range row.Terms {
		smallest, largest = min(smallest, math.Abs(term.Value)), max(largest, math.Abs(term.Value))
	}
	drift := 0.0 // how far rounding the coefficients can move the sum
	for _, term := range row.Terms {
		if !g.integer[term.Column] {
			drift = math.Inf(1)
		} else if off := math.Abs(term.Value/smallest - math.Round(term.Value/smallest)); off > 0 {
			drift += off * max(math.Abs(g.lower[term.Column]), math.Abs(g.upper[term.Column]))
		}
	}
	if drift < tolerance && largest < 1000*smallest {
		for k, term := range row.Terms {
			row.Terms[k].Value = math.Round(term.Value / smallest)
		}
		row.Upper = math.Floor(row.Upper/smallest + 10*tolerance)
		return
	}
	scale := math.Ldexp(1, -math.Ilogb(largest))
	for k := range row.Terms {
		row.Terms[k].Value *= scale
	}
	row.Upper *= scale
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
