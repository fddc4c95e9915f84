package domain

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/lpworker"
)

// maxPropagatedTerms keeps out rows so long that they cost much and tell little.
const maxPropagatedTerms = 600

// System is a model prepared for propagation, which domains can share. It
// lists, for each bound of each column, the rows that may tighten other bounds
// when it changes. The objective is the row after the last.
type System struct {
	model   *lpworker.Model
	integer []bool
	terms   [][]lpworker.Term // by row; nil if it is not propagated
	starts  []int32           // by 2 × column, plus 1 for the upper bound
	rows    []int32
}

// NewSystem prepares a model, which must not change afterwards.
func NewSystem(model *lpworker.Model, integer []bool) *System {
	var objective []lpworker.Term
	for column, cost := range model.Costs {
		if cost != 0 {
			objective = append(objective, lpworker.Term{Column: column, Value: cost})
		}
	}
	rows := slices.Concat(model.Rows, []lpworker.Row{{Terms: objective, Lower: math.Inf(-1)}})
	s := &System{model: model, integer: integer, terms: make([][]lpworker.Term, len(rows)), starts: make([]int32, 2*len(model.Costs)+2)}
	each := func(visit func(slot int, row int32)) {
		for index, row := range rows {
			if len(row.Terms) > maxPropagatedTerms {
				continue
			}
			s.terms[index] = row.Terms
			for _, term := range row.Terms {
				raisesLeast, lowersMost := 2*term.Column, 2*term.Column+1
				if term.Value < 0 {
					raisesLeast, lowersMost = lowersMost, raisesLeast
				}
				if !math.IsInf(row.Upper, 0) {
					visit(raisesLeast, int32(index))
				}
				if !math.IsInf(row.Lower, 0) {
					visit(lowersMost, int32(index))
				}
			}
		}
	}
	each(func(slot int, _ int32) { s.starts[slot+2]++ })
	for slot := 1; slot < len(s.starts); slot++ {
		s.starts[slot] += s.starts[slot-1]
	}
	s.rows = make([]int32, s.starts[len(s.starts)-1])
	each(func(slot int, row int32) {
		s.rows[s.starts[slot+1]] = row
		s.starts[slot+1]++
	})
	return s
}

func (s *System) watching(c Change) []int32 {
	slot := 2 * c.Index
	if c.Upper {
		slot++
	}
	return s.rows[s.starts[slot]:s.starts[slot+1]]
}
