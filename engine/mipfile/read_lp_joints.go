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
		r.joinedWord, r.joinedLine = r.wordAround(left), left.line
	}
	return nil
}

// checkComment looks at a comment right after the last number or name, which
// may be a part of a name.
func (r *lpReader) checkComment() error {
	if !r.token.first {
		return nil
	}
	gap := r.scanner.text[r.previous.start+len(r.previous.text) : r.token.start]
	comment := wordAt(strings.TrimPrefix(gap, " "))
	if !strings.HasPrefix(comment, `\`) || strings.HasPrefix(comment, `\*`) {
		return nil
	}
	touchesName, touchesText := gap[0] != ' ' && r.previous.kind == lpName, comment != `\`
	switch {
	case r.dialect.writer != "" && touchesName:
		return r.errJoinedName()
	case r.dialect.writer != "" && touchesText:
		return r.errName(comment)
	case touchesName && touchesText:
		r.notices.addf(r.previous.line, "%.40q is read as a column and a comment, not as one name", r.wordAround(r.previous))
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

// errJoinedName refuses the word that holds the previous token.
func (r *lpReader) errJoinedName() error { return r.errName(r.wordAround(r.previous)) }

// errName refuses a word on the previous token's line.
func (r *lpReader) errName(word string) error {
	return &ParseError{Line: r.previous.line,
		Cause: fmt.Errorf("%.40q is a name that the LP format cannot hold: rename it, or put blanks between its parts", word)}
}

// wordAround returns the text between the blanks around a token.
func (r *lpReader) wordAround(token lpToken) string {
	text := r.scanner.text
	return wordAt(text[strings.LastIndexAny(text[:token.start], " \t\r\n")+1:])
}
