package mipfile

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/sdstpar/sdstpar/engine"
)

type lpReader struct {
	lpCursor
	problem  *engine.Problem
	notices  notices
	dialect  lpDialect
	columns  map[string]int
	stated   []statedBounds
	binaries []int
	// places holds for each column its place in the sum that last named it.
	places []int
	// spacesSigns says that a blank stands before a sign somewhere in the file,
	// and joinedWord is the first word that has a sign between its parts.
	spacesSigns bool
	joinedWord  string
	joinedLine  int
}

// lpCursor is a place in the file, to which a reader can return.
type lpCursor struct {
	scanner         lpScanner
	token, previous lpToken
	// headings holds those that are still to come.
	headings []lpHeading
}

func parseLP(text string) (parsed, *ParseError) {
	r := &lpReader{problem: &engine.Problem{}, dialect: lpDialectOf(text), columns: map[string]int{}}
	if failure := checkLPComments(text, r.dialect, &r.notices); failure != nil {
		return parsed{}, failure
	}
	headings, failure := findLPHeadings(text, r.dialect, &r.notices)
	if failure != nil {
		return parsed{}, failure
	}
	r.lpCursor = lpCursor{scanner: lpScanner{text: text}, headings: headings}
	r.advance()
	if err := r.model(); err != nil {
		return parsed{}, &ParseError{Line: r.token.line, Cause: err}
	}
	for _, index := range r.binaries {
		column := &r.problem.Columns[index]
		column.Lower, column.Upper = max(column.Lower, 0), min(column.Upper, 1)
	}
	if r.spacesSigns && r.joinedWord != "" {
		r.notices.addf(r.joinedLine, "%.40q is read as a sum, not as one name, although other signs have blanks before them", r.joinedWord)
	}
	return parsed{r.problem, r.notices}, nil
}

func (c *lpCursor) advance() {
	c.previous, c.token = c.token, c.scanner.scan()
	if len(c.headings) > 0 && c.headings[0].start == c.token.start {
		c.token, c.scanner.at, c.headings = c.headings[0].lpToken, c.headings[0].end, c.headings[1:]
	}
}

func (c *lpCursor) take(kind lpKind) (text string, ok bool) {
	if c.token.kind != kind {
		return "", false
	}
	c.advance()
	return c.previous.text, true
}

// following returns the token after the current one.
func (c lpCursor) following() lpToken {
	c.advance()
	return c.token
}

func (r *lpReader) expected(what string) error {
	switch token := r.token; {
	case token.kind == lpNothing:
		return fmt.Errorf("the file ends where %s should follow", what)
	case token.text == "/*":
		return errors.New("the comment that starts with /* is never closed")
	case r.dialect.writer != "" && !token.first && (!token.spaced || token.kind == lpLabel) && token.text != "->":
		return r.errJoinedName()
	case token.text == "[" || token.text == "^" || (token.text == "*" && r.previous.kind == lpName && !token.first):
		return errUnsupported("quadratic terms")
	case token.text == "*":
		return errors.New(`the LP format has no "*": a term is written as 2 x, and a comment starts with \`)
	case token.text == "->":
		return errUnsupported("indicator constraints")
	case token.kind == lpName && checkLPName(token.text) != nil:
		return checkLPName(token.text)
	case token.kind == lpNumber && r.previous.kind == lpNumber && !token.first:
		return fmt.Errorf("%.40q follows a number: a sign is missing, or a name starts with a digit", wordAt(r.scanner.text[token.start:]))
	default:
		return fmt.Errorf("expected %s, found %.40q", what, token.text)
	}
}

func (r *lpReader) model() error {
	if err := r.objective(); err != nil {
		return err
	}
	for r.token.kind != lpEnd {
		section := r.token
		if section.kind <= lpMaximize || section.kind == lpNothing {
			return r.expected(`a sign, a section or "End"`)
		}
		for r.advance(); r.token.kind < lpMinimize; {
			if err := r.entry(section); err != nil {
				return err
			}
		}
	}
	if r.advance(); r.token.kind != lpNothing {
		return r.expected(`nothing after "End"`)
	}
	return nil
}

func (r *lpReader) objective() error {
	kind := r.token.kind
	if kind == lpEnd {
		return errors.New("the file holds no model") // as GLPK writes one without rows
	}
	if kind != lpMinimize && kind != lpMaximize {
		return r.expected(`"Minimize" or "Maximize" at the start of an LP file`)
	}
	if r.dialect.negatesMaximum && kind == lpMinimize {
		r.notices.addf(r.token.line, "CBC and python-mip write a maximisation as the minimum of the negated objective; if this is one, the value has the other sign")
	}
	r.advance()
	r.take(lpLabel)
	terms, constant, err := r.sum()
	if err != nil {
		return err
	}
	for _, term := range terms {
		r.problem.Columns[term.Column].Cost = term.Value
	}
	if offset, line, ok := r.dialect.commentedOffset(r.scanner.text); ok && constant.value() == 0 {
		constant = constant.plus(offset)
		r.notices.addf(line, "the objective's constant %s is taken from GLPK's comment", offset.text)
	}
	r.problem.Maximize, r.problem.Offset = kind == lpMaximize, constant.value()
	if math.IsInf(r.problem.Offset, 0) {
		return errors.New("the objective's constant is too large")
	}
	return nil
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
	column, err := r.column()
	if err != nil {
		return err
	}
	r.problem.Columns[column].Integer = true
	if section.kind == lpBinaries {
		r.binaries = append(r.binaries, column)
	}
	return nil
}

// column reads a name, and adds its column if that is new.
func (r *lpReader) column() (int, error) {
	if r.token.kind != lpName {
		return 0, r.expected("a column")
	}
	name := r.token.text
	column, known := r.columns[name]
	if !known {
		if err := r.checkNewName(name); err != nil {
			return 0, err
		}
		column = r.problem.AddContinuous(strings.Clone(name), 0, math.Inf(1), 0)
		r.columns[name], r.stated, r.places = column, append(r.stated, statedBounds{}), append(r.places, 0)
	}
	r.advance()
	return column, nil
}

// signs reads any number of signs.
func (c *lpCursor) signs() (sign float64, found bool) {
	for sign = 1; ; found = true {
		text, ok := c.take(lpSign)
		if !ok {
			return sign, found
		}
		if text == "-" {
			sign = -sign
		}
	}
}

// sum reads terms and constants for as long as signs join them. It returns one
// term for each column.
func (r *lpReader) sum() (terms []engine.Term, constant total, err error) {
	var factors []total
	for first, before := true, r.token.start; first || r.token.kind == lpSign; first = false {
		start := r.token.start
		factor, column, err := r.term(before)
		before = start
		switch {
		case err != nil:
			return nil, total{}, err
		case column < 0:
			constant = constant.plus(factor)
			continue
		}
		if place := r.places[column]; place >= len(terms) || terms[place].Column != column {
			r.places[column], terms, factors = len(terms), append(terms, engine.Term{Column: column}), append(factors, total{})
		}
		factors[r.places[column]] = factors[r.places[column]].plus(factor)
	}
	for place, factor := range factors {
		if terms[place].Value = factor.value(); math.IsInf(terms[place].Value, 0) {
			return nil, total{}, fmt.Errorf("the coefficients of column %.40q add up to too much", r.problem.Columns[terms[place].Column].Name)
		}
	}
	return terms, constant, nil
}

// term reads a term; the column is -1 for a constant, and for an empty sum. The
// term before it, or else this one, starts at the given offset.
func (r *lpReader) term(before int) (factor number, column int, err error) {
	sign, signed := r.signs()
	factor, hasNumber := one, r.token.kind == lpNumber
	if hasNumber {
		if factor, err = parseCoefficient(r.token.text); err != nil {
			return factor, 0, err
		}
		r.advance()
		err = r.checkJoint()
	} else if signed && r.token.kind == lpName {
		err = r.checkBareName(before)
	}
	switch {
	case err != nil:
		return factor, 0, err
	case r.token.kind == lpName:
		if column, err = r.column(); err == nil {
			err = r.checkJoint()
		}
		return factor.times(sign), column, err
	case hasNumber:
		if r.dialect.digitsStartNames && factor.value != 0 {
			r.notices.addf(r.previous.line, "%s is read as a constant; PuLP writes none, so rename the column if it is one", factor.text)
		}
		return factor.times(sign), -1, nil
	case signed:
		return factor, 0, r.expected("a term")
	}
	return number{}, -1, nil
}
