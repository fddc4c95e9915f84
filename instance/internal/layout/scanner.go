package layout

import (
	"fmt"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// scanner splits text into words and rows of numbers. A copy of it looks ahead.
type scanner struct {
	text      string
	at, line  int
	separator *[256]bool
	numbers   *draft.Numbers
}

func newScanner(text, separators string, decimal byte) scanner {
	s := scanner{text: text, line: 1, separator: new([256]bool)}
	for _, c := range []byte(separators + " \t\n\v\f") {
		s.separator[c] = true
	}
	start := s
	s.numbers = &draft.Numbers{Decimal: decimal, Fields: func(yield func(string) bool) {
		for all := start; all.more(); {
			if !yield(all.word()) {
				return
			}
		}
	}}
	return s
}

// more moves to the next word, past comments, and reports whether there is one.
func (s *scanner) more() bool {
	at, line := s.at, s.line
	for ; at < len(s.text); at++ {
		switch c := s.text[at]; {
		case c == '\n':
			line++
		case c == '#':
			at += lineLength(s.text[at:]) - 1
		case !s.separator[c]:
			s.at, s.line = at, line
			return true
		}
	}
	return false // the line stays that of the last word, for messages
}

func lineLength(text string) int {
	if length := strings.IndexByte(text, '\n'); length >= 0 {
		return length
	}
	return len(text)
}

// word returns the next word, or "" at the end.
func (s *scanner) word() string {
	if !s.more() {
		return ""
	}
	start := s.at
	for s.at < len(s.text) && !s.separator[s.text[s.at]] && s.text[s.at] != '#' {
		s.at++
	}
	return s.text[start:s.at]
}

func (s scanner) peek() string { return s.word() }

// atLineEnd reports whether no word is left on the current line.
func (s scanner) atLineEnd() bool {
	line := s.line
	return !s.more() || s.line != line
}

// skipLine moves past the rest of the current line, and returns it.
func (s *scanner) skipLine() string {
	start := s.at
	s.at += lineLength(s.text[s.at:])
	return s.text[start:s.at]
}

// words returns up to limit words of the next line that has any.
func (s scanner) words(limit int) []string {
	var words []string
	for len(words) < limit && s.more() {
		if words = append(words, s.word()); s.atLineEnd() {
			break
		}
	}
	return words
}

// width counts the words of the next line that has any.
func (s scanner) width() int {
	count := 0
	for s.word() != "" {
		if count++; s.atLineEnd() {
			break
		}
	}
	return count
}

// countNumbers counts the numbers that come next, up to limit.
func (s scanner) countNumbers(limit int) int {
	count := 0
	for count < limit && draft.IsNumber(s.word()) {
		count++
	}
	return count
}

// wholeRow fills row from the next line if that has just so many plain whole
// numbers. This is where the time goes in a large file.
func (s *scanner) wholeRow(row []draft.Time) bool {
	text, at, separator := s.text, s.at, s.separator
	for i := range row {
		for at < len(text) && text[at] != '\n' && separator[text[at]] {
			at++
		}
		start, t := at, draft.Time(0)
		for ; at < len(text) && text[at]-'0' <= 9; at++ {
			t = t*10 + draft.Time(text[at]-'0')
		}
		if at == start || at-start > 9 || (at < len(text) && !separator[text[at]]) {
			return false
		}
		row[i] = t
	}
	after := *s
	after.at = at
	if !after.atLineEnd() {
		return false
	}
	s.at = at
	return true
}

// block reads the rows of one table. They may be wrapped anywhere, but once the
// first row has filled exactly one line, so must the others: that finds a
// missing number on the line where it is missing.
type block struct {
	*scanner
	name         string
	rows, done   int
	lineToARow   bool
	firstLine    int
	firstNumbers int
	// marksAbsent reads -1 as [draft.Absent].
	marksAbsent bool
}

// row reads the next row. The number at index unused, if any, may be anything.
func (b *block) row(row []draft.Time, unused int) error {
	if !b.more() {
		return b.errorf("the file ends after %d of the %d rows of %s", b.done, b.rows, b.name)
	}
	first := b.done == 0
	b.done++
	if b.wholeRow(row) {
		b.lineToARow = b.lineToARow || first
		return nil
	}
	width := 0
	if first || b.lineToARow {
		width = b.width()
	}
	if first {
		b.lineToARow, b.firstLine, b.firstNumbers = width == len(row), b.line, width
	}
	if b.lineToARow && width != len(row) {
		if word := b.peek(); !draft.IsNumber(word) {
			return b.errorf("found %s after %d of the %d rows of %s", draft.Quote(word), b.done-1, b.rows, b.name)
		}
		return b.errorf("this row of %s has %d numbers instead of %d", b.name, width, len(row))
	}
	return b.anyRow(row, unused)
}

func (b *block) anyRow(row []draft.Time, unused int) error {
	for i := range row {
		word := b.word()
		if word == "" {
			return b.errorf("the file ends in row %d of the %d rows of %s", b.done, b.rows, b.name)
		}
		if b.marksAbsent && word == "-1" {
			row[i] = draft.Absent
			continue
		}
		t, err := b.numbers.Time(word)
		if err != nil && (i != unused || (word != "-" && !draft.IsNumber(word))) {
			return b.errorf("%s: %v", b.name, err)
		}
		row[i] = t
	}
	return nil
}

func (b *block) errorf(format string, args ...any) error {
	cause := fmt.Sprintf(format, args...)
	if b.done > 0 && !b.lineToARow && b.firstLine != b.line {
		cause += fmt.Sprintf(" (a row may be incomplete: line %d has %d numbers)", b.firstLine, b.firstNumbers)
	}
	return draft.Errorf(b.line, "%s", cause)
}
