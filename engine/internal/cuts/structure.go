package cuts

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/lpworker"
)

const (
	// maxProbingWork and maxImplications limit the search for implications.
	maxProbingWork, maxImplications = 5_000_000, 500_000
	// maxVariableBounds is how many variable bounds a column keeps on each side.
	maxVariableBounds = 50
)

// literal is a binary column with a value: 2 × column + value.
type literal int32

func literalOf(column, value int) literal { return literal(2*column + value) }

func (l literal) column() int { return int(l / 2) }

// at returns how true the literal is at x.
func (l literal) at(x []float64) float64 {
	if l%2 == 1 {
		return x[l/2]
	}
	return 1 - x[l/2]
}

// variableBound bounds a column by factor × (an integer column) + constant.
type variableBound struct {
	column           int
	factor, constant float64
}

func (b *variableBound) at(x []float64) float64 { return b.factor*x[b.column] + b.constant }

// The sides of a variable.
const below, above = 0, 1

// Structure is what the families know of a model beyond its rows. Any number of
// generators may share it.
type Structure struct {
	model   *lpworker.Model
	integer []bool
	entries [][]domain.Entry
	// variableBounds holds those below and above each column that is not binary.
	variableBounds [][2][]variableBound
	// conflicts lists for each literal, in rising order, those that it excludes.
	conflicts [][]literal
}

// NewStructure analyses a model, which must not change afterwards.
func NewStructure(model *lpworker.Model, integer []bool, system *domain.System) *Structure {
	s := &Structure{
		model: model, integer: integer, entries: domain.Transpose(model),
		variableBounds: make([][2][]variableBound, len(integer)), conflicts: make([][]literal, 2*len(integer)),
	}
	for _, row := range model.Rows {
		if len(row.Terms) == 2 {
			s.readVariableBounds(row, row.Terms[0], row.Terms[1])
			s.readVariableBounds(row, row.Terms[1], row.Terms[0])
		}
	}
	s.probe(domain.New(system, nil))
	for l, others := range s.conflicts {
		slices.Sort(others)
		s.conflicts[l] = slices.Compact(others)
	}
	return s
}

func (s *Structure) readVariableBounds(row lpworker.Row, bounded, by lpworker.Term) {
	if s.integer[bounded.Column] || !s.integer[by.Column] {
		return
	}
	for side, limit := range [2]float64{below: row.Lower, above: row.Upper} {
		if bounded.Value < 0 {
			side = 1 - side
		}
		// The row says: sign × bounded + slope × by ≤ room.
		sign, lower, upper := float64(2*side-1), s.model.Lower[by.Column], s.model.Upper[by.Column]
		slope := safe.Of(sign * by.Value).Over(bounded.Value)
		settled := safe.Settle(slope, lower, upper)
		room := safe.Of(sign*limit).Over(bounded.Value).PlusSum(safe.Replace(slope, settled, lower, upper), 1).Up()
		s.addVariableBound(bounded.Column, side, variableBound{by.Column, -sign * settled, sign * room})
	}
}

func (s *Structure) addVariableBound(column, side int, b variableBound) {
	list := &s.variableBounds[column][side]
	if size := math.Abs(b.factor) + math.Abs(b.constant); size < 1e9 && len(*list) < maxVariableBounds && !slices.Contains(*list, b) {
		*list = append(*list, b)
	}
}

// probe records what follows from each value of each binary column.
func (s *Structure) probe(bounds *domain.Domain) {
	found := 0
	for l := range literal(len(s.conflicts)) {
		column, value := l.column(), float64(l%2)
		if bounds.Work() > maxProbingWork || found > maxImplications {
			return
		}
		if !bounds.Binary(column) {
			continue
		}
		var implied []domain.Change
		if bounds.Apply(domain.AtLeast(column, value), domain.AtMost(column, value)) {
			implied = bounds.Since(1)
		}
		bounds.Undo(0)
		found += len(implied)
		for _, c := range implied {
			s.addImplication(l, c, bounds)
		}
	}
}

func (s *Structure) addImplication(l literal, c domain.Change, bounds *domain.Domain) {
	column, side := int(c.Index), below
	if c.Upper {
		side = above
	}
	if bounds.Binary(column) {
		excluded := literalOf(column, side)
		s.conflicts[l], s.conflicts[excluded] = append(s.conflicts[l], excluded), append(s.conflicts[excluded], l)
		return
	}
	atZero, atOne := bounds.Bound(c), c.Value
	if l%2 == 0 {
		atZero, atOne = atOne, atZero
	}
	sign := float64(2*side - 1)
	room := safe.Of(sign * atZero).Up()
	s.addVariableBound(column, side, variableBound{l.column(), sign * safe.Of(sign*atOne).Plus(room, -1).Up(), sign * room})
}
