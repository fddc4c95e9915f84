package program

import (
	"github.com/sdstpar/sdstpar/internal/wire"
	"github.com/sdstpar/sdstpar/lpworker"
)

func writeRow(w *wire.Writer, row *lpworker.Row) {
	w.Float(row.Lower)
	w.Float(row.Upper)
	w.Count(len(row.Terms))
	previous := 0
	for _, term := range row.Terms {
		w.Int(int64(term.Column - previous))
		w.Float(term.Value)
		previous = term.Column
	}
}

func readRow(r *wire.Reader, columns int) *lpworker.Row {
	row := &lpworker.Row{Lower: r.Float(), Upper: r.Float()}
	row.Terms = make([]lpworker.Term, r.Len())
	column := int64(0)
	for k := range row.Terms {
		column += r.Int()
		r.Require(column >= 0 && column < int64(columns))
		row.Terms[k] = lpworker.Term{Column: int(column), Value: r.Float()}
	}
	return row
}

// WriteRows writes rows without their names.
func WriteRows(w *wire.Writer, rows []lpworker.Row) {
	w.Count(len(rows))
	for k := range rows {
		writeRow(w, &rows[k])
	}
}

// ReadRows reads what [WriteRows] wrote, for a problem with that many columns.
func ReadRows(r *wire.Reader, columns int) []lpworker.Row {
	rows := make([]lpworker.Row, r.Len())
	for k := range rows {
		rows[k] = *readRow(r, columns)
	}
	return rows
}

// WriteCuts is [WriteRows] for rows that are shared.
func WriteCuts(w *wire.Writer, cuts []*lpworker.Row) {
	w.Count(len(cuts))
	for _, cut := range cuts {
		writeRow(w, cut)
	}
}

// ReadCuts reads what [WriteCuts] wrote.
func (p *Program) ReadCuts(r *wire.Reader) []*lpworker.Row {
	cuts := make([]*lpworker.Row, r.Len())
	for k := range cuts {
		cuts[k] = readRow(r, len(p.Columns))
	}
	return cuts
}

// ReadValues reads one number for each column.
func (p *Program) ReadValues(r *wire.Reader) []float64 {
	values := r.Floats()
	r.Require(len(values) == len(p.Columns))
	return values
}
