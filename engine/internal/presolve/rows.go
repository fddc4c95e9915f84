package presolve

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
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

// removeFixed moves the fixed columns into the sides, unless rounding would turn
// an equation into a range.
func (p *presolver) removeFixed(row *lpworker.Row) {
	isFixed := func(t lpworker.Term) bool { return p.Model.Lower[t.Column] == p.Model.Upper[t.Column] }
	var constant safe.Sum
	fixed := 0
	for _, term := range row.Terms {
		if isFixed(term) {
			constant, fixed = constant.Plus(term.Value, p.Model.Lower[term.Column]), fixed+1
		}
	}
	if fixed == len(row.Terms) {
		_, strain := safe.Allowances(row.Terms)
		p.Infeasible = p.Infeasible || safe.Miss(row, p.Model.Lower).Down() > strain
		free(row)
	}
	if fixed == 0 || isFree(row) {
		return
	}
	if constant != (safe.Sum{}) {
		lower, upper := safe.Of(row.Lower).PlusSum(constant, -1).Down(), safe.Of(row.Upper).PlusSum(constant, -1).Up()
		if row.Lower == row.Upper && lower != upper {
			isFixed = func(t lpworker.Term) bool { return p.Model.Lower[t.Column] == 0 && p.Model.Upper[t.Column] == 0 }
		} else {
			row.Lower, row.Upper = lower, upper
		}
	}
	row.Terms = slices.DeleteFunc(slices.Clone(row.Terms), isFixed)
}

// roundSides rounds the sides of a row of integers to multiples of the
// coefficients' greatest common divisor.
func (p *presolver) roundSides(row *lpworker.Row) {
	const exactBelow = 1 << 52
	divisor := 0.0
	for _, term := range row.Terms {
		if !p.integer[term.Column] || term.Value != math.Trunc(term.Value) || math.Abs(term.Value) > exactBelow {
			return
		}
		for rest := math.Abs(term.Value); rest != 0 && divisor != 1; {
			divisor, rest = rest, math.Mod(divisor, rest)
		}
	}
	if divisor == 0 {
		return
	}
	if math.Abs(row.Lower)+divisor < exactBelow {
		row.Lower = divisor * math.Ceil((row.Lower-domain.FeasibilityTolerance)/divisor)
	}
	if math.Abs(row.Upper)+divisor < exactBelow {
		row.Upper = divisor * math.Floor((row.Upper+domain.FeasibilityTolerance)/divisor)
	}
	p.Infeasible = p.Infeasible || row.Lower > row.Upper
}

// turnIntoBounds replaces a row of one term. One with a large coefficient on a
// continuous column stays, since the bound's tolerance would be too wide for it.
func (p *presolver) turnIntoBounds(row *lpworker.Row) {
	const small, large, infinity = 1e-3, 1e3, 1e19
	column, a := row.Terms[0].Column, row.Terms[0].Value
	lower, upper := min(row.Lower/a, row.Upper/a), max(row.Lower/a, row.Upper/a)
	if math.Abs(a) != 1 {
		one, other := safe.Of(row.Lower).Over(a), safe.Of(row.Upper).Over(a)
		lower, upper = min(one.Down(), other.Down()), max(one.Up(), other.Up())
	}
	if p.integer[column] {
		margin := domain.FeasibilityTolerance / max(1, math.Abs(a))
		lower, upper = math.Ceil(lower-margin), math.Floor(upper+margin)
	} else if math.Abs(a) < small || math.Abs(a) > large {
		return
	}
	if !(lower < infinity && upper > -infinity) {
		return
	}
	p.tighten(domain.AtLeast(column, lower))
	p.tighten(domain.AtMost(column, upper))
	free(row)
}

// relaxSides removes the sides that the columns' bounds imply. An equation that
// still says something stays whole, which suits the LP and the cuts better.
func (p *presolver) relaxSides(row *lpworker.Row) {
	_, strain := safe.Allowances(row.Terms)
	lowerImplied, upperImplied := p.implied(row, -1, -row.Lower, strain/1000), p.implied(row, 1, row.Upper, strain/1000)
	switch {
	case lowerImplied && upperImplied:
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

// rewrite gives a row of one side new terms and a new limit; see [oneSide].
func (p *presolver) rewrite(row *lpworker.Row, terms []lpworker.Term, sign, limit float64) {
	if row.Terms, p.changed = terms, true; sign > 0 {
		row.Upper = limit + 0
	} else {
		row.Lower = 0 - limit
	}
}

func (p *presolver) strengthen(row *lpworker.Row) {
	if sign, limit, ok := oneSide(row); ok {
		if terms, limit := safe.Strengthen(row.Terms, sign, limit, p.integer, p.Model.Lower, p.Model.Upper); terms != nil {
			p.rewrite(row, terms, sign, limit)
		}
	}
}
