// Package xlsx reads and writes the cells of workbooks. It is the only package
// that links excelize.
//
// It reads the XML itself. The reader of excelize takes damaged XML for the end
// of a sheet and a missing text for an empty cell, gives a cell its column's
// format, and needs memory for every cell up to the farthest.
package xlsx

import (
	"fmt"
	"slices"

	"github.com/sdstpar/sdstpar/internal/xlsx/novalue"
)

// Limits on the cells of a workbook. The blanks above and left of a cell count
// too, but a small workbook may have only maxBlanks more than it fills.
const maxCells, maxBlanks = 1 << 25, 1 << 22

var errTooManyCells = fmt.Errorf("there are too many cells: the limit is %d, of which %d, or 8 for each that is filled, may be blanks among the others",
	maxCells, maxBlanks)

// Sheet is the text of a sheet's cells, row by row from A1.
type Sheet struct {
	Name string
	Rows [][]string
}

// Read returns a workbook's sheets. A number comes in full, whatever its format
// shows, but with the unit that it shows; a duration as h:mm:ss; a date as
// yyyy-mm-dd; and a formula whose value cannot be known as [novalue.Uncalculated].
func Read(data []byte) ([]Sheet, error) {
	b, err := openBook(data)
	if err != nil {
		return nil, err
	}
	c := b.calculate()
	left := allowance{cells: min(maxCells, b.stored+max(maxBlanks, 8*b.stored)), text: b.limit, work: 1<<26 + 64*b.stored, tooLarge: b.tooLarge()}
	sheets := make([]Sheet, len(b.sheets))
	for i, s := range b.sheets {
		page := canvas{allowance: &left}
		if err := page.draw(b, s, c.unfilled[i]); err != nil {
			return nil, fmt.Errorf("sheet %.40q: %w", s.name, err)
		}
		sheets[i], s.rows = Sheet{s.name, page.rows}, nil
	}
	return sheets, nil
}

// allowance is what the sheets may still take: cells, bytes of text, and visits
// to the cells of ranges. A short file can repeat a long text, or span a sheet.
type allowance struct {
	cells, text, work int
	tooLarge          error
}

// canvas is a sheet's text in the making. No row ends in a blank.
type canvas struct {
	*allowance
	rows [][]string
}

func (c *canvas) draw(b *book, s *sheet, unfilled []area) error {
	for _, r := range s.rows {
		for _, cell := range slices.Backward(r.cells) { // so that a row grows once
			if err := c.set(r.number, int(cell.column), b.spell(cell)); err != nil {
				return err
			}
		}
	}
	unknown := novalue.Uncalculated(arrayValue.Text)
	for _, a := range unfilled {
		for row := a.bottom; row >= a.top; row-- {
			for column := a.right; column >= a.left; column-- {
				if err := c.set(row, column, unknown); err != nil {
					return err
				}
			}
		}
	}
	return c.merge(s.merges)
}

func (c *canvas) at(row, column int) string {
	if column < len(c.rows[row]) {
		return c.rows[row][column]
	}
	return ""
}

func (c *canvas) set(row, column int, text string) error {
	if text == "" {
		return nil
	}
	if c.text -= len(text); c.text < 0 {
		return c.tooLarge
	}
	if more := row + 1 - len(c.rows); more > 0 {
		if c.cells -= more; c.cells < 0 {
			return errTooManyCells
		}
		c.rows = append(c.rows, make([][]string, more)...)
	}
	if more := column + 1 - len(c.rows[row]); more > 0 {
		if c.cells -= more; c.cells < 0 {
			return errTooManyCells
		}
		c.rows[row] = append(c.rows[row], make([]string, more)...)
	}
	c.rows[row][column] = text
	return nil
}

func trimBlanks(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
