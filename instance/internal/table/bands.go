package table

import (
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// maxBands bounds the work on a sheet with thousands of blank columns.
const maxBands = 64

// census counts what one column of a sheet holds.
type census struct {
	filled, times int
	// top is the first row that is filled, and head that cell.
	top  int
	head string
}

func (c census) hasTimes() bool { return c.times > 0 }

// census cleans the cells, and counts them up to the last column that is filled.
func (s *Sheet) census() []census {
	var columns []census
	for i, cells := range s.Rows {
		for j := range cells {
			_, whole := draft.Whole(cells[j])
			if !whole {
				if cells[j] = clean(cells[j]); cells[j] == "" {
					continue
				}
			}
			for len(columns) <= j {
				columns = append(columns, census{})
			}
			c := &columns[j]
			if c.filled++; c.filled == 1 {
				c.top, c.head = i, cells[j]
			}
			if whole || isTime(cells[j]) {
				c.times++
			}
		}
	}
	return columns
}

// bands parts what stands side by side on the sheet, at blank columns.
func (s *Sheet) bands() [][]row {
	columns := s.census()
	if s.labelsAreLast(columns) {
		s.moveToFront(len(columns) - 1)
		columns = s.census()
	}
	var bands [][]row
	left := 0
	for j := 1; j+1 < len(columns) && len(bands) < maxBands; j++ {
		c := columns[j]
		if columns[j-1].filled > 0 || c.filled == 0 || columns[j+1].filled == 0 {
			continue
		}
		// A column of labels starts another table; a column of times goes on after a spacer.
		labels := 2*c.times < c.filled || columns[j+1].top < c.top || isCorner(c.head)
		if labels && slices.ContainsFunc(columns[left:j], census.hasTimes) && slices.ContainsFunc(columns[j+1:], census.hasTimes) {
			bands, left = append(bands, s.band(left, j)), j
		}
	}
	return append(bands, s.band(left, len(columns)))
}

// labelsAreLast reports whether the rows' labels stand right of their times.
func (s *Sheet) labelsAreLast(columns []census) bool {
	if len(columns) < 2 {
		return false
	}
	first, last := columns[0], columns[len(columns)-1]
	for _, cells := range s.Rows {
		if len(cells) < 2 || cells[0] == "" || cells[1] == "" {
			continue
		}
		// This is the first row that could be a heading.
		role, corner := draft.RoleOf(cells[0]), row{cells: cells}.cell(len(columns)-1)
		switch words := draft.Words(corner); {
		case isCorner(cells[0]) || role == draft.Index || isTime(cells[0]) || (role == draft.NoRole && 2*first.times < first.filled-2):
			return false
		case corner == "":
			return last.times == 0 && last.filled >= first.filled-1 && first.times == first.filled-1 && row{cells: cells}.cell(len(columns)-2) != ""
		default:
			return words == "job" || words == "machine" || draft.RoleOf(corner) == draft.From
		}
	}
	return false
}

func (s *Sheet) moveToFront(column int) {
	s.moved = column
	for i, cells := range s.Rows {
		label := row{cells: cells}.cell(column)
		if label == "" && len(cells) > 0 && !slices.ContainsFunc(cells[1:], filled) {
			continue // a title
		}
		s.Rows[i] = append([]string{label}, cells[:min(len(cells), column)]...)
	}
}
