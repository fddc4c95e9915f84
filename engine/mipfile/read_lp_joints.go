package mipfile

import (
	"fmt"
	"strings"
)

// Some programs write names such as x-1, 2x and a\b as they are, and what they
// write then reads as another model. Where the writer is known to do so, such a
// name is refused; in other files the likely cases get a notice.

// checkJoint looks at the last number or name of a sum, and at what follows it.
func (r *lpReader) checkJoint() error {
	left, right := r.previous, r.token
	if right.first {
		return nil
	}
	if right.spaced {
		r.spacesSigns = r.spacesSigns || right.kind == lpSign
		return nil
	}
	signAfterName := left.kind == lpName && right.kind == lpSign
	if (signAfterName && r.dialect.signsInNames) || (left.kind == lpNumber && right.kind == lpName && r.dialect.digitsStartNames) {
		return r.errJoinedName()
	}
	if signAfterName && r.joinedWord == "" && wordAt(r.scanner.text[right.start:min(right.start+2, len(r.scanner.text))]) != right.text {
		r.joinedWord, r.joinedLine = wordAround(r.scanner.text, left.start), left.line
	}
	return nil
}

// checkLPComments looks for comments whose backslash may be a part of a name.
func checkLPComments(text string, dialect lpDialect, notes *notices) *ParseError {
	number := 0
	for line := range strings.Lines(text) {
		number++
		at := strings.IndexByte(line, '\\')
		if at < 0 || strings.HasPrefix(line[at:], `\*`) {
			continue
		}
		word := wordAround(line, at)
		before, after, _ := strings.Cut(word, `\`)
		switch {
		case strings.TrimSpace(line[:at]) == "":
			if dialect.writer != "" && strings.HasSuffix(after, ":") {
				notes.addf(number, "%.40q starts a comment; if it is a row's name, rename the row", word)
			}
		case dialect.writer != "" && word != `\`:
			return &ParseError{Line: number, Cause: errNoLPName(word)}
		case before != "" && after != "" && !startsNumber(before):
			notes.addf(number, "%.40q is read as a name and a comment, not as one name", word)
		}
	}
	return nil
}

// checkBareName looks at a column without a coefficient. After a term in the
// style "+2 x" of a writer that has no other, it is the end of a name such as
// "a - b" or "-b". The term before starts at the given offset.
func (r *lpReader) checkBareName(termBefore int) error {
	text := r.scanner.text[termBefore : r.token.start+len(r.token.text)]
	if !r.dialect.signsInNames || len(text) < 2 || !strings.ContainsAny(text[:1], "+-") || !isDigit(text[1]) {
		return nil
	}
	return fmt.Errorf("%.40q may hold a name with a sign in it, since %s gives every column a coefficient: rename the column, or write 1 before %.40q",
		text, r.dialect.writer, r.token.text)
}

// errJoinedName refuses the word that holds the current token.
func (r *lpReader) errJoinedName() error {
	return errNoLPName(wordAround(r.scanner.text, r.token.start))
}

func errNoLPName(word string) error {
	return fmt.Errorf("%.40q is a name that the LP format cannot hold: rename it, or put blanks between its parts", word)
}

// wordAround returns the text between the blanks around an offset.
func wordAround(text string, at int) string {
	return wordAt(text[strings.LastIndexAny(text[:at], " \t\r\n")+1:])
}
