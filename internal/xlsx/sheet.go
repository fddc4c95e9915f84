package xlsx

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/internal/xlsx/formula"
)

// sheet is a sheet as it is stored.
type sheet struct {
	name, link string
	internal   bool
	// rows has those that hold something, in order.
	rows          []row
	height, width int
	merges        []area
	// arrays are the ranges that array formulas fill, if more than one cell.
	arrays []area
}

type row struct {
	number int
	cells  []cell
}

// cell is one that holds something. Its style is its own: that of its column or
// row is only for the cells that are not stored.
type cell struct {
	text    string
	formula *cellFormula
	style   int32
	column  int16
	kind    formula.Kind
}

// area is a range of cells, from 0. It includes its bottom and its right.
type area struct{ top, left, bottom, right int }

func parseArea(ref string) (area, bool) {
	first, last, _ := strings.Cut(ref, ":")
	top, left, firstOK := formula.ParseCell(first)
	bottom, right, lastOK := formula.ParseCell(cmp.Or(last, first))
	return area{min(top, bottom), min(left, right), max(top, bottom), max(left, right)}, firstOK && lastOK
}

func (a area) holds(row, column int) bool {
	return row >= a.top && row <= a.bottom && column >= a.left && column <= a.right
}

// find returns a cell, or nil if it holds nothing.
func (s *sheet) find(number, column int) *cell {
	i, found := number, number < len(s.rows) && s.rows[number].number == number
	if !found {
		if i, found = slices.BinarySearchFunc(s.rows, number, func(r row, number int) int { return r.number - number }); !found {
			return nil
		}
	}
	cells := s.rows[i].cells
	if j, found := slices.BinarySearchFunc(cells, column, func(c cell, column int) int { return int(c.column) - column }); found {
		return &cells[j]
	}
	return nil
}

// sheetReader reads a sheet's XML.
type sheetReader struct {
	*book
	*sheet
	// at is the latest cell.
	at     formula.Place
	shared map[string]*formula.Formula
	buffer []cell
}

func (b *book) readSheet(index int, part string) error {
	r := sheetReader{book: b, sheet: b.sheets[index], at: formula.Place{Sheet: index, Row: -1}, shared: map[string]*formula.Formula{}}
	hasData := false
	err := b.scan(part, "worksheet", func(s *scanner) {
		switch s.name() {
		case "sheetData":
			hasData = true
			for range s.children() {
				r.readRow(s)
			}
		case "mergeCells":
			for range s.children() {
				r.merges = appendArea(s, r.merges)
			}
		case "sheetCalcPr":
			b.uncalculated = b.uncalculated || s.flag("fullCalcOnLoad", false)
		}
	})
	switch {
	case b.stored > maxCells:
		return errTooManyCells
	case err != nil && r.at.Row >= 0:
		return fmt.Errorf("%w (read up to row %d)", err, r.at.Row+1)
	case err == nil && !hasData:
		return damaged("%.60s lacks its list of rows", part)
	}
	return err
}

func appendArea(s *scanner, areas []area) []area {
	a, ok := parseArea(s.attribute("ref"))
	if !ok {
		s.failf("%.30q is no range of cells", s.attribute("ref"))
	}
	if !s.hasRoom(len(areas)) {
		return areas
	}
	return append(areas, a)
}

func (r *sheetReader) readRow(s *scanner) {
	number, err := strconv.Atoi(cmp.Or(s.attribute("r"), strconv.Itoa(r.at.Row+2)))
	if s.name() != "row" || err != nil || number <= r.at.Row+1 || number > formula.MaxRows {
		s.failf("<%.30s r=%.20q> is out of place", s.name(), s.attribute("r"))
		return
	}
	r.at.Row, r.at.Column, r.buffer = number-1, -1, r.buffer[:0]
	for name := range s.children() {
		if name == "extLst" {
			continue
		}
		row, column, ok := r.at.Row, r.at.Column+1, true
		if place := s.attribute("r"); place != "" {
			row, column, ok = formula.ParseCell(place)
		}
		if name != "c" || !ok || row != r.at.Row || column <= r.at.Column || column >= formula.MaxColumns {
			s.failf("<%.30s r=%.20q> is out of place", name, s.attribute("r"))
			return
		}
		r.at.Column = column
		if c := r.readCell(s); c.kind != formula.Blank || c.formula != nil {
			r.buffer = append(r.buffer, c)
		}
	}
	if len(r.buffer) > 0 {
		r.rows = append(r.rows, row{r.at.Row, slices.Clone(r.buffer)})
		r.height, r.width = max(r.height, number), max(r.width, int(r.buffer[len(r.buffer)-1].column)+1)
	}
	if r.stored += len(r.buffer); r.stored > maxCells {
		s.failf("%w", errTooManyCells)
	}
}

func (r *sheetReader) readCell(s *scanner) cell {
	c, storedAs, style := cell{column: int16(r.at.Column)}, s.attribute("t"), s.attribute("s")
	hasValue := false
	for name := range s.children() {
		switch name {
		case "v":
			if hasValue && storedAs != "inlineStr" {
				s.failf("a cell has two values")
			}
			c.text, hasValue = cmp.Or(c.text, s.text()), true
		case "is":
			c.text, hasValue, storedAs = s.richText(), true, "inlineStr"
		case "f":
			c.formula = r.readFormula(s)
		case "extLst":
		default:
			s.failf("<%.30s> is out of place", name)
		}
	}
	fail := func(what string) { s.failf("cell %s %s", formula.CellName(r.at.Row, r.at.Column), what) }
	switch trimmed := strings.TrimSpace(c.text); {
	case storedAs == "str" || storedAs == "inlineStr":
		if c.text = unescape(c.text); hasValue {
			c.kind = formula.Text
		}
	case trimmed == "":
	case storedAs == "s":
		if i, err := strconv.Atoi(trimmed); err == nil && i >= 0 && i < len(r.strings) {
			c.kind, c.text = formula.Text, r.strings[i]
		} else {
			fail("refers to a text that is missing")
		}
	case storedAs == "b":
		c.kind, c.text = formula.Truth, truthText(trimmed == "1" || strings.EqualFold(trimmed, "true"))
	case storedAs == "e", (storedAs == "" || storedAs == "n") && !strings.ContainsAny(trimmed, "0123456789"): // such as NaN
		c.kind, c.text = formula.Error, errorText(trimmed)
	case storedAs == "" || storedAs == "n" || storedAs == "d":
		c.kind, c.text = formula.Number, trimmed
	default:
		fail("is of no known type")
	}
	if style != "" && (c.kind == formula.Number || c.formula != nil) {
		if i, err := strconv.Atoi(style); err == nil && i >= 0 && i < len(r.formats) {
			c.style = int32(i)
		} else {
			fail("refers to a style that is missing")
		}
	}
	return c
}

func (r *sheetReader) readFormula(s *scanner) *cellFormula {
	switch kind, group := s.attribute("t"), s.attribute("si"); kind {
	case "array", "dataTable":
		if a, ok := parseArea(s.attribute("ref")); kind == "array" && ok && a.top == a.bottom && a.left == a.right {
			return &cellFormula{source: &formula.Formula{Text: s.text(), Home: r.at, Array: true}}
		}
		if s.attribute("ref") != "" {
			r.arrays = appendArea(s, r.arrays)
		}
		return &cellFormula{}
	case "shared":
		// The cells of a group may come before the one that has its text.
		f := r.shared[group]
		if f == nil {
			f = &formula.Formula{Reused: true}
			r.shared[group] = f
		}
		if text := s.text(); text != "" && f.Text == "" {
			f.Text, f.Home = text, r.at
		} else if text != "" {
			f = &formula.Formula{Text: text, Home: r.at}
		}
		return &cellFormula{source: f}
	}
	if text := s.text(); text != "" {
		return &cellFormula{source: &formula.Formula{Text: text, Home: r.at}}
	}
	return nil
}
