package miptest

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"

	"github.com/sdstpar/sdstpar/lpworker"
)

// maxAwkwardChoices keeps exact enumeration quick.
const maxAwkwardChoices = 200

// Awkward returns a program whose numbers strain floating point: decimals from
// 10^-6 to 10^12, mixed within rows, and whole rows or objectives scaled down by as
// much as 10^-12. All are short decimals, so that [Program.Exactly] knows them.
func Awkward(seed uint64) *Program {
	b := builder{Program: &Program{ranges: map[int][2]float64{}}, Rand: rand.New(rand.NewPCG(seed, 3))}
	for choices, general := 1, b.IntN(3); choices*6 <= maxAwkwardChoices; {
		choices *= b.addWideInteger(b.IntN(2) < general)
	}
	for range b.IntN(2) * b.IntN(4) {
		b.addWideContinuous()
	}
	cost := b.magnitudes()
	for column := range b.Costs {
		b.Costs[column] = cost() * []float64{1, -1, -1, -1, 0}[b.IntN(5)]
	}
	if b.IntN(3) == 0 {
		b.Offset = b.sign() * cost()
	}
	for range 1 + b.IntN(4) {
		b.addWideRow()
	}
	return b.Program
}

// decimal returns digits × 10^power.
func decimal(digits int64, power int) float64 {
	value, _ := strconv.ParseFloat(strconv.FormatInt(digits, 10)+"e"+strconv.Itoa(power), 64)
	return value
}

// magnitudes returns a source of positive numbers for one row or objective.
func (b *builder) magnitudes() func() float64 {
	window := [][2]int{{0, 2}, {-2, 3}, {-6, 0}, {9, 12}, {5, 12}, {-6, 6}, {-6, 12}}[b.IntN(7)]
	down := 0
	if b.IntN(3) == 0 {
		down = 1 + b.IntN(12)
	}
	digits := []int{1, 2, 3, 6, 10}[b.IntN(5)]
	return func() float64 {
		least := int64(math.Pow10(digits - 1))
		return decimal(least+b.Int64N(9*least), window[0]+b.IntN(window[1]-window[0])-(digits-1)-down)
	}
}

// addWideInteger returns the number of the new column's values. Some columns are
// free, and held by a row; some lie far from zero.
func (b *builder) addWideInteger(general bool) int {
	lower, width := 0.0, 1
	if general {
		lower, width = []float64{0, 0, 0, -2, -5, 3, 1000}[b.IntN(7)], 1+b.IntN(5)
	}
	upper := lower + float64(width)
	column := b.addColumn(lower, upper, lower+b.between(0, width), true)
	b.ranges[column] = [2]float64{lower, upper}
	if general && b.IntN(4) == 0 {
		power := b.IntN(19) - 9
		b.Lower[column], b.Upper[column] = math.Inf(-1), math.Inf(1)
		b.add(decimal(int64(3*lower-2), power), decimal(int64(3*upper+b.between(0, 2)), power), term(decimal(3, power), column))
	}
	return width + 1
}

func (b *builder) addWideContinuous() {
	inf, hint := math.Inf(1), b.between(0, 12)/4
	bounds := [][2]float64{{-inf, inf}, {0, inf}, {0, inf}, {-inf, 3}, {-2.5, 4.1}, {0, 10}, {0, 1e6}, {-1e9, 1e9}}[b.IntN(8)]
	b.addColumn(bounds[0], bounds[1], hint, false)
}

// addWideRow adds a row whose sides lie at, near or far from its value at the hint.
func (b *builder) addWideRow() {
	var terms []lpworker.Term
	next, mixed := b.magnitudes(), b.IntN(2) == 0
	for column := range b.Integer {
		if value := next(); b.IntN(4) > 0 {
			if mixed {
				value *= b.sign()
			}
			terms = append(terms, term(value, column))
		}
	}
	activity := new(big.Rat)
	for _, t := range terms {
		activity.Add(activity, new(big.Rat).Mul(exact(t.Value), exact(b.hint[t.Column])))
	}
	side := func(direction float64) float64 {
		room := []float64{0, next(), next(), next(), -next()}[b.IntN(5)]
		value, _ := new(big.Rat).Add(activity, exact(direction*room)).Float64()
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'e', 14, 64), 64)
		return value
	}
	switch lower, upper, kind := side(-1), side(1), b.IntN(10); {
	case kind == 0:
		b.add(side(0), side(0), terms...)
	case kind < 3:
		b.add(min(lower, upper), max(lower, upper), terms...)
	case kind < 5:
		b.add(lower, math.Inf(1), terms...)
	default:
		b.add(math.Inf(-1), upper, terms...)
	}
}
