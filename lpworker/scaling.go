package lpworker

import (
	"math"

	"github.com/sdstpar/sdstpar/internal/highs"
)

// infinity is the size from which HiGHS takes a number for infinite.
const infinity = 1e20

// spread follows the sizes of numbers that are not zero.
type spread struct{ smallest, largest float64 }

func (s *spread) add(value float64) {
	if value = math.Abs(value); value != 0 && (s.smallest == 0 || value < s.smallest) {
		s.smallest = value
	}
	s.largest = max(s.largest, value)
}

// scale returns the power of two that brings the numbers near 1 if all lie below
// low or all above high, and else 1. HiGHS's tolerances are absolute.
func (s *spread) scale(low, high float64) float64 {
	const widest = 900 // keeps products finite
	switch {
	case s.largest == 0:
	case s.largest < low:
		return math.Ldexp(1, min(-math.Ilogb(s.largest), widest))
	case s.smallest > high:
		return math.Ldexp(1, -math.Ilogb(s.smallest))
	}
	return 1
}

func costScale(costs []float64) float64 {
	var s spread
	for _, cost := range costs {
		s.add(cost)
	}
	return s.scale(1, 1)
}

// rowScale leaves moderate rows to HiGHS's own scaling.
func rowScale(terms []Term) float64 {
	var s spread
	for _, term := range terms {
		s.add(term.Value)
	}
	return s.scale(1.0/8, 1<<20)
}

// appendSides appends a row's scaled bounds, loosened to what HiGHS accepts.
func (lp *LP) appendSides(batch *highs.Matrix, row int) {
	batch.Lower = append(batch.Lower, min(lp.rowScales[row]*lp.rows.lower[row], infinity/2))
	batch.Upper = append(batch.Upper, max(lp.rowScales[row]*lp.rows.upper[row], -infinity/2))
}

// unscale turns weights of HiGHS's rows, times a factor, into weights of the
// model's. It reports whether they are all numbers.
func (lp *LP) unscale(weights []float64, factor float64) bool {
	sum := 0.0
	for row, scale := range lp.rowScales {
		weights[row] *= scale * factor
		sum += weights[row]
	}
	return !math.IsNaN(sum)
}
