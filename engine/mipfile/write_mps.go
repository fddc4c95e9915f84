package mipfile

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/big"

	"github.com/sdstpar/sdstpar/engine"
)

// WriteMPS writes a problem in free MPS format. Plug-ins are no part of a file,
// and neither are rows without bounds. A name that is missing, repeated or not
// legal in both of our formats is replaced by a similar one.
func WriteMPS(w io.Writer, problem *engine.Problem) error {
	p, err := newWritable(problem)
	if err != nil {
		return err
	}
	for _, row := range p.Rows {
		if isRange(row) && !isWritable(row.Upper-row.Lower) {
			return fmt.Errorf("row %q: the range from %v to %v is too wide for the MPS format", row.Name, row.Lower, row.Upper)
		}
	}
	out := mpsWriter{bufio.NewWriter(w), p}
	fmt.Fprintln(out, "NAME          problem")
	if p.Maximize {
		fmt.Fprintln(out, "OBJSENSE\n    MAX")
	}
	out.rows()
	out.columns()
	out.rightSides()
	out.bounds()
	fmt.Fprintln(out, "ENDATA")
	return out.Flush()
}

// mpsWriter leaves errors to the buffer, which keeps the first.
type mpsWriter struct {
	*bufio.Writer
	*writable
}

// line puts the fields where the fixed format has them, if they are short enough.
func (w mpsWriter) line(kind, first, second string, value float64) {
	fmt.Fprintf(w, " %-2s %-8s  %-8s  %s\n", kind, first, second, numberText(value))
}

func (w mpsWriter) rows() {
	fmt.Fprintf(w, "ROWS\n N  %s\n", w.objective)
	for _, row := range w.Rows {
		kind, _ := mpsSide(row)
		fmt.Fprintf(w, " %s  %s\n", kind, row.Name)
	}
}

// mpsSide returns a row's kind and right side. A range is measured from its
// smaller bound, which the difference would otherwise swallow.
func mpsSide(row engine.Row) (kind string, limit float64) {
	switch {
	case row.Lower == row.Upper:
		return "E", row.Lower
	case math.Abs(row.Lower) <= math.Abs(row.Upper):
		return "G", row.Lower
	}
	return "L", row.Upper
}

func (w mpsWriter) columns() {
	type entry struct {
		row   int
		value float64
	}
	entries := make([][]entry, len(w.Columns))
	for index, row := range w.Rows {
		for _, term := range row.Terms {
			entries[term.Column] = append(entries[term.Column], entry{index, term.Value})
		}
	}
	fmt.Fprintln(w, "COLUMNS")
	for index, column := range w.Columns {
		if column.Integer && (index == 0 || !w.Columns[index-1].Integer) {
			w.marker("INTORG")
		}
		if column.Cost != 0 || len(entries[index]) == 0 {
			w.line("", column.Name, w.objective, column.Cost)
		}
		for _, e := range entries[index] {
			w.line("", column.Name, w.Rows[e.row].Name, e.value)
		}
		if column.Integer && (index+1 == len(w.Columns) || !w.Columns[index+1].Integer) {
			w.marker("INTEND")
		}
	}
}

func (w mpsWriter) marker(kind string) {
	fmt.Fprintf(w, "    MARKER    'MARKER'                 '%s'\n", kind)
}

func (w mpsWriter) rightSides() {
	fmt.Fprintln(w, "RHS")
	if w.Offset != 0 {
		w.line("", "RHS", w.objective, -w.Offset)
	}
	var ranged []engine.Row
	for _, row := range w.Rows {
		if _, limit := mpsSide(row); limit != 0 {
			w.line("", "RHS", row.Name, limit)
		}
		if isRange(row) {
			ranged = append(ranged, row)
		}
	}
	if ranged != nil {
		fmt.Fprintln(w, "RANGES")
	}
	for _, row := range ranged {
		fmt.Fprintf(w, "    RANGES    %-8s  %s\n", row.Name, spanText(row))
	}
}

func isRange(row engine.Row) bool {
	return row.Lower != row.Upper && isWritable(row.Lower) && isWritable(row.Upper)
}

// spanText returns the width of a range, with the fewest digits from which a
// reader that adds decimals gets the far bound back exactly.
func spanText(row engine.Row) string {
	kind, near := mpsSide(row)
	far, direction := row.Upper, 1.0
	if kind == "L" {
		far, direction = row.Lower, -1
	}
	side := total{only: number{near, numberText(near)}}
	lower, _ := new(big.Rat).SetString(numberText(row.Lower))
	upper, _ := new(big.Rat).SetString(numberText(row.Upper))
	width := new(big.Float).SetPrec(256).SetRat(upper.Sub(upper, lower))
	text := numberText(row.Upper - row.Lower)
	for digits := 15; digits <= 40; digits++ {
		if span, _ := parseLimit(text); math.IsInf(span.value, 0) || side.plus(span.times(direction)).value() == far {
			break
		}
		text = width.Text('g', digits)
	}
	return text
}

// bounds spells out an integer column's missing upper bound, which some readers
// would take for 1.
func (w mpsWriter) bounds() {
	fmt.Fprintln(w, "BOUNDS")
	for _, column := range w.Columns {
		open := func(kind string) { fmt.Fprintf(w, " %s BOUNDS    %s\n", kind, column.Name) }
		switch {
		case column.Lower == column.Upper:
			w.line("FX", "BOUNDS", column.Name, column.Lower)
			continue
		case !isWritable(column.Lower) && !isWritable(column.Upper):
			open("FR")
			continue
		case !isWritable(column.Lower):
			open("MI")
		case column.Lower != 0:
			w.line("LO", "BOUNDS", column.Name, column.Lower)
		}
		if isWritable(column.Upper) {
			w.line("UP", "BOUNDS", column.Name, column.Upper)
		} else if column.Integer {
			open("PL")
		}
	}
}
