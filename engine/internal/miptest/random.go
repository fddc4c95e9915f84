// Package miptest makes small random mixed-integer programs of awkward kinds,
// and solves them by enumeration.
package miptest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sdstpar/sdstpar/lpworker"
)

// maxChoices limits the number of ways to choose the integer columns.
const maxChoices = 600

// Program is a minimisation with integer columns.
type Program struct {
	lpworker.Model
	Integer []bool
	// ranges holds the values of each integer column, which its rows enforce if
	// its bounds do not.
	ranges map[int][2]float64
}

type builder struct {
	*Program
	*rand.Rand
	// hint is a point that most rows are made to admit.
	hint []float64
}

// Random returns the program of a seed. Most have an optimum; some are
// infeasible and some unbounded.
func Random(seed uint64) *Program {
	b := builder{Program: &Program{ranges: map[int][2]float64{}}, Rand: rand.New(rand.NewPCG(seed, 0))}
	b.Offset = b.between(-3, 3)
	general := b.IntN(2) == 0
	for choices := 1; choices*4 <= maxChoices; {
		choices *= b.addInteger(general && b.IntN(3) == 0)
	}
	integers := len(b.Costs)
	for range b.IntN(3) * b.IntN(4) {
		b.addContinuous(b.IntN(integers))
	}
	for range 2 + b.IntN(4) {
		b.addRow()
	}
	for range b.IntN(2) * b.IntN(10) {
		b.addConflict(b.IntN(integers), b.IntN(integers))
	}
	return b.Program
}

func (b *builder) between(low, high int) float64 { return float64(low + b.IntN(high-low+1)) }

func (b *builder) addColumn(lower, upper, hint float64, integer bool) int {
	cost := b.between(-20, 8)
	if b.IntN(10) == 0 {
		cost = 0
	}
	b.Costs, b.Lower, b.Upper = append(b.Costs, cost), append(b.Lower, lower), append(b.Upper, upper)
	b.Integer, b.hint = append(b.Integer, integer), append(b.hint, hint)
	return len(b.Costs) - 1
}

func (b *builder) add(lower, upper float64, terms ...lpworker.Term) {
	slices.SortFunc(terms, func(a, b lpworker.Term) int { return a.Column - b.Column })
	b.Rows = append(b.Rows, lpworker.Row{Terms: terms, Lower: lower, Upper: upper})
}

func term(value float64, column int) lpworker.Term {
	return lpworker.Term{Column: column, Value: value}
}

// addInteger returns the number of the new column's values.
func (b *builder) addInteger(general bool) int {
	lower, width := 0.0, 1
	if general {
		lower, width = b.between(-3, 2), b.IntN(4)
	}
	upper := lower + float64(width)
	column := b.addColumn(lower, upper, lower+b.between(0, width), true)
	b.ranges[column] = [2]float64{lower, upper}
	if general && b.IntN(3) == 0 {
		b.Lower[column], b.Upper[column] = math.Inf(-1), math.Inf(1)
		b.add(3*lower-2, 3*upper+1, term(3, column))
	}
	return width + 1
}

// addContinuous adds a column that is free, bounded, or a flow that the gate
// opens, perhaps with a big M.
func (b *builder) addContinuous(gate int) {
	inf := math.Inf(1)
	switch b.IntN(8) {
	case 0:
		b.addColumn(-inf, inf, b.between(-4, 4), false)
	case 1:
		b.addColumn(-inf, 3, b.between(-4, 3), false)
	case 2:
		b.addColumn(-2.5, 4.25, b.between(-2, 4), false)
	default:
		capacity, upper := b.between(2, 12), []float64{inf, 9}[b.IntN(2)]
		if b.IntN(4) == 0 {
			capacity, upper = math.Pow(10, b.between(3, 8)), 9
		}
		shut := b.ranges[gate][0]
		column := b.addColumn(0, upper, min(capacity*(b.hint[gate]-shut), b.between(0, 5)), false)
		b.Costs[gate] = b.between(0, 30)
		b.add(-inf, -capacity*shut, term(1, column), term(-capacity, gate))
	}
}

func (b *builder) addRow() {
	var terms []lpworker.Term
	lowest, unit, activity := -15*b.IntN(2), []float64{1, 1, 1, 0.1, 2}[b.IntN(5)], 0.0
	for column, integer := range b.Integer {
		value := unit * b.between(lowest, 20)
		if !integer {
			value = b.between(-1, 2)
		}
		if value != 0 && b.IntN(4) > 0 {
			terms, activity = append(terms, term(value, column)), activity+value*b.hint[column]
		}
	}
	lower, upper := activity-unit*b.between(0, 6), activity+unit*b.between(-1, 9)
	switch kind := b.IntN(10); {
	case kind == 0:
		lower, upper = activity, activity
	case kind < 3:
		upper = math.Inf(1)
	case kind < 9:
		lower = math.Inf(-1)
	}
	b.add(min(lower, upper), upper, terms...)
	if b.IntN(12) == 0 {
		b.add(math.Inf(-1), activity+unit, slices.Clone(terms)...)
	}
}

func (b *builder) addConflict(one, other int) {
	if one != other {
		b.add(math.Inf(-1), max(1, b.hint[one]+b.hint[other]), term(1, one), term(1, other))
	}
}
