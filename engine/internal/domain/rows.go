package domain

import (
	"math"

	"github.com/sdstpar/sdstpar/lpworker"
)

// Locks counts the rows that a column may violate by going down, and by going up.
type Locks struct{ Down, Up int32 }

// CountLocks returns the locks of each column.
func CountLocks(model *lpworker.Model) []Locks {
	locks := make([]Locks, len(model.Costs))
	for _, row := range model.Rows {
		for _, term := range row.Terms {
			towardsLower, towardsUpper := &locks[term.Column].Down, &locks[term.Column].Up
			if term.Value < 0 {
				towardsLower, towardsUpper = towardsUpper, towardsLower
			}
			if !math.IsInf(row.Lower, 0) {
				*towardsLower++
			}
			if !math.IsInf(row.Upper, 0) {
				*towardsUpper++
			}
		}
	}
	return locks
}

// Entry is a coefficient of a column.
type Entry struct {
	Row   int
	Value float64
}

// Transpose returns the entries of each column.
func Transpose(model *lpworker.Model) [][]Entry {
	counts, total := make([]int, len(model.Costs)), 0
	for _, row := range model.Rows {
		total += len(row.Terms)
		for _, term := range row.Terms {
			counts[term.Column]++
		}
	}
	columns, space := make([][]Entry, len(counts)), make([]Entry, total)
	for column, count := range counts {
		columns[column], space = space[:0:count], space[count:]
	}
	for index, row := range model.Rows {
		for _, term := range row.Terms {
			columns[term.Column] = append(columns[term.Column], Entry{index, term.Value})
		}
	}
	return columns
}
