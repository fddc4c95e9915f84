package xlsx

import "slices"

// merger gives the cells of merged ranges the value that is shown across them.
// It goes by the cells that hold something of their own, since merging is as
// often for looks: rows or columns that have nothing else are just wider.
type merger struct {
	*canvas
	merges []area
	// starts has each merged range at its first cell.
	starts map[[2]int]area
}

func (c *canvas) merge(merges []area) error {
	m := merger{canvas: c, starts: map[[2]int]area{}}
	width := 0
	for _, cells := range c.rows {
		width = max(width, len(cells))
	}
	for _, a := range merges {
		if a.bottom, a.right = min(a.bottom, len(c.rows)-1), min(a.right, width-1); a.top > a.bottom || a.left > a.right {
			continue
		}
		if c.work -= (a.bottom - a.top + 1) * (a.right - a.left + 1); c.work < 0 {
			return errTooManyCells
		}
		m.merges, m.starts[[2]int{a.top, a.left}] = append(m.merges, a), a
		m.clearCovered(a)
	}
	// All is decided before anything is filled in.
	columns := make([][]int, len(m.merges))
	for i, a := range m.merges {
		if columns[i] = m.columnsOf(a); c.work < 0 {
			return errTooManyCells
		}
	}
	for i, a := range m.merges {
		value := c.at(a.top, a.left)
		for row := a.top; row <= a.bottom; row++ {
			if len(c.rows[row]) == 0 {
				continue
			}
			for _, column := range columns[i] {
				if err := c.set(row, column, value); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// clearCovered drops what some programs keep out of sight under a merged range.
func (m merger) clearCovered(a area) {
	for row := a.top; row <= a.bottom; row++ {
		cells, left := m.rows[row], a.left
		if row == a.top {
			left++
		}
		clear(cells[min(left, len(cells)):min(a.right+1, len(cells))])
		m.rows[row] = trimBlanks(cells)
	}
}

// columnsOf returns the columns of a range that get its value. Text that spans
// columns is a title or a note, unless it is one of several entries after a
// row's label, as a family over its jobs is.
func (m merger) columnsOf(a area) []int {
	value := m.at(a.top, a.left)
	if value == "" {
		return nil
	}
	columns := []int{a.left}
	if a.left == a.right {
		return columns
	}
	before, after := m.neighbours(a)
	if before == 0 || (before+after < 2 && !isAmount(value)) {
		return columns
	}
	for column := a.left + 1; column <= a.right; column++ {
		if m.isInUse(column, a.top-1, -1) || (!isAmount(value) && m.isInUse(column, a.bottom+1, 1)) {
			columns = append(columns, column)
		}
	}
	return columns
}

func isAmount(value string) bool { return value[0]-'0' <= 9 }

// neighbours counts the entries left and right of a range, in its first row.
// None is left of text if a gap or a heading of two rows marks the row as titles.
func (m merger) neighbours(a area) (before, after int) {
	cells := m.rows[a.top]
	m.work -= len(cells) / 8
	label := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
	if isAmount(cells[a.left]) {
		return a.left - label, 0
	}
	if first, merged := m.starts[[2]int{a.top, label}]; merged && first.bottom > first.top {
		return 0, 0
	}
	for column := label; column < len(cells) && cells[column] != ""; column++ {
		if column < a.left {
			before++
		} else if column > a.left {
			after++
		}
		if column = max(column, m.starts[[2]int{a.top, column}].right); column < a.left && m.at(a.top, column+1) == "" {
			return 0, 0
		}
	}
	return before, after
}

// isInUse reports whether a column holds something in the rows that follow one
// another from the given one, upwards or downwards.
func (m merger) isInUse(column, row, step int) bool {
	for ; row >= 0 && row < len(m.rows) && len(m.rows[row]) > 0 && m.work >= 0; row += step {
		if m.work--; m.at(row, column) != "" {
			return true
		}
	}
	return false
}
