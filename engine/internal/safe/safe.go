// Package safe is the engine's arithmetic on rows. It adds up floating-point
// numbers and keeps a limit on the error, so that whatever is derived from a sum
// can be rounded to the side that loses no solution, and it judges exactly
// whether a point meets a row.
package safe

import "math"

// Error is four times the relative error of one operation. That covers a product
// of two numbers which each stand for a decimal, and the rounding of the limits
// on the error themselves.
const Error = 0x1p-51

// exactBelow is the size below which arithmetic on whole numbers is exact.
const exactBelow = 1 << 53

// underflow covers a product that is too small for floating point.
const underflow = 0x1p-900

// Sum is a number that lies within Err of Value. The zero value is exactly 0.
// Sums of products of whole numbers stay exact while they fit.
type Sum struct{ Value, Err float64 }

// Of returns the sum of one number.
func Of(value float64) Sum { return Sum{}.Plus(value, 1) }

// Plus returns s + a × b. Zero times infinity is zero.
func (s Sum) Plus(a, b float64) Sum {
	if a == 0 || b == 0 {
		return s
	}
	sum := s.PlusInexact(a, b)
	if s.Err == 0 && sum.Err < Error*exactBelow && a == float64(int64(a)) && b == float64(int64(b)) {
		sum.Err = 0
	}
	return sum
}

// PlusInexact is [Sum.Plus] for finite numbers that are unlikely to be whole. It is
// small enough to be inlined.
func (s Sum) PlusInexact(a, b float64) Sum {
	product := a * b
	value := s.Value + product
	return Sum{value, s.Err + (Error*(math.Abs(product)+math.Abs(value)) + underflow)}
}

// PlusSum returns s + other × factor.
func (s Sum) PlusSum(other Sum, factor float64) Sum {
	if s = s.Plus(other.Value, factor); other.Err != 0 && factor != 0 {
		s.Err += other.Err*math.Abs(factor)*(1+Error) + Error*math.Abs(s.Value)
	}
	return s
}

// Over returns s / divisor.
func (s Sum) Over(divisor float64) Sum {
	quotient := Sum{s.Value / divisor, s.Err / math.Abs(divisor) * (1 + Error)}
	if s.Err != 0 || quotient.Value != math.Trunc(quotient.Value) || s.Plus(quotient.Value, -divisor) != (Sum{}) {
		quotient.Err += Error * math.Abs(quotient.Value)
	}
	return quotient
}

// Up returns a number that the sum does not exceed.
func (s Sum) Up() float64 {
	switch {
	case math.IsInf(s.Value, 0):
		return s.Value
	case math.IsNaN(s.Value + s.Err):
		return math.Inf(1)
	}
	return s.Value + s.Err
}

// Down returns a number that the sum does not fall below.
func (s Sum) Down() float64 { return 0 - Sum{-s.Value, s.Err}.Up() }
