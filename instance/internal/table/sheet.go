package table

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// Sheet is a workbook's sheet, or all of a CSV file.
type Sheet struct {
	// Name is empty for a CSV file.
	Name string
	Rows [][]string

	// A CSV file has a separator and, unless each line is a row, each row's line.
	separator rune
	lines     []int
	// moved, if not 0, is the column that was moved to the front.
	moved int
}

// row is a row that is not blank.
type row struct {
	// cells ends at the last cell that is filled, and first is the first such.
	cells []string
	first int
	// number is the row's number in the sheet, or its line in the file.
	number int
	// apart is set if more blank rows stand before it than before the others.
	apart bool
}

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

func (r row) label() string { return r.cells[r.first] }

// hasTime reports whether there is a time after the row's first cell.
func (r row) hasTime() bool { return slices.ContainsFunc(r.cells[r.first+1:], isTime) }

func (r row) text() string {
	return strings.Join(slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" }), " ")
}

// clean trims a cell, and takes off what marks it as text for a spreadsheet.
func clean(cell string) string {
	if cell == "" || (cell[0]-'0' <= 9 && cell[len(cell)-1]-'0' <= 9) {
		return cell
	}
	cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
	if rest, ok := strings.CutPrefix(cell, "'"); ok && isTime(rest) {
		return rest
	}
	if len(cell) > 3 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`) && isTime(cell[2:len(cell)-1]) {
		return cell[2 : len(cell)-1]
	}
	return cell
}

func filled(cell string) bool { return cell != "" }

// band returns the rows that have anything in the columns from left up to right.
func (s *Sheet) band(left, right int) []row {
	var rows []row
	closest := math.MaxInt
	for i, cells := range s.Rows {
		for cells = cells[:min(len(cells), right)]; len(cells) > left && cells[len(cells)-1] == ""; {
			cells = cells[:len(cells)-1]
		}
		if len(cells) <= left {
			continue
		}
		r := row{cells: cells, first: left + slices.IndexFunc(cells[left:], filled), number: i + 1}
		if s.lines != nil {
			r.number = s.lines[i]
		}
		if left > 0 {
			r.cells = append(make([]string, left, len(cells)), cells[left:]...)
		}
		if len(rows) > 0 {
			closest = min(closest, r.number-rows[len(rows)-1].number)
		}
		rows = append(rows, r)
	}
	for i := 1; i < len(rows); i++ {
		rows[i].apart = rows[i].number-rows[i-1].number > closest
	}
	return rows
}

// errorf places a fault at a row's number and, unless it is negative, a column.
func (s *Sheet) errorf(number, column int, format string, args ...any) error {
	cause := fmt.Sprintf(format, args...)
	switch {
	case s.Name != "":
		return draft.Errorf(0, "%s: %s", s.place(number, column), cause)
	case column >= 0:
		return draft.Errorf(number, "column %s: %s", s.columnName(column), cause)
	}
	return draft.Errorf(number, "%s", cause)
}

func (s *Sheet) place(number, column int) string {
	switch {
	case s.Name == "":
		return fmt.Sprintf("line %d", number)
	case column < 0:
		return fmt.Sprintf("sheet %s, row %d", draft.Quote(s.Name), number)
	}
	return fmt.Sprintf("sheet %s, cell %s%d", draft.Quote(s.Name), s.columnName(column), number)
}

// columnName returns the letters under which the user sees a column.
func (s *Sheet) columnName(column int) string {
	if s.moved > 0 {
		column = (column + s.moved) % (s.moved + 1)
	}
	return letters(column)
}

func letters(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return letters(column/26-1) + letters(column%26)
}
