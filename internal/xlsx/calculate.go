package xlsx

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/sdstpar/sdstpar/internal/xlsx/formula"
	"github.com/sdstpar/sdstpar/internal/xlsx/novalue"
)

// trust says which of the values that are stored with formulas are believed.
type trust uint8

const (
	// trustAll believes them all, but checks those that may be placeholders: a
	// writer that does not calculate stores 0 or empty text.
	trustAll trust = iota + 1
	// trustGiven calculates every formula. Where it cannot, it believes a value
	// that is no placeholder, since the writer was given it.
	trustGiven
	// trustNone holds once such a value has proved wrong.
	trustNone
)

// cellFormula is a cell's formula, and what is known of its value.
type cellFormula struct {
	// source is nil for an array formula over several cells.
	source *formula.Formula
	value  formula.Value
	// under is the trust for which value holds, and calculated is false if that is the stored one.
	under      trust
	calculated bool
}

// calculation finds the values of a book's formulas.
type calculation struct {
	*book
	calculator formula.Calculator
	trust      trust
	// earned is the trust that the values seen so far deserve.
	earned trust
	// unfilled has each sheet's array formulas whose values are unknown.
	unfilled [][]area
}

var arrayValue = formula.Value{Kind: formula.Unknown, Text: "it is an array formula"}

// calculate gives each formula its value. It starts again if the stored values
// prove to deserve less trust.
func (b *book) calculate() *calculation {
	c := &calculation{book: b, earned: trustAll}
	if b.uncalculated || !b.showsCalculation() {
		c.earned = trustGiven
	}
	for c.trust != c.earned {
		c.trust, c.unfilled = c.earned, make([][]area, len(b.sheets))
		// A lookup in a table of 200 jobs for each cell is well within this.
		c.calculator = formula.Calculator{Book: c, Steps: min(1<<26+1024*b.stored, 1<<30)}
		for i, s := range b.sheets {
			for _, a := range s.arrays {
				if !c.believesArray(s, a) {
					c.unfilled[i] = append(c.unfilled[i], a)
				}
			}
		}
		c.pass()
	}
	return c
}

// showsCalculation reports whether any formula has more than a placeholder, or
// Excel left its record of calculating them. LibreOffice may save a script's
// zeros as they are, without the script's request to recalculate.
func (b *book) showsCalculation() bool {
	for _, s := range b.sheets {
		for _, r := range s.rows {
			if slices.ContainsFunc(r.cells, func(c cell) bool { return c.formula != nil && !c.mayBePlaceholder() }) {
				return true
			}
		}
	}
	return b.parts["xl/calcchain.xml"] != nil
}

func (c *calculation) pass() {
	for i, s := range c.sheets {
		for _, r := range s.rows {
			for j := 0; j < len(r.cells) && c.trust == c.earned; j++ {
				if cell := &r.cells[j]; cell.formula != nil {
					c.resolve(cell, formula.Place{Sheet: i, Row: r.number, Column: int(cell.column)})
				}
			}
		}
	}
}

// Cell is part of [formula.Book].
func (c *calculation) Cell(at formula.Place) formula.Value {
	c.calculator.Steps -= len(c.unfilled[at.Sheet])
	for _, a := range c.unfilled[at.Sheet] {
		if a.holds(at.Row, at.Column) {
			return c.needed(arrayValue, at)
		}
	}
	cell := c.sheets[at.Sheet].find(at.Row, at.Column)
	if cell == nil {
		return formula.Value{}
	}
	if cell.formula == nil {
		return c.needed(cell.storedValue(), at)
	}
	return c.needed(c.resolve(cell, at), at)
}

// needed names the cell at which an unknown value starts.
func (c *calculation) needed(v formula.Value, at formula.Place) formula.Value {
	const passedOn = 1 // an unknown value has no other use for its number
	if v.Kind == formula.Unknown && v.Number != passedOn {
		v.Number = passedOn
		v.Text = fmt.Sprintf("it needs sheet %.40q, cell %s, where %s", c.sheets[at.Sheet].name, formula.CellName(at.Row, at.Column), v.Text)
	}
	return v
}

// Extent is part of [formula.Book]. It takes in the cells that arrays would fill.
func (c *calculation) Extent(sheet int) (rows, columns int) {
	rows, columns = c.book.Extent(sheet)
	c.calculator.Steps -= len(c.unfilled[sheet])
	for _, a := range c.unfilled[sheet] {
		rows, columns = max(rows, a.bottom+1), max(columns, a.right+1)
	}
	return rows, columns
}

func (c *calculation) resolve(cell *cell, at formula.Place) formula.Value {
	f := cell.formula
	if f.under == c.trust {
		return f.value
	}
	stored := cell.storedValue()
	f.under, f.value, f.calculated = c.trust, stored, false
	if c.trust == trustAll && !cell.mayBePlaceholder() {
		return stored
	}
	// This is what the formula finds if it comes back to its own cell.
	f.value = formula.Value{Kind: formula.Circular, Text: "it depends on a circular reference"}
	v := arrayValue
	if c.rounds {
		v = formula.Value{Kind: formula.Unknown, Text: "the workbook calculates with the precision displayed"}
	} else if f.source != nil {
		v = c.calculator.Calculate(f.source, at)
	}
	switch {
	case v.Kind == formula.Unknown || v.Kind == formula.Circular:
		f.calculated = !c.believes(cell) || (v.Kind == formula.Circular && !c.iterates)
	case agree(v, stored):
	default:
		if f.calculated = true; !cell.mayBePlaceholder() {
			c.earned = trustNone
		} else if cell.kind != formula.Blank {
			c.earned = max(c.earned, trustGiven)
		}
	}
	if f.value = stored; f.calculated {
		f.value = v
	}
	return f.value
}

// believes reports whether a formula's stored value stands if it cannot be checked.
func (c *calculation) believes(cell *cell) bool {
	return cell.kind != formula.Blank && (c.trust == trustAll || (c.trust == trustGiven && !cell.mayBePlaceholder()))
}

// believesArray asks that of each cell: a writer that is given an array's first
// value pads the rest with zeros, or leaves it out.
func (c *calculation) believesArray(s *sheet, a area) bool {
	for row := a.top; row <= a.bottom; row++ {
		for column := a.left; column <= a.right; column++ {
			c.calculator.Steps--
			if cell := s.find(row, column); cell == nil || !c.believes(cell) || c.calculator.Steps < 0 {
				return false
			}
		}
	}
	return true
}

func agree(calculated, stored formula.Value) bool {
	return calculated.Kind == stored.Kind && (calculated.Text == stored.Text || stored.Kind == formula.Error) &&
		math.Abs(calculated.Number-stored.Number) <= 1e-12*max(1, math.Abs(stored.Number))
}

func (c *cell) mayBePlaceholder() bool {
	v := c.storedValue()
	return v.Number == 0 && (v.Text == "" || v.Text == "0")
}

func (c *cell) storedValue() formula.Value {
	switch c.kind {
	case formula.Blank:
		return formula.Value{}
	case formula.Truth:
		if c.text == truthText(true) {
			return formula.Value{Kind: formula.Truth, Number: 1}
		}
		return formula.Value{Kind: formula.Truth}
	case formula.Number:
		x, err := strconv.ParseFloat(c.text, 64)
		if err != nil {
			return formula.Value{Kind: formula.Unknown, Text: fmt.Sprintf("%.30q stands for a number", c.text)}
		}
		return formula.Value{Kind: formula.Number, Number: x}
	}
	return formula.Value{Kind: c.kind, Text: c.text}
}

func truthText(is bool) string {
	if is {
		return "TRUE"
	}
	return "FALSE"
}

// errorText makes sure that an error value is known for one.
func errorText(stored string) string {
	if novalue.Is(stored) {
		return stored
	}
	return "#VALUE!"
}

// spell returns the text of a cell whose formula, if any, has its value.
func (b *book) spell(c cell) string {
	if f := c.formula; f != nil && f.calculated {
		switch c.kind, c.text = f.value.Kind, f.value.Text; c.kind {
		case formula.Number:
			c.text = f.value.Digits()
		case formula.Truth:
			c.text = truthText(f.value.Number != 0)
		case formula.Unknown, formula.Circular:
			c.text = novalue.Uncalculated(c.text)
		}
	}
	if c.kind == formula.Number {
		return b.formats[c.style].spell(c.text)
	}
	return restoreControls(c.text)
}
