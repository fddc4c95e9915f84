package draft

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// MaxTime is the longest time that a file may hold.
const MaxTime = 1_000_000_000

// Time is a time as read: a whole number as it is, and any other as the
// complement of its float64 bits, which is negative. Most files have whole
// numbers alone, and so need no second pass.
type Time = int64

// Pack returns v, which is not negative, as a [Time].
func Pack(v float64) Time {
	if v == math.Trunc(v) {
		return Time(v)
	}
	return ^Time(math.Float64bits(v))
}

// Unpack returns the value of t.
func Unpack(t Time) float64 {
	if t >= 0 {
		return float64(t)
	}
	return math.Float64frombits(uint64(^t))
}

// Numbers reads one file's numbers, however they are spelled.
type Numbers struct {
	// Decimal is the decimal mark, or 0 if the file must show it.
	Decimal byte
	// Fields, if set, yields the file's fields. They are searched for the decimal
	// mark when a number such as 1,234 can be read in two ways.
	Fields iter.Seq[string]
	// DoubtPoint is set where 1.234 may well mean 1234.
	DoubtPoint bool
	// Fractional is set once a time was not a whole number.
	Fractional bool

	searched, sawPoint, sawComma bool
}

// Time reads a time.
func (n *Numbers) Time(text string) (Time, error) {
	if t, ok := Whole(text); ok {
		return t, nil
	}
	v, err := n.Value(text)
	if err != nil {
		return 0, err
	}
	return n.Check(v, text)
}

// Check returns v, which the file spells as text, if it is in range.
func (n *Numbers) Check(v float64, text string) (Time, error) {
	if err := Duration.Check(v, text); err != nil {
		return 0, err
	}
	t := Pack(v)
	n.Fractional = n.Fractional || t < 0
	return t, nil
}

// Whole reads the usual time: up to nine digits and nothing else.
func Whole(text string) (t Time, ok bool) {
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		t = t*10 + Time(digit)
	}
	return t, text != "" && len(text) <= 9
}

// IsNumber reports whether text is a number with either decimal mark.
func IsNumber(text string) bool {
	if _, ok := Whole(text); ok {
		return true
	}
	_, point := parse(text, '.')
	if point {
		return true
	}
	_, comma := parse(text, ',')
	return comma
}

// Value reads a number of any sign and size.
func (n *Numbers) Value(text string) (float64, error) {
	byPoint, point := parse(text, '.')
	byComma, comma := parse(text, ',')
	switch {
	case !point && !comma:
		return 0, errors.New(Quote(text) + " is not a number")
	case !comma || (point && byPoint == byComma):
		return byPoint, nil
	case !point:
		return byComma, nil
	}
	switch n.decimalMark(strings.Contains(text, ".")) {
	case '.':
		return byPoint, nil
	case ',':
		return byComma, nil
	}
	return 0, fmt.Errorf("%s is %v with -decimal point and %v with -decimal comma: say which", Quote(text), byPoint, byComma)
}

// decimalMark settles a number with one mark before three digits. The mark is
// taken as decimal if other numbers show it to be; only the user can say that
// it marks thousands. The result is 0 if it stays open.
func (n *Numbers) decimalMark(hasPoint bool) byte {
	if n.Decimal != 0 {
		return n.Decimal
	}
	if !n.searched && n.Fields != nil {
		n.searched = true
		for field := range n.Fields {
			if strings.ContainsAny(field, ".,") {
				_, point := parse(field, '.')
				_, comma := parse(field, ',')
				n.sawPoint = n.sawPoint || (point && !comma)
				n.sawComma = n.sawComma || (comma && !point)
			}
		}
	}
	switch {
	case hasPoint && !n.sawComma && (n.sawPoint || !n.DoubtPoint):
		return '.'
	case !hasPoint && n.sawComma && !n.sawPoint:
		return ','
	}
	return 0
}

var plainSigns = strings.NewReplacer("\u2212", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u2019", "'")

// parse reads a number with the given decimal mark, whose whole part may be
// grouped in threes.
func parse(text string, decimal byte) (float64, bool) {
	if strings.ContainsFunc(text, func(r rune) bool { return r > '~' }) {
		text = plainSigns.Replace(width.Narrow.String(text))
	}
	groups := ", '"
	if decimal == ',' {
		groups = ". '"
	}
	whole, fraction, marked := strings.Cut(text, string(rune(decimal)))
	if at := strings.IndexAny(whole, groups); at >= 0 {
		if !inThrees(strings.TrimLeft(whole, "+-"), whole[at:at+1]) {
			return 0, false
		}
		whole = strings.ReplaceAll(whole, whole[at:at+1], "")
		text = whole + "." + fraction
	} else if marked && decimal != '.' {
		text = whole + "." + fraction
	}
	for i := range len(text) { // ParseFloat would also take NaN, Inf and hexadecimals
		if c := text[i]; c-'0' > 9 && c != '.' && c != '-' && c != '+' && c|0x20 != 'e' {
			return 0, false
		}
	}
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil || errors.Is(err, strconv.ErrRange)
}

func inThrees(digits, mark string) bool {
	first := true
	for group := range strings.SplitSeq(digits, mark) {
		if _, ok := Whole(group); !ok || len(group) > 3 || (first && group[0] == '0') || (!first && len(group) < 3) {
			return false
		}
		first = false
	}
	return true
}
