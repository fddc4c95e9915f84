package mipfile

import (
	"fmt"
	"strings"
)

// The limits on a name's indices keep the search for a closing bracket short.
const maxIndexLength, maxIndexDepth = 1000, 8

// lpNameLength returns the length of the name at the start of text. Brackets
// that close on the same line belong to it with all that they hold, as in
// x[-1] and y(New York,2).
func lpNameLength(text string) int {
	isNumber := startsNumber(text)
	for at := 0; at < len(text); at++ {
		switch c := text[at]; c {
		case '+', '-', '<', '>', '=', ':', '*', '^', '\\':
			return at
		case '(', '[', '{':
			if !isNumber {
				at += closingBracket(text[at:])
			}
		default:
			if c <= ' ' || strings.HasPrefix(text[at:], "/*") || strings.HasPrefix(text[at:], "\u00a0") {
				return at
			}
		}
	}
	return len(text)
}

// closingBracket returns the place of the bracket that closes the one at the
// start of text, or 0 if its line has none.
func closingBracket(text string) int {
	for at, depth := 0, 0; at < min(len(text), maxIndexLength) && depth <= maxIndexDepth; at++ {
		switch text[at] {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			if depth--; depth == 0 {
				return at
			}
		case '\n', '\\':
			return 0
		}
	}
	return 0
}

// checkLPName refuses a column's name that is more likely arithmetic, or the
// punctuation of another dialect. CPLEX allows these characters in names, and so
// would silently read x/2 as a column of its own.
func checkLPName(name string) error {
	bare := outsideBrackets(name)
	switch {
	case name == "#" || strings.HasPrefix(name, "//"):
		return fmt.Errorf(`%.40q: a comment in an LP file starts with \`, name)
	case strings.Contains(bare, "/"):
		return fmt.Errorf("%.40q: the LP format has no division; write a coefficient such as 0.5 x, or rename the column", name)
	case name[0] == '(' || holdsSum(name):
		return fmt.Errorf("%.40q: the LP format has no brackets around sums; multiply them out, or rename the column", name)
	case strings.Contains(bare, ";") || strings.HasSuffix(name, ","):
		return fmt.Errorf("%.40q: the LP format has no commas or semicolons after terms; remove them, or rename the column", name)
	}
	return nil
}

// checkNewName judges the name of a column that has not come before.
func (r *lpReader) checkNewName(name string) error {
	if _, isColumn := r.columns[wordAt(name)]; isColumn {
		return fmt.Errorf("%.40q may be one name or two: rename the column %.40q", name, wordAt(name))
	}
	err := checkLPName(name)
	if err != nil && r.dialect.writer != "" && wordAt(name) == name {
		r.notices.addf(r.token.line, "%.40q is read as a column's name, since %s wrote the file", name, r.dialect.writer)
		return nil
	}
	return err
}

// holdsSum reports whether a name's brackets hold an operator and then a blank,
// as a(x + y) does and x[1, -1] does not.
func holdsSum(name string) bool {
	for at := 1; at < len(name); at++ {
		if name[at] <= ' ' && strings.IndexByte("+-*<>=", name[at-1]) >= 0 {
			return true
		}
	}
	return false
}

// outsideBrackets returns a name without its indices, such as that of x(a/b).
func outsideBrackets(name string) string {
	depth := 0
	return strings.Map(func(r rune) rune {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth = max(0, depth-1)
		case depth == 0:
			return r
		}
		return -1
	}, name)
}
