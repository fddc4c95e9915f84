package engine

import (
	"math"

	"github.com/sdstpar/sdstpar/internal/wire"
)

// branchCodec is the [search.Codec] of a program's nodes. It writes each
// ancestor once, before all that hang below it.
type branchCodec struct{ program *program }

// Encode implements [search.Codec].
func (branchCodec) Encode(data []byte, nodes []*branch) []byte {
	w := wire.Writer(data)
	ancestors := map[*branch]int{} // numbered from 1
	var pending []*branch
	w.Count(len(nodes))
	for _, node := range nodes {
		pending = pending[:0]
		for b := node.parent; b != nil && ancestors[b] == 0; b = b.parent {
			pending = append(pending, b)
		}
		w.Count(len(pending))
		for k := len(pending) - 1; k >= 0; k-- {
			writeBranch(&w, pending[k], ancestors[pending[k].parent])
			ancestors[pending[k]] = len(ancestors) + 1
		}
		writeBranch(&w, node, ancestors[node.parent])
	}
	return w
}

func writeBranch(w *wire.Writer, b *branch, parent int) {
	w.Count(parent)
	w.Count(int(b.depth))
	w.Bytes(b.data)
	w.Count(int(b.origin.column))
	w.Float(float64(b.origin.distance))
	w.Float(b.origin.parentObjective)
	w.Count(len(b.changes))
	for _, c := range b.changes {
		w.Count(int(c.Index))
		w.Bool(c.Upper)
		w.Float(c.Value)
	}
}

// Decode implements [search.Codec].
func (c branchCodec) Decode(data []byte) (nodes []*branch, bytes int, err error) {
	r := wire.NewReader(data)
	ancestors := []*branch{nil}
	read := func() *branch {
		b := c.readBranch(r, ancestors)
		bytes += b.bytes()
		return b
	}
	nodes = make([]*branch, r.Len())
	for k := range nodes {
		for range r.Len() {
			ancestors = append(ancestors, read())
		}
		nodes[k] = read()
	}
	return nodes, bytes, r.Close()
}

func (c branchCodec) readBranch(r *wire.Reader, ancestors []*branch) *branch {
	columns := len(c.program.Costs)
	b := &branch{parent: ancestors[r.Index(len(ancestors))], depth: int32(r.Index(math.MaxInt32))}
	b.data = append(b.data, r.Bytes()...)
	b.origin = origin{column: int32(r.Index(columns)), distance: float32(r.Float()), parentObjective: r.Float()}
	b.changes = make([]change, r.Len())
	for k := range b.changes {
		b.changes[k] = change{Index: int32(r.Index(columns + len(c.program.Rows))), Upper: r.Bool(), Value: r.Float()}
	}
	return b
}

func writeRow(w *wire.Writer, row *Row) {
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

func readRow(r *wire.Reader, columns int) *Row {
	row := &Row{Lower: r.Float(), Upper: r.Float()}
	row.Terms = make([]Term, r.Len())
	column := int64(0)
	for k := range row.Terms {
		column += r.Int()
		r.Require(column >= 0 && column < int64(columns))
		row.Terms[k] = Times(r.Float(), int(column))
	}
	return row
}

func writeRows(w *wire.Writer, rows []Row) {
	w.Count(len(rows))
	for k := range rows {
		writeRow(w, &rows[k])
	}
}

func readRows(r *wire.Reader, columns int) []Row {
	rows := make([]Row, r.Len())
	for k := range rows {
		rows[k] = *readRow(r, columns)
	}
	return rows
}

func writeCuts(w *wire.Writer, cuts []*Row) {
	w.Count(len(cuts))
	for _, cut := range cuts {
		writeRow(w, cut)
	}
}

func readCuts(r *wire.Reader, columns int) []*Row {
	cuts := make([]*Row, r.Len())
	for k := range cuts {
		cuts[k] = readRow(r, columns)
	}
	return cuts
}

// readValues reads one number for each column.
func readValues(r *wire.Reader, columns int) []float64 {
	values := r.Floats()
	r.Require(len(values) == columns)
	return values
}
