// Package formula calculates the formulas that a workbook's writer did not.
//
// It gives the value that a spreadsheet program gives, or says that it cannot:
// it knows the common functions only, and declines the cases on which programs
// differ. The calculator of excelize does not serve, since it drops the errors of
// the cells that a formula reads, and gives a number for what it does not know.
package formula

import "strings"

// The size of a sheet.
const (
	MaxRows    = 1 << 20
	MaxColumns = 1 << 14
)

// maxDepth bounds the stack. It counts the operations that wait for one another.
const maxDepth = 50000

// Place is a cell's position, counted from 0.
type Place struct{ Sheet, Row, Column int }

// Book is what formulas refer to.
type Book interface {
	// Cell returns a cell's value, and may call [Calculator.Calculate] for it.
	Cell(Place) Value
	// Extent returns the numbers of rows and columns past which a sheet is blank.
	Extent(sheet int) (rows, columns int)
	// Sheet returns the index of a sheet.
	Sheet(name string) (int, bool)
	// Name returns what a defined name stands for on a sheet, or nil.
	Name(sheet int, name string) *Formula
}

// Formula is a formula as a workbook stores it.
type Formula struct {
	Text string
	// Home is the cell for which it was written. Cells that share the formula
	// shift its relative references by their distance from there.
	Home Place
	// Array marks an array formula that fills one cell.
	Array bool
	// Reused keeps the parsed formula for the next calculation.
	Reused bool
	parsed expression
}

// Calculator calculates the formulas of one book.
type Calculator struct {
	Book Book
	// Steps is the work that is left: about one for each cell that is read.
	Steps int
	depth int
}

// Calculate returns the value of a formula in a cell.
func (c *Calculator) Calculate(f *Formula, at Place) Value {
	return attempt(func() Value {
		v := scope{Calculator: c, at: at, home: f.Home, inArray: f.Array}.run(f).single()
		if v.Kind == Blank {
			v.Kind = Number
		}
		return v
	})
}

func (c *Calculator) spend(steps int) {
	if c.Steps -= steps; c.Steps < 0 {
		panic(unknown("the workbook's formulas are too much work"))
	}
}

// scope is where an expression stands.
type scope struct {
	*Calculator
	at, home Place
	// inName and inArray are set within a defined name and an array formula, and
	// elementwise where operators take ranges.
	inName, inArray, elementwise bool
}

type expression func(scope) Value

func (s scope) run(f *Formula) Value {
	s.spend(1 + len(f.Text)/4)
	parsed := f.parsed
	if parsed == nil {
		if parsed = parse(strings.TrimPrefix(strings.TrimSpace(f.Text), "=")); f.Reused {
			f.parsed = parsed
		}
	}
	return s.value(parsed)
}

func (s scope) value(e expression) Value {
	s.depth++
	defer func() { s.depth-- }()
	if s.depth > maxDepth {
		panic(unknown("it ends too long a chain of formulas"))
	}
	v := e(s)
	s.spend(len(v.Text))
	return v
}

// area returns the range of the given size.
func (s scope) area(corner Place, rows, columns int) Value {
	usedRows, usedColumns := s.Book.Extent(corner.Sheet)
	return Value{Kind: table, grid: &grid{
		rows: rows, columns: columns, corner: corner,
		usedRows: min(rows, usedRows-corner.Row), usedColumns: min(columns, usedColumns-corner.Column),
		at: func(row, column int) Value {
			v := s.Book.Cell(Place{corner.Sheet, corner.Row + row, corner.Column + column})
			if v.Kind == Unknown || v.Kind == Circular {
				panic(v)
			}
			s.spend(1 + len(v.Text)/16)
			return v
		},
	}}
}

// apply is operate, cell by cell where that is what ranges mean.
func (s scope) apply(operator string, a, b Value) Value {
	isRange := func(v Value) bool { return v.Kind == table && (v.grid.rows > 1 || v.grid.columns > 1) }
	if !s.elementwise || (!isRange(a) && !isRange(b)) {
		return operate(operator, a, b)
	}
	spread := func(v Value) *grid {
		if v.Kind == table {
			return v.grid
		}
		return &grid{rows: 1, columns: 1, at: func(int, int) Value { return v }}
	}
	x, y := spread(a), spread(b)
	rows, columns := max(x.rows, y.rows), max(x.columns, y.columns)
	if fits := func(size, full int) bool { return size == 1 || size == full }; !fits(min(x.rows, y.rows), rows) || !fits(min(x.columns, y.columns), columns) {
		panic(doubtful("ranges of different sizes"))
	}
	return Value{Kind: table, grid: &grid{rows: rows, columns: columns, usedRows: rows, usedColumns: columns, at: func(row, column int) Value {
		return s.value(func(scope) Value {
			s.spend(1)
			return operate(operator, x.at(row%x.rows, column%x.columns), y.at(row%y.rows, column%y.columns))
		})
	}}}
}
