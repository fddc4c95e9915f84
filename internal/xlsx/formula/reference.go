package formula

import (
	"strconv"
	"strings"
)

// coordinate is a row or a column, from 0. It is -1 where a reference has none.
type coordinate struct {
	index int
	fixed bool
}

// address is one end of a reference: a cell, a whole row or a whole column.
type address struct{ row, column coordinate }

func parseAddress(word string) (a address, ok bool) {
	rest, fixed := strings.CutPrefix(word, "$")
	for ; rest != "" && rest[0]|0x20-'a' < 26 && a.column.index <= MaxColumns; rest = rest[1:] {
		a.column.index = 26*a.column.index + int(rest[0]|0x20-'a') + 1
	}
	if a.column.index > 0 {
		a.column.fixed = fixed
		rest, fixed = strings.CutPrefix(rest, "$")
	}
	for a.row.fixed = fixed; rest != "" && rest[0]-'0' <= 9 && a.row.index <= MaxRows; rest = rest[1:] {
		a.row.index = 10*a.row.index + int(rest[0]-'0')
	}
	a.row.index--
	a.column.index--
	return a, rest == "" && a.row.index < MaxRows && a.column.index < MaxColumns &&
		(a.row.index >= 0 || (a.column.index >= 0 && word[len(word)-1]|0x20-'a' < 26))
}

func (a address) isCell() bool { return a.row.index >= 0 && a.column.index >= 0 }

// ParseCell returns the row and column, from 0, of a name such as B7.
func ParseCell(name string) (row, column int, ok bool) {
	a, ok := parseAddress(name)
	return a.row.index, a.column.index, ok && a.isCell()
}

// CellName undoes [ParseCell].
func CellName(row, column int) string {
	name := strconv.Itoa(row + 1)
	for ; column >= 0; column = column/26 - 1 {
		name = string(rune('A'+column%26)) + name
	}
	return name
}

// reference reads a cell, a range or a defined name. The sheet is "" for the formula's own.
func (p *parser) reference(sheet string) expression {
	word := firstWord(p.rest)
	first, ok := parseAddress(word)
	last, after := first, p.rest[len(word):]
	if rest, isRange := strings.CutPrefix(after, ":"); ok && isRange {
		word = firstWord(rest)
		last, ok = parseAddress(word)
		if after = rest[len(word):]; !ok || (first.row.index < 0) != (last.row.index < 0) || (first.column.index < 0) != (last.column.index < 0) {
			panic(p.puzzled())
		}
	} else if word == "" {
		panic(p.puzzled())
	} else if !ok || !first.isCell() {
		p.rest = after
		return func(s scope) Value { return s.name(s.sheet(sheet), word) }
	}
	p.rest = after
	return func(s scope) Value {
		if s.inName && sheet == "" {
			panic(doubtful("a name whose range has no sheet"))
		}
		row, rows := s.span(first.row, last.row, s.at.Row-s.home.Row, MaxRows)
		column, columns := s.span(first.column, last.column, s.at.Column-s.home.Column, MaxColumns)
		return s.area(Place{s.sheet(sheet), row, column}, rows, columns)
	}
}

func (s scope) sheet(name string) int {
	if name == "" {
		return s.at.Sheet
	}
	index, ok := s.Book.Sheet(name)
	if !ok {
		panic(unknown("the workbook has no sheet %.40q", name))
	}
	return index
}

func (s scope) name(sheet int, name string) Value {
	f := s.Book.Name(sheet, name)
	if f == nil {
		panic(unknown("the workbook has no name %.40q", name))
	}
	s.inName, s.elementwise = true, false
	return s.run(f)
}

// span returns the rows or the columns between two coordinates.
func (s scope) span(a, b coordinate, shift, size int) (start, count int) {
	if a.index < 0 {
		return 0, size
	}
	for _, c := range []*coordinate{&a, &b} {
		if c.fixed {
			continue
		}
		if c.index += shift; s.inName || c.index < 0 || c.index >= size {
			panic(doubtful("this relative reference"))
		}
	}
	start = min(a.index, b.index)
	return start, max(a.index, b.index) - start + 1
}
