package formula

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Kind is the type of a [Value].
type Kind uint8

// The kinds of values.
const (
	Blank Kind = iota
	Number
	Text
	// Truth has the Number 0 or 1.
	Truth
	// Error is an error value, such as #N/A, which a formula may catch.
	Error
	// Unknown is a value that only a spreadsheet program can tell. Its Text says why.
	Unknown
	// Circular is unknown because it depends on itself.
	Circular
	table
)

// Value is what a cell holds or a formula gives.
type Value struct {
	Kind   Kind
	Number float64
	Text   string
	grid   *grid
}

// grid is a range of cells, or what an operator makes of one. It holds no
// values, so its size costs no memory.
type grid struct {
	rows, columns int
	// Past usedRows and usedColumns all is blank.
	usedRows, usedColumns int
	// corner is the first cell of a range.
	corner Place
	at     func(row, column int) Value
}

// An error or an unknown value ends a calculation as a panic with that Value,
// which attempt stops. This spares each function a check of each argument.
func attempt(calculate func() Value) (v Value) {
	defer func() {
		if failure := recover(); failure != nil {
			var ours bool
			if v, ours = failure.(Value); !ours {
				panic(failure)
			}
		}
	}()
	return calculate()
}

func errorValue(text string) Value { return Value{Kind: Error, Text: text} }

func unknown(format string, args ...any) Value {
	return Value{Kind: Unknown, Text: fmt.Sprintf(format, args...)}
}

// doubtful stands for a result that depends on the program or on its language.
func doubtful(what string) Value { return unknown("spreadsheet programs differ on %s", what) }

func number(x float64) Value {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		panic(errorValue("#NUM!"))
	}
	return Value{Kind: Number, Number: x}
}

func truth(is bool) Value {
	if is {
		return Value{Kind: Truth, Number: 1}
	}
	return Value{Kind: Truth}
}

func text(s string) Value {
	const longest = 32767
	if len(s) > longest {
		panic(unknown("its text is too long"))
	}
	return Value{Kind: Text, Text: s}
}

// single returns v as one value, which may be an error value.
func (v Value) single() Value {
	if v.Kind != table {
		return v
	}
	if v.grid.rows != 1 || v.grid.columns != 1 {
		panic(unknown("it has a range where one value belongs, as an array formula does"))
	}
	return v.grid.at(0, 0)
}

// sound returns v as one value that is no error.
func (v Value) sound() Value {
	if v = v.single(); v.Kind == Error {
		panic(v)
	}
	return v
}

var plainNumber = regexp.MustCompile(`^-?\d{1,15}(?:\.\d{1,15})?$`)

func (v Value) number() float64 {
	switch v = v.sound(); {
	case v.Kind != Text:
		return v.Number
	case plainNumber.MatchString(v.Text):
		x, _ := strconv.ParseFloat(v.Text, 64)
		return x
	case mayBeValue(v.Text):
		panic(doubtful(fmt.Sprintf("the text %.20q as a number", v.Text)))
	}
	panic(errorValue("#VALUE!"))
}

// mayBeValue reports whether some program might take s for a number, date or truth.
func mayBeValue(s string) bool {
	return strings.ContainsFunc(s, unicode.IsDigit) || strings.EqualFold(s, "true") || strings.EqualFold(s, "false")
}

// whole returns v without its fraction, and small enough for sums of indexes.
func (v Value) whole() int { return int(max(-1e8, min(1e8, shown(v.number())))) }

func (v Value) isTrue() bool {
	if v = v.sound(); v.Kind == Text {
		panic(doubtful("text as a condition"))
	}
	return v.Number != 0
}

func (v Value) text() string {
	v = v.sound()
	switch size := math.Abs(v.Number); {
	case v.Kind == Text || v.Kind == Blank:
		return v.Text
	case v.Kind == Truth || size >= 1e15 || (size != 0 && size < 1e-4):
		panic(doubtful("this value as text"))
	}
	return v.Digits()
}

// Digits spells a number with the 15 digits that a spreadsheet keeps.
func (v Value) Digits() string {
	if v.Number == 0 { // without a sign
		return "0"
	}
	return strconv.FormatFloat(shown(v.Number), 'f', -1, 64)
}

// shown rounds to 15 digits, as a spreadsheet does before it compares or rounds.
func shown(x float64) float64 {
	if x != math.Trunc(x) {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64)
	}
	return x
}

func (v Value) cells() *grid {
	if v.Kind != table {
		v.sound()
		panic(unknown("it has one value where a range belongs"))
	}
	return v.grid
}

// equal is for two values that are no errors.
func equal(a, b Value) bool {
	if a.Kind == Text && b.Kind == Text {
		return strings.EqualFold(a.Text, b.Text)
	}
	return compare(a, b) == 0
}

var plainWords = regexp.MustCompile(`^[A-Za-z0-9]*$`)

func compare(a, b Value) int {
	if a.Kind == Blank {
		a.Kind = b.Kind
	} else if b.Kind == Blank {
		b.Kind = a.Kind
	}
	switch {
	case a.Kind != b.Kind && (a.Kind == Truth || b.Kind == Truth):
		panic(doubtful("comparing a truth value with another kind"))
	case a.Kind != b.Kind: // any number is less than any text
		return cmp.Compare(a.Kind, b.Kind)
	case a.Kind != Text:
		return cmp.Compare(shown(a.Number), shown(b.Number))
	case a.Text != "" && b.Text != "" && !plainWords.MatchString(a.Text+b.Text):
		panic(doubtful("the order of texts"))
	}
	return strings.Compare(strings.ToLower(a.Text), strings.ToLower(b.Text))
}

func operate(operator string, a, b Value) Value {
	a, b = a.sound(), b.sound()
	switch operator {
	case "&":
		return text(a.text() + b.text())
	case "=", "<>":
		return truth(equal(a, b) == (operator == "="))
	case "<", ">=":
		return truth((compare(a, b) < 0) == (operator == "<"))
	case ">", "<=":
		return truth((compare(a, b) > 0) == (operator == ">"))
	}
	x, y := a.number(), b.number()
	switch operator {
	case "+":
		return number(add(x, y))
	case "-":
		return number(add(x, -y))
	case "*":
		return number(x * y)
	case "/":
		return number(divide(x, y))
	}
	return number(power(x, y))
}

// add gives 0 where only the noise of the last bits is left, as spreadsheets do.
func add(x, y float64) float64 {
	if math.Abs(x+y) < 1e-15*math.Abs(x) {
		return 0
	}
	return x + y
}

func divide(x, y float64) float64 {
	if y == 0 {
		panic(errorValue("#DIV/0!"))
	}
	return x / y
}

func power(x, y float64) float64 {
	if (x == 0 && y <= 0) || (x < 0 && y != math.Trunc(y)) {
		panic(doubtful("this power"))
	}
	return math.Pow(x, y)
}
