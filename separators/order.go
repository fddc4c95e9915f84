package separators

import "github.com/sdstpar/sdstpar/engine"

// Order says which binary columns describe a linear order of items: one for
// each pair. The problem needs no rows of its own for them.
type Order struct {
	Items int
	// Column returns, for a < b, the column that is 1 if a comes anywhere before
	// b, and 0 if it comes after.
	Column func(a, b int) int
}

// precedence is a point seen as a matrix: [a][b] is how far a comes before b.
// The diagonal is zero.
type precedence [][]float64

func (p *precedence) load(order Order, x []float64) {
	if *p == nil {
		*p = square[float64](order.Items)
	}
	for b, row := range *p {
		for a := range b {
			value := x[order.Column(a, b)]
			(*p)[a][b], row[a] = value, 1-value
		}
	}
}

// noCycle returns the row that forbids each of the items to come before the
// next, and the last before the first.
func (o Order) noCycle(items ...int) engine.Row {
	row := engine.AtMost(float64(len(items)-1), make([]engine.Term, 0, len(items))...)
	for k, a := range items {
		if b := items[(k+1)%len(items)]; a < b {
			row.Terms = append(row.Terms, engine.Times(1, o.Column(a, b)))
		} else {
			row.Terms = append(row.Terms, engine.Times(-1, o.Column(b, a)))
			row.Upper--
		}
	}
	return row
}

func square[T any](size int) [][]T {
	rows, cells := make([][]T, size), make([]T, size*size)
	for k := range rows {
		rows[k] = cells[k*size : (k+1)*size]
	}
	return rows
}
