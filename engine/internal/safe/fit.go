package safe

import (
	"math"
	"math/big"

	"github.com/sdstpar/sdstpar/internal/exactlp"
	"github.com/sdstpar/sdstpar/lpworker"
)

// Tolerance is the most by which a solution may miss a bound, or a row with a
// coefficient of 1 or more.
const Tolerance = 1e-6

// Fit says how well a point meets a row. The better comes first.
type Fit int

// The grades of fit.
const (
	// Clear means that no column would have to move noticeably to meet the row.
	Clear Fit = iota
	// Leans means that the point may rely on the tolerance.
	Leans
	// Strains means that it is within the tolerance, but misses by a fair part of
	// the row's smallest coefficient, which no rounding of the data explains.
	Strains
	// Misses means that it is outside the tolerance.
	Misses
)

// Allowances returns the row's tolerance, and the miss from which a point [Strains].
// Both shrink with the row, so that scaling it down lets no more points through.
func Allowances(terms []lpworker.Term) (tolerance, strain float64) {
	smallest, largest := math.Inf(1), 0.0
	for _, term := range terms {
		if size := math.Abs(term.Value); size != 0 {
			smallest, largest = min(smallest, size), max(largest, size)
		}
	}
	tolerance = Tolerance * min(1, largest)
	return tolerance, min(tolerance, 1e-3*smallest)
}

// Miss returns how far x is outside the row, or else how far inside, negated.
func Miss(row *lpworker.Row, x []float64) Sum {
	var activity Sum
	for _, term := range row.Terms {
		activity = activity.Plus(term.Value, x[term.Column])
	}
	above, below := activity.Plus(row.Upper, -1), Of(row.Lower).PlusSum(activity, -1)
	switch {
	case math.IsInf(row.Upper, 1) && math.IsInf(row.Lower, -1):
		return Sum{Value: math.Inf(-1)}
	case math.IsInf(row.Upper, 1):
		return below
	case math.IsInf(row.Lower, -1):
		return above
	}
	return Sum{max(above.Value, below.Value), max(above.Err, below.Err)}
}

// Violates reports whether x misses the row by more than the tolerance and all
// rounding errors.
func Violates(row *lpworker.Row, x []float64) bool {
	if row.Violation(x) <= 0 {
		return false
	}
	tolerance, _ := Allowances(row.Terms)
	return Miss(row, x).Down() > tolerance
}

// Grade returns how well x meets the row. Whether it [Misses] is decided exactly,
// with the numbers as [exactlp.Number] reads them, and also as x is printed.
func Grade(row *lpworker.Row, x []float64) Fit {
	miss := Miss(row, x)
	if miss.Up() <= 0 {
		return Clear
	}
	tolerance, strain := Allowances(row.Terms)
	switch {
	case miss.Up() <= strain/100:
		return Clear
	case miss.Down() > tolerance:
		return Misses
	case miss.Up() > tolerance && (missesExactly(row, x, exactlp.Number, tolerance) || missesExactly(row, x, exactlp.Printed, tolerance)):
		return Misses
	case miss.Down() > strain:
		return Strains
	}
	return Leans
}

func missesExactly(row *lpworker.Row, x []float64, read func(float64) *big.Rat, tolerance float64) bool {
	activity, allowed := Exactly(row.Terms, x, read), exactlp.Number(tolerance)
	beyond := func(a, b *big.Rat) bool { return a != nil && b != nil && new(big.Rat).Sub(a, b).Cmp(allowed) > 0 }
	return beyond(activity, exactlp.Number(row.Upper)) || beyond(exactlp.Number(row.Lower), activity)
}

// Exactly returns the sum of the terms at x, whose values are read by read.
func Exactly(terms []lpworker.Term, x []float64, read func(float64) *big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, term := range terms {
		if x[term.Column] != 0 {
			product := exactlp.Number(term.Value)
			sum.Add(sum, product.Mul(product, read(x[term.Column])))
		}
	}
	return sum
}
