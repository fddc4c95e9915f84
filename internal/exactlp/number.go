package exactlp

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// typedDigits is the most digits with which every decimal survives the trip
// through a float64.
const typedDigits = 15

// Number returns the number that a float64 stands for, or nil for an infinity.
// One that prints in at most 15 digits stands for that decimal, since someone
// wrote it so: 0.1 + 0.2 is 0.3. Any other stands for its binary value.
func Number(value float64) *big.Rat {
	if math.IsInf(value, 0) {
		return nil
	}
	if value != math.Trunc(value) || math.Abs(value) > 1<<53 {
		digits, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(value), 'e', -1, 64), "e")
		if len(digits) <= typedDigits+len(".") {
			return Printed(value)
		}
	}
	return new(big.Rat).SetFloat64(value)
}

// Printed returns the shortest decimal that reads back as the finite value.
func Printed(value float64) *big.Rat {
	number, _ := new(big.Rat).SetString(strconv.FormatFloat(value, 'e', -1, 64))
	return number
}

// Nearest returns the float64 that is nearest to the number.
func Nearest(number *big.Rat) float64 {
	value, _ := number.Float64()
	return value
}

// Below returns the largest float64 that does not exceed the number.
func Below(number *big.Rat) float64 {
	value := max(-math.MaxFloat64, min(Nearest(number), math.MaxFloat64))
	if new(big.Rat).SetFloat64(value).Cmp(number) > 0 {
		return math.Nextafter(value, math.Inf(-1))
	}
	return value
}
