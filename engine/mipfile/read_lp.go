package mipfile

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/sdstpar/sdstpar/engine"
)

type lpReader struct {
	problem  engine.Problem
	tokens   []lpToken
	next     int
	columns  map[string]int
	binaries []int
}

func parseLP(text string) (*engine.Problem, int, error) {
	r := &lpReader{tokens: lpTokens(text), columns: map[string]int{}}
	if err := r.model(); err != nil {
		return nil, r.peek().line, err
	}
	for _, token := range r.tokens {
		if token.kind == lpName {
			if err := checkLPName(token.text); err != nil {
				return nil, token.line, err
			}
		}
		// Such a column at the start of a line would silently have opened a section.
		if _, isColumn := r.columns[token.text]; isColumn && token.kind > lpMaximize && token.kind < lpEnd {
			return nil, token.line, fmt.Errorf("%q is both a column and the start of a section: rename the column", token.text)
		}
	}
	for _, index := range r.binaries {
		column := &r.problem.Columns[index]
		column.Lower, column.Upper = max(column.Lower, 0), min(column.Upper, 1)
	}
	return &r.problem, 0, nil
}

func (r *lpReader) peek() lpToken { return r.tokens[r.next] }

func (r *lpReader) take(kind lpKind) (text string, ok bool) {
	if r.peek().kind != kind {
		return "", false
	}
	r.next++
	return r.tokens[r.next-1].text, true
}

func (r *lpReader) expected(what string) error {
	switch token := r.peek(); {
	case token.kind == lpNothing:
		return fmt.Errorf("the file ends where %s should follow", what)
	case token.text == "[" || token.text == "^" || token.text == "*":
		return errUnsupported("quadratic terms")
	case token.text == "->":
		return errUnsupported("indicator constraints")
	default:
		return fmt.Errorf("expected %s, found %.40q", what, token.text)
	}
}

func (r *lpReader) model() error {
	if err := r.objective(); err != nil {
		return err
	}
	for r.peek().kind != lpEnd {
		section := r.peek()
		if section.kind <= lpMaximize || section.kind == lpNothing {
			return r.expected(`a sign, a section or "End"`)
		}
		for r.next++; r.peek().kind < lpMinimize; {
			if err := r.entry(section); err != nil {
				return err
			}
		}
	}
	if r.next++; r.peek().kind != lpNothing {
		return r.expected(`nothing after "End"`)
	}
	return nil
}

func (r *lpReader) objective() error {
	kind := r.peek().kind
	if kind != lpMinimize && kind != lpMaximize {
		return r.expected(`"Minimize" or "Maximize" at the start of an LP file`)
	}
	r.next++
	r.take(lpLabel)
	terms, constant, err := r.sum()
	for _, term := range terms {
		r.problem.Columns[term.Column].Cost += term.Value
	}
	r.problem.Maximize, r.problem.Offset = kind == lpMaximize, constant
	return err
}

func (r *lpReader) entry(section lpToken) error {
	switch section.kind {
	case lpRows:
		return r.row()
	case lpBounds:
		return r.bound()
	case lpUnsupported: // harmless while empty, as some writers leave them
		return errUnsupported(fmt.Sprintf("%q sections", section.text))
	}
	name, ok := r.take(lpName)
	if !ok {
		return r.expected("a column")
	}
	column := r.column(name)
	r.problem.Columns[column].Integer = true
	if section.kind == lpBinaries {
		r.binaries = append(r.binaries, column)
	}
	return nil
}

func (r *lpReader) column(name string) int {
	column, known := r.columns[name]
	if !known {
		column = r.problem.AddContinuous(strings.Clone(name), 0, math.Inf(1), 0)
		r.columns[name] = column
	}
	return column
}

// signs reads any number of signs.
func (r *lpReader) signs() (sign float64, found bool) {
	for sign = 1; ; found = true {
		text, ok := r.take(lpSign)
		if !ok {
			return sign, found
		}
		if text == "-" {
			sign = -sign
		}
	}
}

// sum reads terms and constants for as long as signs join them.
func (r *lpReader) sum() (terms []engine.Term, constant float64, err error) {
	for first := true; ; first = false {
		value, signed := r.signs()
		if !signed && !first {
			return terms, constant, nil
		}
		hasNumber := r.peek().kind == lpNumber
		if hasNumber {
			factor, err := parseCoefficient(r.peek().text)
			if err != nil {
				return nil, 0, err
			}
			value, r.next = value*factor, r.next+1
		}
		if name, ok := r.take(lpName); ok {
			terms = append(terms, engine.Times(value, r.column(name)))
		} else if hasNumber {
			constant += value
		} else if signed {
			return nil, 0, r.expected("a term")
		}
	}
}

// limit reads a signed number.
func (r *lpReader) limit() (float64, error) {
	sign, _ := r.signs()
	text, ok := r.take(lpNumber)
	if !ok {
		return 0, r.expected("a number")
	}
	value, err := parseLimit(text)
	return sign*value + 0, err
}

// lpLimits are the sides of a row or the bounds of a column, as far as given.
type lpLimits struct {
	lower, upper *float64
}

// set records "expression comparison value", or its mirror image if leading.
func (l *lpLimits) set(comparison string, value float64, leading bool) error {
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
func (r *lpReader) compared(middle func() error) (limits lpLimits, err error) {
	start := r.next
	value, err := r.limit()
	if comparison, ok := r.take(lpCompare); ok && err == nil && !r.endsInLimit() {
		err = limits.set(comparison, value, true)
	} else {
		r.next, err = start, nil
	}
	if err == nil {
		err = middle()
	}
	if err != nil {
		return limits, err
	}
	if comparison, ok := r.take(lpCompare); ok {
		if value, err = r.limit(); err == nil {
			err = limits.set(comparison, value, false)
		}
	} else if limits == (lpLimits{}) {
		err = r.expected("a sign or a comparison")
	}
	return limits, err
}

// endsInLimit reports whether a lone number is all that is left of the line, as
// in a row without terms.
func (r *lpReader) endsInLimit() bool {
	defer func(start int) { r.next = start }(r.next)
	_, err := r.limit()
	return err == nil && r.atLineStart()
}

func (r *lpReader) atLineStart() bool {
	return r.peek().line > r.tokens[r.next-1].line || r.peek().kind == lpNothing
}

func (r *lpReader) row() error {
	name, _ := r.take(lpLabel)
	row := engine.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
	var constant float64
	limits, err := r.compared(func() (err error) {
		row.Terms, constant, err = r.sum()
		return err
	})
	if err != nil {
		return err
	}
	// Terms on the right side would otherwise pass for the start of the next row.
	if !r.atLineStart() && r.peek().kind != lpLabel {
		return r.expected("the row to end after its right side")
	}
	if limits.lower != nil {
		row.Lower = *limits.lower - constant
	}
	if limits.upper != nil {
		row.Upper = *limits.upper - constant
	}
	r.problem.AddRow(strings.Clone(name), row)
	return nil
}

func (r *lpReader) bound() error {
	if r.peek().kind == lpName && strings.EqualFold(r.tokens[r.next+1].text, "free") {
		index := r.column(r.peek().text)
		r.problem.Columns[index].Lower, r.problem.Columns[index].Upper = math.Inf(-1), math.Inf(1)
		r.next += 2
		return nil
	}
	var index int
	limits, err := r.compared(func() error {
		name, ok := r.take(lpName)
		if !ok {
			return r.expected("a column")
		}
		index = r.column(name)
		return nil
	})
	if err != nil {
		return err
	}
	if limits.lower != nil {
		r.problem.Columns[index].Lower = *limits.lower
	}
	if limits.upper != nil {
		r.problem.Columns[index].Upper = *limits.upper
	}
	return nil
}
