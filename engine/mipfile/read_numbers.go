package mipfile

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// hugeValue is the size from which a number stands for infinity.
const hugeValue = 1e20

// maxNumberLength allows every float64 to be spelled out in full. Together with
// the range of a float64 it bounds the digits of an exact sum.
const maxNumberLength = 800

// number is a decimal of a file.
type number struct {
	value float64
	// text has the exact size; the sign is that of value.
	text string
}

var one = number{1, "1"}

func (n number) times(sign float64) number { return number{sign*n.value + 0, n.text} }

// parseLimit reads a bound or a right side, which may be infinite.
func parseLimit(word string) (number, error) {
	if len(word) > maxNumberLength {
		return number{}, fmt.Errorf("%.40q is too long for a number: the limit is %d characters", word, maxNumberLength)
	}
	text := word
	value, err := strconv.ParseFloat(text, 64)
	if errors.Is(err, strconv.ErrSyntax) { // Fortran's exponent
		text = strings.Replace(strings.ToLower(word), "d", "e", 1)
		value, err = strconv.ParseFloat(text, 64)
	}
	if errors.Is(err, strconv.ErrSyntax) || math.IsNaN(value) || strings.ContainsAny(word, "xX_") {
		return number{}, fmt.Errorf("%.40q is not a number", word)
	}
	return number{widened(value), text}, nil
}

func parseCoefficient(word string) (number, error) {
	n, err := parseLimit(word)
	if math.IsInf(n.value, 0) {
		return number{}, fmt.Errorf("the coefficient %.40s is too large", word)
	}
	return n, err
}

// widened makes a huge value infinite.
func widened(value float64) float64 {
	if math.Abs(value) >= hugeValue {
		return math.Copysign(math.Inf(1), value)
	}
	return value
}

// exact returns a number that is neither zero nor infinite as digits × 10^exponent.
func (n number) exact() (digits *big.Int, exponent int) {
	text := strings.TrimLeft(n.text, "+-")
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		exponent, _ = strconv.Atoi(text[at+1:]) // it is small, or the value would be zero or infinite
		text = text[:at]
	}
	whole, fraction, _ := strings.Cut(text, ".")
	digits, _ = new(big.Int).SetString(whole+fraction, 10)
	if n.value < 0 {
		digits.Neg(digits)
	}
	return digits, exponent - len(fraction)
}

// total adds decimals exactly and rounds once, so that 0.1 + 0.2 - 0.3 is 0.
// The zero value is an empty sum.
type total struct {
	// only is the sum while digits is nil, which spares most sums the arithmetic.
	only     number
	digits   *big.Int
	exponent int
}

// plus returns the sum with a finite number. One too small for a float64 counts
// as zero, as it does on its own, so no exponent can make the digits many.
func (t total) plus(n number) total {
	switch {
	case n.value == 0:
		return t
	case t.digits == nil && t.only.value == 0:
		return total{only: n}
	case t.digits == nil:
		t.digits, t.exponent = t.only.exact()
	}
	digits, exponent := n.exact()
	least := min(exponent, t.exponent)
	return total{digits: digits.Add(shifted(digits, exponent-least), shifted(t.digits, t.exponent-least)), exponent: least}
}

func shifted(digits *big.Int, places int) *big.Int {
	if places == 0 {
		return digits
	}
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
	return power.Mul(power, digits)
}

// value returns the nearest float64, or an infinity for a huge sum.
func (t total) value() float64 {
	if t.digits == nil {
		return t.only.value
	}
	value, _ := new(big.Rat).SetFrac(shifted(t.digits, max(t.exponent, 0)), shifted(big.NewInt(1), max(-t.exponent, 0))).Float64()
	return widened(value)
}

// subtractedFrom returns limit less the sum. An infinite limit stays as it is.
func (t total) subtractedFrom(limit number) float64 {
	if math.IsInf(limit.value, 0) {
		return limit.value
	}
	return 0 - t.plus(limit.times(-1)).value()
}
