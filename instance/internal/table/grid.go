package table

import (
	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// grid is a block as a rectangle, which can be turned. Row 0 has the headings.
type grid struct {
	*block
	lines   []row
	columns []int
	turned  bool
}

// newGrid leaves out blank columns, and the notes beside the table.
func newGrid(b *block) grid {
	g := grid{block: b, lines: append([]row{b.header}, b.rows...)}
	left, right := b.header.first, 0
	for _, r := range g.lines {
		left, right = min(left, r.first), max(right, len(r.cells))
	}
	beside, hasTimes := false, false
	for column := left; column < right; column++ {
		cells, times := 0, 0
		for _, r := range b.rows {
			if cell := r.cell(column); cell != "" {
				if cells++; isTimeOrDash(cell) {
					times++
				}
			}
			if times > 0 && !beside { // the exact count matters only after a blank column
				break
			}
		}
		heading := b.header.cell(column)
		switch {
		case cells == 0 && heading == "":
			beside = hasTimes
		case beside && (heading == "" || (2*times <= len(b.rows) && draft.RoleOf(heading) == draft.NoRole)):
			return g
		default:
			g.columns, beside = append(g.columns, column), false
			hasTimes = hasTimes || (times > 0 && len(g.columns) > 1)
		}
	}
	return g
}

func (g grid) turn() grid {
	g.turned = !g.turned
	return g
}

func (g grid) size() (rows, columns int) {
	if g.turned {
		return len(g.columns), len(g.lines)
	}
	return len(g.lines), len(g.columns)
}

func (g grid) at(i, j int) string {
	if g.turned {
		i, j = j, i
	}
	return g.lines[i].cell(g.columns[j])
}

// column returns the cells under heading j.
func (g grid) column(j int) []string {
	rows, _ := g.size()
	cells := make([]string, rows-1)
	for i := range cells {
		cells[i] = g.at(i+1, j)
	}
	return cells
}

// cellsOf returns row i, in buffer unless the sheet has it in one piece.
func (g grid) cellsOf(i int, buffer []string) []string {
	if first, last := g.columns[0], g.columns[len(g.columns)-1]; !g.turned && last-first < len(g.columns) && last < len(g.lines[i].cells) {
		return g.lines[i].cells[first : last+1]
	}
	for j := range buffer {
		buffer[j] = g.at(i, j)
	}
	return buffer
}

// headings returns row 0 without its corner.
func (g grid) headings() []string { return g.turn().column(0) }

// keepRows returns the grid with the headings and the rows for which keep is true.
func (g grid) keepRows(keep func(i int) bool) grid {
	if g.turned {
		g.columns = keepIndexes(g.columns, keep)
	} else {
		g.lines = keepIndexes(g.lines, keep)
	}
	return g
}

func keepIndexes[T any](items []T, keep func(i int) bool) []T {
	var kept []T
	for i, item := range items {
		if i == 0 || keep(i) {
			kept = append(kept, item)
		}
	}
	return kept
}

func (g grid) errorf(i, j int, format string, args ...any) error {
	if g.turned {
		i, j = j, i
	}
	return g.sheet.errorf(g.lines[i].number, g.columns[j], format, args...)
}

func (g grid) place() string { return g.sheet.place(g.header.number, -1) }
