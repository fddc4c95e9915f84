// Package assign solves the linear assignment problem by shortest augmenting
// paths. It gives the duals too, and starts each solve from the last.
package assign

import (
	"context"
	"errors"
	"math"
)

const free = -1

// ErrInfeasible means that every assignment uses a forbidden pair.
var ErrInfeasible = errors.New("no assignment avoids the forbidden pairs")

// Solver solves a series of problems of one size. The closer a problem is to
// the last, the sooner it is solved.
type Solver struct {
	// Column is each row's column in the last solution.
	Column []int
	// RowDual and ColumnDual add up to at most the cost of any pair, and to
	// the cost of each pair in the solution, up to rounding.
	RowDual, ColumnDual []float64

	// A solve first looks at each row for a tight pair, then matches the rest.
	looked int

	row      []int // each column's row
	distance []float64
	via      []int // the row from which a column is reached
	order    []int // columns, the settled ones first
}

// New returns a solver for problems of that many rows and columns.
func New(size int) *Solver {
	s := &Solver{
		Column: make([]int, size), RowDual: make([]float64, size), ColumnDual: make([]float64, size),
		row: make([]int, size), distance: make([]float64, size), via: make([]int, size), order: make([]int, size),
	}
	for k := range size {
		s.Column[k] = free
	}
	return s
}

// Solve finds a cheapest assignment and returns its cost. The costs are given
// row by row, with +Inf for a forbidden pair. If ctx ends first it returns the
// context's error, and the next call, which must have the same costs, goes on.
func (s *Solver) Solve(ctx context.Context, cost []float64) (float64, error) {
	size := len(s.Column)
	if s.looked == 0 {
		for column := range s.row {
			s.row[column] = free
		}
	}
	for ; s.looked < size; s.looked++ {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		s.matchTightPair(cost[s.looked*size:][:size], s.looked)
	}
	for row := range size {
		if s.Column[row] != free {
			continue
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if !s.augment(cost, row) {
			s.looked = 0
			return 0, ErrInfeasible
		}
	}
	s.looked = 0
	total := 0.0
	for row, column := range s.Column {
		total += cost[row*size+column]
		s.RowDual[row] = cost[row*size+column] - s.ColumnDual[column]
	}
	return total, nil
}

// Certify takes the row duals afresh from the column duals, and returns the sum of
// all. That is a bound on every assignment, whatever rounding did to the solve.
func (s *Solver) Certify(cost []float64) float64 {
	size, total := len(s.Column), 0.0
	for row := range size {
		least := math.Inf(1)
		for column, c := range cost[row*size:][:size] {
			if reduced := c - s.ColumnDual[column]; reduced < least {
				least = reduced
			}
		}
		s.RowDual[row] = least
		total += least + s.ColumnDual[row]
	}
	return total
}

// matchTightPair gives a row a column that is its cheapest at the present duals,
// if one is free, and prefers the column that it had.
func (s *Solver) matchTightPair(costs []float64, row int) {
	least, best := math.Inf(1), free
	for column, dual := range s.ColumnDual[:len(costs)] {
		if c := costs[column] - dual; c < least || (c == least && best != free && s.row[best] != free) {
			least, best = c, column
		}
	}
	if had := s.Column[row]; had != free && best != free && s.row[had] == free && costs[had]-s.ColumnDual[had] <= least {
		best = had
	}
	s.Column[row] = free
	if best != free && s.row[best] == free {
		s.Column[row], s.row[best] = best, row
	}
}

// augment matches a free row along a shortest path to a free column.
func (s *Solver) augment(cost []float64, start int) bool {
	size := len(s.Column)
	distance, duals, via := s.distance[:size], s.ColumnDual[:size], s.via[:size]
	for column := range size {
		s.order[column], distance[column] = column, math.Inf(1)
	}
	row, offset := start, 0.0
	for settled := 0; ; settled++ {
		costs := cost[row*size:][:size]
		least, at := math.Inf(1), free
		for k, column := range s.order[settled:] {
			d := distance[column]
			if through := costs[column] - duals[column] + offset; through < d {
				d, distance[column], via[column] = through, through, row
			}
			if d <= least && (d < least || s.row[column] == free) {
				least, at = d, settled+k
			}
		}
		if math.IsInf(least, 1) {
			return false
		}
		column := s.order[at]
		s.order[at], s.order[settled] = s.order[settled], column
		if row = s.row[column]; row == free {
			for _, passed := range s.order[:settled] {
				duals[passed] += distance[passed] - least
			}
			s.flip(column)
			return true
		}
		offset = least - (cost[row*size+column] - duals[column])
	}
}

// flip rematches the rows on the path that ends in a free column.
func (s *Solver) flip(column int) {
	for column != free {
		row := s.via[column]
		s.row[column] = row
		column, s.Column[row] = s.Column[row], column
	}
}
