package mipfile

import (
	"errors"
	"math"
	"strings"

	"github.com/sdstpar/sdstpar/engine"
)

// limit reads a signed number or infinity, and reports whether there is one.
func (c *lpCursor) limit() (value number, ok bool, err error) {
	sign, _ := c.signs()
	if c.token.kind != lpNumber && !c.token.isInfinity() {
		return number{}, false, nil
	}
	if value, err = parseLimit(c.token.text); err == nil {
		c.advance()
	}
	return value.times(sign), err == nil, err
}

// lpLimits are the sides of a row or the bounds of a column, as far as given.
type lpLimits struct {
	lower, upper *number
}

// set records "expression comparison value", or its mirror image if leading.
func (l *lpLimits) set(comparison string, value number, leading bool) error {
	isLower, isUpper := comparison != "<", comparison != ">"
	if leading {
		isLower, isUpper = isUpper, isLower
	}
	if (isLower && l.lower != nil) || (isUpper && l.upper != nil) {
		return errors.New("the two comparisons must point the same way")
	}
	if isLower {
		l.lower = &value
	}
	if isUpper {
		l.upper = &value
	}
	return nil
}

// compared reads what middle reads, with a limit before it, after it or both.
// A number and a comparison at the start are a limit if leads, which looks at
// what follows them, agrees.
func (r *lpReader) compared(leads func(rest lpCursor) bool, middle func() error) (limits lpLimits, err error) {
	rest := r.lpCursor
	if value, ok, _ := rest.limit(); ok {
		if comparison, ok := rest.take(lpCompare); ok && leads(rest) {
			r.lpCursor, err = rest, limits.set(comparison, value, true)
		}
	}
	if err == nil {
		err = middle()
	}
	if err != nil {
		return limits, err
	}
	comparison, ok := r.take(lpCompare)
	if !ok {
		if limits == (lpLimits{}) {
			err = r.expected("a sign or a comparison")
		}
		return limits, err
	}
	value, ok, err := r.limit()
	if ok {
		err = limits.set(comparison, value, false)
	} else if err == nil {
		err = r.expected("a number")
	}
	return limits, err
}

// hasTerms reports whether more than a lone number is left of the line. If not,
// the number is the right side of a row without terms.
func hasTerms(rest lpCursor) bool {
	_, ok, _ := rest.limit()
	return !ok || !rest.token.first
}

func (r *lpReader) row() error {
	name, _ := r.take(lpLabel)
	row := engine.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
	var constant total
	limits, err := r.compared(hasTerms, func() (err error) {
		row.Terms, constant, err = r.sum()
		return err
	})
	if err != nil {
		return err
	}
	// Terms on the right side would otherwise pass for the start of the next row.
	if !r.token.first && r.token.kind != lpLabel {
		return r.expected("the row to end after its right side")
	}
	if limits.lower != nil {
		row.Lower = constant.subtractedFrom(*limits.lower)
	}
	if limits.upper != nil {
		row.Upper = constant.subtractedFrom(*limits.upper)
	}
	r.problem.AddRow(strings.Clone(name), row)
	return nil
}

func (r *lpReader) bound() error {
	if r.token.kind == lpName && strings.EqualFold(r.following().text, "free") {
		return r.free()
	}
	var index int
	line, startsWithName := r.token.line, r.token.kind == lpName
	// In "inf <= 5", inf is a column.
	leads := func(rest lpCursor) bool {
		return !startsWithName || (rest.token.kind == lpName && !rest.token.isInfinity())
	}
	limits, err := r.compared(leads, func() (err error) {
		if index, err = r.column(); err == nil && r.token.kind == lpSign && !r.token.first && !r.token.spaced {
			err = r.errJoinedName()
		}
		return err
	})
	if err != nil {
		return err
	}
	var change boundChange
	if limits.lower != nil {
		change.lower = &limits.lower.value
	} else if r.dialect.omitsMinusInfinity && !r.stated[index].lower {
		change.lower = new(math.Inf(-1))
		r.notices.addf(line, "column %.40q is unbounded below, as OR-Tools means an upper bound alone", r.problem.Columns[index].Name)
	}
	if limits.upper != nil {
		change.upper = &limits.upper.value
	}
	r.stated[index].apply(&r.problem.Columns[index], change, line, &r.notices)
	return nil
}

// free reads a bound of the form "x free".
func (r *lpReader) free() error {
	index, err := r.column()
	if err != nil {
		return err
	}
	change := boundChange{new(math.Inf(-1)), new(math.Inf(1))}
	if r.dialect.freesOnlyBelow && r.stated[index].upper {
		change.upper = nil
	}
	r.stated[index].apply(&r.problem.Columns[index], change, r.token.line, &r.notices)
	r.advance()
	return nil
}
