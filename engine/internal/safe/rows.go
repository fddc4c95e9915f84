package safe

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/lpworker"
)

// MinStrengthening is the share by which a coefficient must change to be worth it.
const MinStrengthening = 1e-3

// Most returns the largest value of sign × (sum of the terms) within the bounds.
func Most(terms []lpworker.Term, sign float64, lower, upper []float64) (most Sum) {
	for _, term := range terms {
		a, bound := sign*term.Value, upper[term.Column]
		if a < 0 {
			bound = lower[term.Column]
		}
		most = most.Plus(a, bound)
	}
	return most
}

// Strengthen takes sign × (sum of the terms) ≤ limit, and shrinks each coefficient
// of an integer column that is so large that one step away from its bound leaves
// the row slack. It returns nil if there is none, and else new terms and their limit.
func Strengthen(terms []lpworker.Term, sign, limit float64, integer []bool, lower, upper []float64) (stronger []lpworker.Term, newLimit float64) {
	excess := Most(terms, sign, lower, upper).Plus(limit, -1).Up()
	if tolerance, _ := Allowances(terms); !(excess > 100*tolerance) {
		return nil, 0
	}
	shifted := Of(limit)
	for k, term := range terms {
		bound, size := upper[term.Column], math.Abs(term.Value)
		if !integer[term.Column] || lower[term.Column] == bound || !(size-excess > MinStrengthening*size) {
			continue
		}
		if stronger == nil {
			stronger = slices.Clone(terms)
		}
		if sign*term.Value < 0 {
			bound = lower[term.Column]
		}
		stronger[k].Value = math.Copysign(excess, term.Value)
		shifted = shifted.Plus(sign*stronger[k].Value, bound).Plus(-sign*term.Value, bound)
	}
	return stronger, shifted.Up()
}

// Replace returns by how much the limit of an inequality "at most" must rise if a
// column's coefficient a is replaced. It is +Inf if the bounds leave no limit.
func Replace(a Sum, by, lower, upper float64) Sum {
	bound := lower
	switch {
	case a.Err == 0 && a.Value == by:
		return Sum{}
	case by <= a.Down():
	case by >= a.Up():
		bound = upper
	default:
		return Sum{}.Plus(a.Up()-a.Down(), max(math.Abs(lower), math.Abs(upper)))
	}
	if math.IsInf(bound, 0) {
		return Sum{Value: math.Inf(1)}
	}
	return Sum{}.Plus(by, bound).PlusSum(a, -bound)
}

// Settle returns a number to stand for the coefficient a in an inequality "at
// most", such that [Replace] needs only the bound that is nearer to zero.
func Settle(a Sum, lower, upper float64) float64 {
	if math.Abs(lower) <= math.Abs(upper) {
		return a.Down()
	}
	return a.Up()
}
