package miptest

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/sdstpar/sdstpar/lpworker"
)

// exact reads a finite number as the decimal that it prints as.
func exact(value float64) *big.Rat {
	number, _ := new(big.Rat).SetString(strconv.FormatFloat(value, 'e', -1, 64))
	return number
}

// Activity returns the exact sum of the terms at x.
func Activity(terms []lpworker.Term, x []float64) *big.Rat {
	sum := new(big.Rat)
	for _, t := range terms {
		if x[t.Column] != 0 {
			sum.Add(sum, new(big.Rat).Mul(exact(t.Value), exact(x[t.Column])))
		}
	}
	return sum
}

// Miss returns by how much x lies outside the row, or 0, without rounding on the way.
func Miss(row lpworker.Row, x []float64) (miss float64) {
	activity := Activity(row.Terms, x)
	for sign, side := range map[float64]float64{-1: row.Lower, 1: row.Upper} {
		if !math.IsInf(side, 0) {
			beyond, _ := new(big.Rat).Sub(activity, exact(side)).Float64()
			miss = max(miss, sign*beyond)
		}
	}
	return miss
}

// Value returns the objective at x, rounded once.
func (p *Program) Value(x []float64) float64 {
	sum := Activity(p.objective(), x)
	value, _ := sum.Add(sum, exact(p.Offset)).Float64()
	return value
}

func (p *Program) objective() (terms []lpworker.Term) {
	for column, cost := range p.Costs {
		terms = append(terms, term(cost, column))
	}
	return terms
}

// line says that its numbers, times the columns, the objective and 1, add up to at
// most zero.
type line struct {
	numbers []*big.Int
	// parents has a bit for each given inequality that went into it.
	parents uint64
}

// Exactly returns the least value: +Inf if there is no solution and -Inf if there is
// no least. It shares no code with the solver. It projects the continuous columns
// away by Fourier and Motzkin's elimination, and tries all integer choices on what
// is left, all in rational numbers.
func (p *Program) Exactly() float64 {
	first := len(p.ranges)
	rows := slices.Clone(p.Rows)
	for column := first; column < len(p.Costs); column++ {
		rows = append(rows, lpworker.Row{Terms: []lpworker.Term{term(1, column)}, Lower: p.Lower[column], Upper: p.Upper[column]})
	}
	var lines []line
	add := func(terms []lpworker.Term, sign, objective, limit float64) {
		if math.IsInf(limit, 0) {
			return
		}
		numbers := slices.Repeat([]*big.Rat{new(big.Rat)}, len(p.Costs))
		for _, t := range terms {
			numbers[t.Column] = exact(sign * t.Value)
		}
		lines = append(lines, line{whole(append(numbers, exact(objective), exact(-sign*limit))), 1 << len(lines)})
	}
	add(p.objective(), 1, -1, -p.Offset)
	for _, row := range rows {
		add(row.Terms, 1, 0, row.Upper)
		add(row.Terms, -1, 0, row.Lower)
	}
	for column := first; column < len(p.Costs); column++ {
		lines = eliminate(lines, column, column-first+2)
	}
	least := math.Inf(1)
	p.eachChoice(make([]float64, len(p.Costs)), 0, func(x []float64) { least = min(least, leastObjective(lines, x[:first])) })
	return least
}

// whole multiplies the numbers by all their denominators' least common multiple.
func whole(numbers []*big.Rat) (products []*big.Int) {
	multiple := big.NewRat(1, 1)
	for _, number := range numbers {
		multiple.Mul(multiple, new(big.Rat).SetInt(new(big.Rat).Mul(multiple, number).Denom()))
	}
	for _, number := range numbers {
		products = append(products, new(big.Rat).Mul(multiple, number).Num())
	}
	return products
}

// eliminate pairs the lines in which the column has opposite signs. By Chernikov's
// rule, one with more than maxParents follows from the others.
func eliminate(lines []line, column, maxParents int) (left []line) {
	for _, one := range lines {
		if one.numbers[column].Sign() == 0 {
			left = append(left, one)
		}
		for _, other := range lines {
			a, b, sum := one.numbers[column], other.numbers[column], line{parents: one.parents | other.parents}
			if a.Sign() <= 0 || b.Sign() >= 0 || bits.OnesCount64(sum.parents) > maxParents {
				continue
			}
			for k := range one.numbers {
				product := new(big.Int).Mul(a, other.numbers[k])
				sum.numbers = append(sum.numbers, product.Sub(product, new(big.Int).Mul(b, one.numbers[k])))
			}
			left = append(left, sum)
		}
	}
	return left
}

// leastObjective returns what the lines allow for a choice of the integer columns.
func leastObjective(lines []line, x []float64) float64 {
	least := math.Inf(-1)
	var sum, product big.Int
	for _, l := range lines {
		objective := l.numbers[len(l.numbers)-2]
		sum.Set(l.numbers[len(l.numbers)-1])
		for column, value := range x {
			sum.Add(&sum, product.Mul(product.SetInt64(int64(value)), l.numbers[column]))
		}
		if objective.Sign() != 0 {
			value, _ := new(big.Float).Quo(new(big.Float).SetInt(&sum), new(big.Float).SetInt(objective)).Float64()
			least = max(least, -value)
		} else if sum.Sign() > 0 {
			return math.Inf(1)
		}
	}
	return least
}

// IntegerSolutions returns all solutions of a program without continuous columns.
func (p *Program) IntegerSolutions() (solutions [][]float64) {
	p.eachChoice(make([]float64, len(p.Costs)), 0, func(x []float64) {
		if !slices.ContainsFunc(p.Rows, func(row lpworker.Row) bool { return row.Violation(x) > 1e3 || Miss(row, x) > 0 }) {
			solutions = append(solutions, slices.Clone(x))
		}
	})
	return solutions
}
