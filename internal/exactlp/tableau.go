package exactlp

import (
	"math/big"
	"slices"
)

// variable is a column or a row's sum, in whole multiples of a common unit.
type variable struct {
	// index is that of the column, or the number of columns plus that of the row.
	index        int
	lower, upper *big.Int
	// value is times the tableau's denominator while the variable is basic.
	value *big.Int
}

// tableau gives each basic variable, and in a last row the objective, as a sum of
// the nonbasic ones. Its entries are whole numbers over one positive denominator,
// which spares all greatest common divisors (Edmonds and Bareiss).
type tableau struct {
	entries         [][]big.Int
	denominator     *big.Int
	basic, nonbasic []variable
	// perUnit is how many of the variables' units make 1.
	perUnit *big.Int
	work    int64
}

// commonDenominator returns the least multiple of start that makes all numbers whole.
func commonDenominator(start *big.Int, numbers ...*big.Rat) *big.Int {
	multiple := new(big.Int).Set(start)
	for _, number := range numbers {
		if number != nil && !number.IsInt() {
			shared := new(big.Int).GCD(nil, nil, multiple, number.Denom())
			multiple.Mul(multiple, shared.Quo(number.Denom(), shared))
		}
	}
	return multiple
}

// times returns a product that must be whole, or nil for a nil number.
func times(number *big.Rat, factor *big.Int) *big.Int {
	if number == nil {
		return nil
	}
	product := new(big.Int).Mul(number.Num(), factor)
	return product.Quo(product, number.Denom())
}

// newTableau starts with all rows basic, and each column at one of its limits.
func newTableau(p *Program) *tableau {
	t := &tableau{denominator: big.NewInt(1), perUnit: big.NewInt(1)}
	for _, r := range slices.Concat(p.Columns, p.Rows) {
		t.perUnit = commonDenominator(t.perUnit, r.Lower, r.Upper)
	}
	for index, r := range p.Columns {
		v := variable{index, times(r.Lower, t.perUnit), times(r.Upper, t.perUnit), new(big.Int)}
		if v.lower != nil {
			v.value = v.lower
		} else if v.upper != nil {
			v.value = v.upper
		}
		t.nonbasic = append(t.nonbasic, v)
	}
	for row, numbers := range slices.Concat(p.Matrix, [][]*big.Rat{p.Costs}) {
		scale, entries := commonDenominator(big.NewInt(1), numbers...), make([]big.Int, len(numbers))
		for column, number := range numbers {
			if number != nil {
				entries[column].Set(times(number, scale))
			}
		}
		if t.entries = append(t.entries, entries); row < len(p.Rows) {
			scale.Mul(scale, t.perUnit)
			t.basic = append(t.basic, variable{len(p.Columns) + row, times(p.Rows[row].Lower, scale), times(p.Rows[row].Upper, scale), nil})
		}
	}
	return t
}

// beyond returns by how much a basic variable lies above a limit.
func (t *tableau) beyond(v *variable, limit *big.Int) *big.Int {
	scaled := new(big.Int).Mul(limit, t.denominator)
	return scaled.Sub(v.value, scaled)
}

// outside returns -1 for a basic variable below its range, 1 above it, and else 0.
func (t *tableau) outside(v *variable) int {
	switch {
	case v.lower != nil && t.beyond(v, v.lower).Sign() < 0:
		return -1
	case v.upper != nil && t.beyond(v, v.upper).Sign() > 0:
		return 1
	}
	return 0
}

// slopes works out the basic variables. It returns how each nonbasic one changes
// the sum of their violations or, if there is none, the objective.
func (t *tableau) slopes() (slopes []big.Int, feasible bool) {
	slopes, feasible = make([]big.Int, len(t.nonbasic)), true
	var product big.Int
	for row := range t.basic {
		v := &t.basic[row]
		v.value = new(big.Int)
		for column := range t.nonbasic {
			v.value.Add(v.value, product.Mul(&t.entries[row][column], t.nonbasic[column].value))
		}
		if side := big.NewInt(int64(t.outside(v))); side.Sign() != 0 {
			feasible = false
			for column := range slopes {
				slopes[column].Add(&slopes[column], product.Mul(side, &t.entries[row][column]))
			}
		}
	}
	words := int64(8 + len(t.denominator.Bits()))
	t.work += 4 * words * words * int64(len(t.entries)*len(slopes))
	if feasible {
		slopes = t.entries[len(t.basic)]
	}
	return slopes, feasible
}

// entering returns the steepest column that can move downhill, or -1. After a
// step of no length it takes the one of least index, which cannot cycle (Bland).
func (t *tableau) entering(slopes []big.Int, stalled bool) int {
	best := -1
	for column, v := range t.nonbasic {
		limit := v.lower
		if slopes[column].Sign() < 0 {
			limit = v.upper
		}
		if slopes[column].Sign() == 0 || (limit != nil && limit.Cmp(v.value) == 0) {
			continue
		}
		if best < 0 || (stalled && v.index < t.nonbasic[best].index) || (!stalled && slopes[column].CmpAbs(&slopes[best]) > 0) {
			best = column
		}
	}
	return best
}

// ahead returns the first limit that a variable meets as it moves in a direction.
func (v *variable) ahead(direction, outside int) *big.Int {
	switch {
	case direction == 0 || direction == outside:
		return nil
	case (direction > 0) == (outside == 0):
		return v.upper
	}
	return v.lower
}

// step moves a column in a direction until it or a basic variable meets a limit.
func (t *tableau) step(column, direction int) (stalled, blocked bool) {
	moving := &t.nonbasic[column]
	// The step's length is distance over rate.
	row, limit, distance, rate := -1, moving.ahead(direction, 0), new(big.Int), big.NewInt(1)
	if limit != nil {
		distance.Sub(limit, moving.value)
	}
	for r := range t.basic {
		v, entry := &t.basic[r], &t.entries[r][column]
		met := v.ahead(direction*entry.Sign(), t.outside(v))
		if met == nil {
			continue
		}
		gap := t.beyond(v, met)
		order := new(big.Int).Mul(gap, rate).CmpAbs(new(big.Int).Mul(distance, entry))
		if limit == nil || order < 0 || (order == 0 && row >= 0 && v.index < t.basic[row].index) {
			row, limit, distance, rate = r, met, gap, entry
		}
	}
	if limit == nil {
		return false, false
	}
	if row >= 0 {
		t.pivot(row, column)
	}
	t.nonbasic[column].value = limit
	return distance.Sign() == 0, true
}

// pivot swaps a basic and a nonbasic variable. Each division leaves no rest.
func (t *tableau) pivot(row, column int) {
	pivotRow, old := t.entries[row], t.denominator
	if pivotRow[column].Sign() < 0 {
		old = new(big.Int).Neg(old)
	}
	pivot := new(big.Int).Set(&pivotRow[column])
	var a, b big.Int
	for r, entries := range t.entries {
		if r == row {
			continue
		}
		for c := range entries {
			if c != column {
				a.Sub(a.Mul(&entries[c], pivot), b.Mul(&entries[column], &pivotRow[c]))
				entries[c].Quo(&a, old)
			}
		}
		if pivot.Sign() < 0 {
			entries[column].Neg(&entries[column])
		}
	}
	for c := 0; c < len(pivotRow) && pivot.Sign() > 0; c++ {
		pivotRow[c].Neg(&pivotRow[c])
	}
	pivotRow[column].Set(old)
	t.denominator = pivot.Abs(pivot)
	t.basic[row], t.nonbasic[column] = t.nonbasic[column], t.basic[row]
}

// solution returns the columns' values, as [tableau.slopes] left them.
func (t *tableau) solution() []*big.Rat {
	x := make([]*big.Rat, len(t.nonbasic))
	read := func(variables []variable, denominator *big.Int) {
		for _, v := range variables {
			if v.index < len(x) {
				x[v.index] = new(big.Rat).SetFrac(v.value, denominator)
			}
		}
	}
	read(t.nonbasic, t.perUnit)
	read(t.basic, new(big.Int).Mul(t.perUnit, t.denominator))
	return x
}
