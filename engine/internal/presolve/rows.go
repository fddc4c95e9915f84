package presolve

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/lpworker"
)

// simplifyRows works on each row alone, and drops those that say nothing.
func (p *presolver) simplifyRows() {
	for index := range p.Model.Rows {
		row := &p.Model.Rows[index]
		p.removeFixed(row)
		p.roundSides(row)
		if len(row.Terms) == 1 {
			p.turnIntoBounds(row)
		}
		if p.Infeasible {
			return
		}
		p.relaxSides(row)
		p.strengthen(row)
	}
	p.dropFreeRows()
}

func isFree(row *lpworker.Row) bool { return math.IsInf(row.Lower, -1) && math.IsInf(row.Upper, 1) }

func free(row *lpworker.Row) { *row = lpworker.Row{Lower: math.Inf(-1), Upper: math.Inf(1)} }

func (p *presolver) dropFreeRows() {
	kept := 0
	for index, row := range p.Model.Rows {
		if !isFree(&row) {
			p.Model.Rows[kept], p.Origins[kept] = row, p.Origins[index]
			kept++
		}
	}
	p.Model.Rows, p.Origins = p.Model.Rows[:kept], p.Origins[:kept]
}

func (p *presolver) removeFixed(row *lpworker.Row) {
	isFixed := func(t lpworker.Term) bool { return p.Model.Lower[t.Column] == p.Model.Upper[t.Column] }
	if !slices.ContainsFunc(row.Terms, isFixed) {
		return
	}
	constant := 0.0
	for _, term := range row.Terms {
		if isFixed(term) {
			constant += term.Value * p.Model.Lower[term.Column]
		}
	}
	row.Terms = slices.DeleteFunc(slices.Clone(row.Terms), isFixed)
	row.Lower, row.Upper = row.Lower-constant, row.Upper-constant
}

// roundSides rounds the sides of a row of integers to multiples of the
// coefficients' greatest common divisor.
func (p *presolver) roundSides(row *lpworker.Row) {
	divisor := 0.0
	for _, term := range row.Terms {
		if !p.integer[term.Column] || term.Value != math.Trunc(term.Value) {
			return
		}
		for rest := math.Abs(term.Value); rest != 0 && divisor != 1; {
			divisor, rest = rest, math.Mod(divisor, rest)
		}
	}
	if divisor == 0 {
		return
	}
	row.Lower = divisor * math.Ceil((row.Lower-domain.FeasibilityTolerance)/divisor)
	row.Upper = divisor * math.Floor((row.Upper+domain.FeasibilityTolerance)/divisor)
	p.Infeasible = p.Infeasible || row.Lower > row.Upper
}

// turnIntoBounds replaces a row of one term. One with a large coefficient on a
// continuous column stays, since the bound's tolerance would be too wide for it.
func (p *presolver) turnIntoBounds(row *lpworker.Row) {
	const small, large = 1e-3, 1e3
	column, a := row.Terms[0].Column, row.Terms[0].Value
	lower, upper := min(row.Lower/a, row.Upper/a), max(row.Lower/a, row.Upper/a)
	if p.integer[column] {
		margin := min(domain.FeasibilityTolerance/math.Abs(a), 0.1)
		lower, upper = math.Ceil(lower-margin), math.Floor(upper+margin)
	} else if math.Abs(a) < small || math.Abs(a) > large {
		return
	}
	p.tighten(domain.AtLeast(column, lower))
	p.tighten(domain.AtMost(column, upper))
	free(row)
}

// relaxSides removes the sides that the columns' bounds imply. An equation that
// still says something stays whole, which suits the LP and the cuts better.
func (p *presolver) relaxSides(row *lpworker.Row) {
	implied := func(sign, limit float64) bool {
		most, _ := domain.Most(row.Terms, sign, p.Model.Lower, p.Model.Upper)
		return most <= limit+domain.FeasibilityTolerance/1000
	}
	lowerImplied, upperImplied := implied(-1, -row.Lower), implied(1, row.Upper)
	switch {
	case lowerImplied && upperImplied:
		free(row)
	case len(row.Terms) == 0:
		p.Infeasible = max(row.Lower, -row.Upper) > domain.FeasibilityTolerance
		free(row)
	case row.Lower == row.Upper:
	case lowerImplied:
		row.Lower = math.Inf(-1)
	case upperImplied:
		row.Upper = math.Inf(1)
	}
}

// oneSide returns a row as sign × (sum of the terms) ≤ limit, if it has one side.
func oneSide(row *lpworker.Row) (sign, limit float64, ok bool) {
	if math.IsInf(row.Lower, -1) {
		return 1, row.Upper, !isFree(row)
	}
	return -1, -row.Lower, math.IsInf(row.Upper, 1)
}

// strengthen shrinks each coefficient that is so large that one step of its
// column away from the bound leaves the row slack.
func (p *presolver) strengthen(row *lpworker.Row) {
	sign, limit, ok := oneSide(row)
	if !ok {
		return
	}
	most, size := domain.Most(row.Terms, sign, p.Model.Lower, p.Model.Upper)
	excess := withMargin(most-limit, size+math.Abs(limit))
	if !(excess > 100*domain.FeasibilityTolerance) {
		return
	}
	cloned := false
	for k, term := range row.Terms {
		cut := math.Abs(term.Value) - excess
		if !p.integer[term.Column] || !(cut > minStrengthening*math.Abs(term.Value)) {
			continue
		}
		if !cloned {
			row.Terms, cloned = slices.Clone(row.Terms), true
		}
		bound := p.Model.Upper[term.Column]
		if sign*term.Value < 0 {
			bound = p.Model.Lower[term.Column]
		}
		p.shift(row, k, -math.Copysign(cut, term.Value), bound)
	}
}

// minStrengthening is the share by which a coefficient must change to be worth it.
const minStrengthening = 1e-3

// withMargin raises a sum by its rounding error, unless it is whole and so most
// likely exact.
func withMargin(sum, size float64) float64 {
	if sum == math.Trunc(sum) && size < 1<<50 {
		return sum
	}
	return sum + roundingError*size
}

// shift adds delta to a row's k-th coefficient, and moves the sides so that the
// row stays the same where that column has the given value.
func (p *presolver) shift(row *lpworker.Row, k int, delta, value float64) {
	row.Terms[k].Value += delta
	row.Lower, row.Upper = row.Lower+delta*value, row.Upper+delta*value
	p.changed = true
}
