package cuts

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/lpworker"
)

// This file derives cuts in whole numbers where the data allows. They need no margin
// for rounding, which a column without a bound could not pay for, and their slack
// is an integer that the next round can use.

const (
	// maxDenominator limits the factor that makes a tableau's row whole.
	maxDenominator = 1000
	// maxWhole keeps the products of a rounding exact.
	maxWhole = 1 << 24
)

func isWhole(value float64) bool { return value == math.Trunc(value) && math.Abs(value) < maxWhole }

// clearDenominators multiplies weights that are nearly fractions with a small common
// denominator by it, and rounds them. It returns that factor, or 1.
func clearDenominators(weights []float64) float64 {
	const nearly = 1e-9
	factor := 1.0
	for _, weight := range weights {
		// The denominators of the continued fraction's convergents.
		value, before, last := math.Abs(weight*factor), 0.0, 1.0
		for rest := value; math.Abs(value*last-math.Round(value*last)) > nearly; {
			rest = 1 / (rest - math.Floor(rest))
			if before, last = last, math.Floor(rest)*last+before; last*factor > maxDenominator {
				return 1
			}
		}
		factor *= last
	}
	for k, weight := range weights {
		weights[k] = math.Round(weight * factor)
	}
	return factor
}

// whole reports whether all numbers of the knapsack are.
func (k *knapsack) whole() bool {
	fractional := func(it item) bool { return !isWhole(it.weight) }
	return isWhole(k.capacity) && !slices.ContainsFunc(k.integers, fractional) && !slices.ContainsFunc(k.continuous, fractional)
}

// keepWholeRounding is [Generator.keepRounding] for a whole knapsack and divisor. It
// multiplies the cut by the divisor less the capacity's remainder.
func (g *Generator) keepWholeRounding(divisor float64) bool {
	k := &g.knapsack
	split := func(value float64) (quotient, remainder float64) {
		quotient = math.Floor(value / divisor)
		return quotient, value - quotient*divisor
	}
	fits, spare := split(k.capacity)
	g.scratch.clear()
	limit := safe.Of(fits * (divisor - spare))
	for i := range k.integers {
		quotient, remainder := split(k.integers[i].weight)
		limit = g.addItem(&k.integers[i], quotient*(divisor-spare)+max(0, remainder-spare), limit)
	}
	for i := range k.continuous {
		limit = g.addItem(&k.continuous[i], k.continuous[i].weight, limit)
	}
	return g.keep(limit)
}

// divideWhole divides a cut with whole coefficients on integer columns by their
// greatest common divisor, and reports whether it is such a cut, of moderate size.
func (g *Generator) divideWhole(row *lpworker.Row, largest float64) bool {
	divisor := 0.0
	for _, term := range row.Terms {
		if !g.integer[term.Column] || !isWhole(term.Value) {
			return false
		}
		for rest := math.Abs(term.Value); rest != 0 && divisor != 1; {
			divisor, rest = rest, math.Mod(divisor, rest)
		}
	}
	return largest < maxDenominator*divisor && g.makeWhole(row, divisor)
}
