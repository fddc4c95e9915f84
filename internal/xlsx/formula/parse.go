package formula

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Excel's limits are 8,192 characters and 64 levels of functions.
const maxLength, maxNesting = 1 << 14, 200

// operators are listed from the loosest to the tightest. All group from the left,
// and a sign binds tighter still: -2^2 is 4.
var operators = [][]string{{"<>", "<=", ">=", "=", "<", ">"}, {"&"}, {"+", "-"}, {"*", "/"}, {"^"}}

type parser struct {
	rest    string
	nesting int
}

func parse(source string) expression {
	if len(source) > maxLength {
		panic(unknown("it is too long"))
	}
	p := parser{rest: source}
	e := p.binary(0)
	if p.skipSpace(); p.rest != "" {
		panic(p.puzzled())
	}
	return e
}

func (p *parser) puzzled() Value {
	if p.rest == "" {
		return unknown("it is incomplete")
	}
	return unknown("sdstpar does not understand it from %.20q on", p.rest)
}

func (p *parser) skipSpace() { p.rest = strings.TrimLeft(p.rest, " \r\n") }

// take passes the first of the tokens that comes next, and returns it.
func (p *parser) take(tokens ...string) string {
	p.skipSpace()
	for _, token := range tokens {
		if rest, ok := strings.CutPrefix(p.rest, token); ok {
			p.rest = rest
			return token
		}
	}
	return ""
}

func (p *parser) expect(token string) {
	if p.take(token) == "" {
		panic(p.puzzled())
	}
}

func (p *parser) binary(level int) expression {
	if level == len(operators) {
		e := p.signed()
		for p.take("%") != "" {
			e = operation("/", e, constant(number(100)))
		}
		return e
	}
	e := p.binary(level + 1)
	for operator := p.take(operators[level]...); operator != ""; operator = p.take(operators[level]...) {
		e = operation(operator, e, p.binary(level+1))
	}
	return e
}

func operation(operator string, a, b expression) expression {
	return func(s scope) Value { return s.apply(operator, s.value(a), s.value(b)) }
}

func constant(v Value) expression { return func(scope) Value { return v } }

func (p *parser) signed() expression {
	if p.nesting++; p.nesting > maxNesting {
		panic(unknown("it is nested too deeply"))
	}
	defer func() { p.nesting-- }()
	switch p.take("-", "+", "(") {
	case "-":
		return operation("*", constant(number(-1)), p.signed())
	case "+":
		return p.signed()
	case "(":
		e := p.binary(0)
		p.expect(")")
		return e
	}
	return p.operand()
}

var numeral = regexp.MustCompile(`^(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`)

func (p *parser) operand() expression {
	if literal := p.take("#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"); literal != "" {
		return constant(errorValue(literal))
	}
	if p.take(`"`) != "" {
		return constant(text(p.quoted(`"`)))
	}
	if p.take("'") != "" {
		sheet := p.quoted("'")
		p.expect("!")
		return p.reference(sheet)
	}
	word := firstWord(p.rest)
	switch after := p.rest[len(word):]; {
	case word == "":
		panic(p.puzzled())
	case strings.HasPrefix(after, "!"):
		p.rest = after[1:]
		return p.reference(word)
	case strings.HasPrefix(after, "("):
		p.rest = after[1:]
		return p.call(strings.ToUpper(word))
	case strings.EqualFold(word, "true") || strings.EqualFold(word, "false"):
		p.rest = after
		return constant(truth(strings.EqualFold(word, "true")))
	case (word[0] == '.' || word[0]-'0' <= 9) && !strings.HasPrefix(after, ":"):
		digits := numeral.FindString(p.rest)
		x, err := strconv.ParseFloat(digits, 64)
		if err != nil {
			panic(p.puzzled())
		}
		p.rest = p.rest[len(digits):]
		return constant(number(x))
	}
	return p.reference("")
}

func firstWord(s string) string {
	end := strings.IndexFunc(s, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '.' && r != '$'
	})
	if end < 0 {
		return s
	}
	return s[:end]
}

// quoted reads up to the closing quote. Two quotes stand for one.
func (p *parser) quoted(quote string) string {
	var content strings.Builder
	for {
		part, rest, closed := strings.Cut(p.rest, quote)
		if p.rest = rest; !closed {
			panic(p.puzzled())
		}
		content.WriteString(part)
		if p.rest, closed = strings.CutPrefix(rest, quote); !closed {
			return content.String()
		}
		content.WriteString(quote)
	}
}

func (p *parser) call(name string) expression {
	name = strings.TrimPrefix(strings.TrimPrefix(name, "_XLFN."), "_XLWS.") // these mark newer functions
	f, known := functions[name]
	if !known {
		panic(unknown("sdstpar does not calculate %.30s", name))
	}
	var arguments []expression
	for more := p.take(")") == ""; more; more = p.take(",") != "" {
		if p.skipSpace(); strings.HasPrefix(p.rest, ")") && (name == "VLOOKUP" || name == "HLOOKUP") && len(arguments) == 3 {
			arguments = append(arguments, constant(truth(false))) // short for an exact match
		} else {
			arguments = append(arguments, p.binary(0))
		}
	}
	if arguments != nil {
		p.expect(")")
	}
	if len(arguments) < f.least || len(arguments) > f.most {
		panic(unknown("sdstpar does not calculate %s with %d arguments", name, len(arguments)))
	}
	summarises := slices.Contains([]string{"SUM", "AVERAGE", "MIN", "MAX"}, name)
	return func(s scope) Value {
		// Operators within another function's arguments may or may not take ranges.
		s.elementwise = name == "SUMPRODUCT" || (s.inArray && summarises)
		return f.calculate(call{s, arguments})
	}
}
