package formula

import (
	"math"
	"slices"
	"strings"
	"time"
)

// function takes from least to most arguments.
type function struct {
	least, most int
	calculate   func(call) Value
}

// call has a function's arguments. Each is calculated when it is asked for.
type call struct {
	scope
	arguments []expression
}

func (c call) has(i int) bool       { return i < len(c.arguments) }
func (c call) get(i int) Value      { return c.value(c.arguments[i]) }
func (c call) number(i int) float64 { return c.get(i).number() }

func (c call) numberOr(i int, otherwise float64) float64 {
	if c.has(i) {
		return c.number(i)
	}
	return otherwise
}

// caught returns argument i, or the error value in which it ends.
func (c call) caught(i int) Value {
	v := attempt(func() Value { return c.get(i).single() })
	if v.Kind == Unknown || v.Kind == Circular {
		panic(v)
	}
	return v
}

const many = 255

// functions are those that we calculate. docs/tables.md lists them.
var functions = map[string]function{
	"SUM": summary(sum), "AVERAGE": summary(average), "MEDIAN": summary(median), "PRODUCT": summary(orZero(product)),
	"MIN": summary(orZero(slices.Min[[]float64])), "MAX": summary(orZero(slices.Max[[]float64])),
	"COUNT":      counting(func(v Value) bool { return v.Kind == Number }),
	"COUNTA":     counting(func(v Value) bool { return v.Kind != Blank }),
	"SUMPRODUCT": {1, many, sumProduct},
	"SUMIF":      summaryIf(sum), "AVERAGEIF": summaryIf(average), "SUMIFS": summaryIfs(sum), "AVERAGEIFS": summaryIfs(average), //nolint:misspell // it is a function of Excel
	"MINIFS": summaryIfs(orZero(slices.Min[[]float64])), "MAXIFS": summaryIfs(orZero(slices.Max[[]float64])),
	"SMALL": ranked(false), "LARGE": ranked(true),
	"COUNTIF": {2, 2, countIfs}, "COUNTIFS": {2, many, countIfs},

	"ABS": unary(math.Abs), "SQRT": unary(math.Sqrt), "EXP": unary(math.Exp), "LN": unary(math.Log), "LOG10": unary(math.Log10),
	"INT":   unary(func(x float64) float64 { return math.Floor(shown(x)) }),
	"POWER": binary(power), "MOD": binary(modulo),
	"QUOTIENT": binary(func(x, y float64) float64 { return math.Trunc(shown(divide(x, y))) }),
	"PI":       {0, 0, func(call) Value { return number(math.Pi) }},
	"ROUND":    toDecimals(2, math.Round), "ROUNDUP": toDecimals(2, math.Ceil), "ROUNDDOWN": toDecimals(2, math.Floor), "TRUNC": toDecimals(1, math.Floor),
	"MROUND": toMultiple(2, math.Round), "CEILING": toMultiple(2, math.Ceil), "FLOOR": toMultiple(2, math.Floor),
	"CEILING.MATH": toMultiple(1, math.Ceil), "FLOOR.MATH": toMultiple(1, math.Floor),

	"IF": {2, 3, ifElse}, "IFS": {2, many, firstTrue}, "CHOOSE": {2, many, choose},
	"IFERROR": fallback(isError), "IFNA": fallback(isNA), "ISERROR": test(isError), "ISNA": test(isNA),
	"ISBLANK": test(func(v Value) bool { return v.Kind == Blank }), "ISTEXT": test(func(v Value) bool { return v.Kind == Text }),
	"ISNUMBER": test(func(v Value) bool { return equalKinds(v, Value{Kind: Number}) }),
	"AND":      connective(false), "OR": connective(true),
	"NOT":  {1, 1, func(c call) Value { return truth(!c.get(0).isTrue()) }},
	"TRUE": {0, 0, func(call) Value { return truth(true) }}, "FALSE": {0, 0, func(call) Value { return truth(false) }},
	"NA": {0, 0, func(call) Value { return errorValue("#N/A") }},

	"VLOOKUP": tableLookup(false), "HLOOKUP": tableLookup(true), "MATCH": {2, 3, match}, "INDEX": {2, 3, index},
	"LOOKUP": {3, 3, lookup}, "XLOOKUP": {3, 5, exactLookup},
	"ROW": position(func(p Place) int { return p.Row }), "COLUMN": position(func(p Place) int { return p.Column }),

	"TIME": {3, 3, timeOfDay}, "HOUR": clock(3600, 24), "MINUTE": clock(60, 60), "SECOND": clock(1, 60),
	"DATE":  {3, 3, func(c call) Value { return day(c.get(0).whole(), time.Month(c.get(1).whole()), c.get(2).whole()) }},
	"TODAY": {0, 0, func(call) Value { return day(time.Now().Date()) }},

	"CONCATENATE": {1, many, concatenate}, "CONCAT": {1, many, concatenate},
	"UPPER": respell(strings.ToUpper), "LOWER": respell(strings.ToLower), "TRIM": respell(trim),
	"LEN":   {1, 1, func(c call) Value { return number(float64(len(c.letters()))) }},
	"LEFT":  {1, 2, func(c call) Value { s := c.letters(); return text(string(s[:c.count(1, len(s))])) }},
	"RIGHT": {1, 2, func(c call) Value { s := c.letters(); return text(string(s[len(s)-c.count(1, len(s)):])) }},
	"MID":   {3, 3, middle},
	"VALUE": {1, 1, toNumber},
}

func unary(f func(float64) float64) function {
	return function{1, 1, func(c call) Value { return number(f(c.number(0))) }}
}

func binary(f func(x, y float64) float64) function {
	return function{2, 2, func(c call) Value { return number(f(c.number(0), c.number(1))) }}
}

func modulo(x, y float64) float64 {
	quotient := divide(x, y)
	if math.Floor(quotient) != math.Floor(shown(quotient)) || math.Abs(quotient) > 1e12 {
		panic(doubtful("this remainder"))
	}
	return add(x, -float64(y*math.Floor(quotient)))
}

func toDecimals(least int, round func(float64) float64) function {
	return function{least, 2, func(c call) Value {
		x, decimals := c.number(0), c.numberOr(1, 0)
		if math.Abs(decimals) > 12 || decimals != math.Trunc(decimals) {
			panic(doubtful("this number of decimals"))
		}
		scale := math.Pow10(int(decimals))
		return number(math.Copysign(shown(round(shown(math.Abs(x)*scale))/scale), x))
	}}
}

func toMultiple(least int, round func(float64) float64) function {
	return function{least, 2, func(c call) Value {
		x, step := c.number(0), c.numberOr(1, 1)
		if x < 0 || step <= 0 {
			panic(doubtful("rounding to a multiple unless both numbers are positive"))
		}
		return number(round(shown(x/step)) * step)
	}}
}

func ifElse(c call) Value {
	switch {
	case c.get(0).isTrue():
		return c.get(1)
	case c.has(2):
		return c.get(2)
	}
	return truth(false)
}

func firstTrue(c call) Value {
	for i := 0; c.has(i + 1); i += 2 {
		if c.get(i).isTrue() {
			return c.get(i + 1)
		}
	}
	return errorValue("#N/A")
}

func choose(c call) Value {
	if i := c.get(0).whole(); i >= 1 && c.has(i) {
		return c.get(i)
	}
	return errorValue("#VALUE!")
}

func isError(v Value) bool { return v.Kind == Error }
func isNA(v Value) bool    { return isError(v) && v.Text == "#N/A" }

func test(is func(Value) bool) function {
	return function{1, 1, func(c call) Value { return truth(is(c.caught(0))) }}
}

func fallback(fails func(Value) bool) function {
	return function{2, 2, func(c call) Value {
		v := c.caught(0)
		if fails(v) {
			v = c.caught(1)
		}
		if v.Kind == Blank { // this is 0 or "", by the program
			panic(doubtful("a blank cell in IFERROR or IFNA"))
		}
		return v
	}}
}

// connective is decided by any argument that is the decisive truth value.
func connective(decisive bool) function {
	return function{1, many, func(c call) Value {
		result := !decisive
		for i := range c.arguments {
			if v := c.get(i).sound(); v.Kind == Blank {
				panic(doubtful("a blank cell in AND or OR"))
			} else if v.isTrue() == decisive {
				result = decisive
			}
		}
		return truth(result)
	}}
}

const secondsPerDay = 86400

func timeOfDay(c call) Value {
	h, m, s := c.number(0), c.number(1), c.number(2)
	if min(h, m, s) < 0 || max(h, m, s) > math.MaxInt16 || h != math.Trunc(h) || m != math.Trunc(m) || s != math.Trunc(s) {
		panic(doubtful("TIME of fractions, or of numbers out of range"))
	}
	return number(math.Mod(3600*h+60*m+s, secondsPerDay) / secondsPerDay)
}

// clock gives the part of a time that counts the given seconds.
func clock(seconds, period float64) function {
	return unary(func(days float64) float64 {
		total := math.Round(days * secondsPerDay)
		if days < 0 || days > 1e6 || math.Abs(total-days*secondsPerDay) > 1e-4 {
			panic(doubtful("the parts of this time"))
		}
		return math.Mod(math.Floor(total/seconds), period)
	})
}

func day(year int, month time.Month, day int) Value {
	date := time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
	if min(year, date.Year()) <= 1904 || max(year, date.Year()) > 9999 {
		panic(doubtful("this year"))
	}
	const unixEpoch = 25569
	return number(float64(date.Unix()/secondsPerDay + unixEpoch))
}

func toNumber(c call) Value {
	v := c.get(0).sound()
	if v.Kind == Blank || v.Kind == Truth {
		panic(doubtful("VALUE of a blank cell or a truth value"))
	}
	return number(v.number())
}

func concatenate(c call) Value {
	joined := text("")
	for i := range c.arguments {
		joined = operate("&", joined, c.get(i))
	}
	return joined
}

func respell(change func(string) string) function {
	return function{1, 1, func(c call) Value {
		s := string(c.letters())
		if strings.Contains(s, "ß") && change("a") == "A" {
			panic(doubtful("the capital of ß"))
		}
		return text(change(s))
	}}
}

func trim(s string) string {
	return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return r == ' ' }), " ")
}

// letters returns the first argument as text.
func (c call) letters() []rune {
	letters := []rune(c.get(0).text())
	if c.spend(len(letters)); slices.ContainsFunc(letters, func(r rune) bool { return r > math.MaxUint16 }) {
		panic(doubtful("the length of this text"))
	}
	return letters
}

// count returns argument i as a number of letters, up to most.
func (c call) count(i, most int) int {
	n := shown(c.numberOr(i, 1))
	if n < 0 {
		panic(errorValue("#VALUE!"))
	}
	return int(min(n, float64(most)))
}

func middle(c call) Value {
	s := c.letters()
	start := c.count(1, len(s)+1) - 1
	if start < 0 {
		return errorValue("#VALUE!")
	}
	return text(string(s[start : start+c.count(2, len(s)-start)]))
}
