package mipfile

import (
	"bufio"
	"fmt"
	"io"
	"math"

	"github.com/sdstpar/sdstpar/engine"
)

// lpLineWidth is where lines are broken.
const lpLineWidth = 100

// WriteLP writes a problem in CPLEX's LP format, with names as in [WriteMPS].
// A row with two different bounds becomes two rows, since readers disagree on
// ranges. A reader numbers the columns as it meets them, so their order changes.
func WriteLP(w io.Writer, problem *engine.Problem) error {
	p, err := newWritable(problem)
	if err != nil {
		return err
	}
	out := &lpWriter{Writer: bufio.NewWriter(w), writable: p}
	out.goal()
	out.section("Subject To")
	for index, row := range p.Rows {
		out.row(index, row)
	}
	out.section("Bounds")
	for _, column := range p.Columns {
		out.bounds(column)
	}
	out.list("Binaries", isBinary)
	out.list("Generals", func(column engine.Column) bool { return column.Integer && !isBinary(column) })
	out.section("End")
	return out.Flush()
}

// lpWriter leaves errors to the buffer, which keeps the first.
type lpWriter struct {
	*bufio.Writer
	*writable
	width int // of the line so far
}

func (w *lpWriter) word(text string) {
	if w.width > 0 && w.width+len(text) >= lpLineWidth {
		w.endLine()
	}
	fmt.Fprint(w, " ", text)
	w.width += 1 + len(text)
}

func (w *lpWriter) endLine() {
	if w.width > 0 {
		fmt.Fprintln(w)
	}
	w.width = 0
}

func (w *lpWriter) section(title string) {
	w.endLine()
	fmt.Fprintln(w, title)
}

func lpSigned(value float64) string {
	if value < 0 {
		return "- " + numberText(-value)
	}
	return "+ " + numberText(value)
}

// sum starts a line with a name and terms, of which the format needs at least one.
func (w *lpWriter) sum(name string, terms []engine.Term) {
	w.endLine()
	w.word(name + ":")
	if len(terms) == 0 {
		terms = []engine.Term{{}}
	}
	for _, term := range terms {
		factor := lpSigned(term.Value)
		if math.Abs(term.Value) == 1 {
			factor = factor[:1]
		}
		w.word(factor + " " + w.Columns[term.Column].Name)
	}
}

// goal names, beside the columns with a cost, those that are in no row: not
// every reader takes a new column from the later sections.
func (w *lpWriter) goal() {
	if w.Maximize {
		w.section("Maximize")
	} else {
		w.section("Minimize")
	}
	inRow := make([]bool, len(w.Columns))
	for _, row := range w.Rows {
		for _, term := range row.Terms {
			inRow[term.Column] = true
		}
	}
	var terms []engine.Term
	for index, column := range w.Columns {
		if column.Cost != 0 || !inRow[index] {
			terms = append(terms, engine.Times(column.Cost, index))
		}
	}
	if w.sum(w.objective, terms); w.Offset != 0 {
		w.word(lpSigned(w.Offset))
	}
}

func (w *lpWriter) row(index int, row engine.Row) {
	w.sum(row.Name, row.Terms)
	switch {
	case row.Lower == row.Upper:
		w.word("= " + numberText(row.Lower))
	case !isWritable(row.Lower):
		w.word("<= " + numberText(row.Upper))
	default:
		if w.word(">= " + numberText(row.Lower)); isWritable(row.Upper) {
			w.sum(w.rowNames.take(row.Name+"_upper", "", index), row.Terms)
			w.word("<= " + numberText(row.Upper))
		}
	}
}

func (w *lpWriter) bounds(column engine.Column) {
	hasLower, hasUpper := isWritable(column.Lower), isWritable(column.Upper)
	switch {
	case isBinary(column) || (column.Lower == 0 && !hasUpper):
	case column.Lower == column.Upper:
		fmt.Fprintf(w, " %s = %s\n", column.Name, numberText(column.Lower))
	case hasLower && hasUpper:
		fmt.Fprintf(w, " %s <= %s <= %s\n", numberText(column.Lower), column.Name, numberText(column.Upper))
	case hasLower:
		fmt.Fprintf(w, " %s >= %s\n", column.Name, numberText(column.Lower))
	case hasUpper:
		fmt.Fprintf(w, " -inf <= %s <= %s\n", column.Name, numberText(column.Upper))
	default:
		fmt.Fprintf(w, " %s free\n", column.Name)
	}
}

// list writes a section with the names of some columns, if there are any.
func (w *lpWriter) list(title string, belongs func(engine.Column) bool) {
	for _, column := range w.Columns {
		if !belongs(column) {
			continue
		}
		if title != "" {
			w.section(title)
			title = ""
		}
		w.word(column.Name)
	}
}
