package formula

import "strings"

// line is the first row or the first column of a range.
func (g *grid) line(across bool) (length int, at func(int) Value) {
	if across {
		return g.usedColumns, func(i int) Value { return g.at(0, i) }
	}
	return g.usedRows, func(i int) Value { return g.at(i, 0) }
}

// find returns the place of the first cell that equals the key or, if the cells
// are sorted, of the last that is no greater.
func (g *grid) find(key Value, across, sorted bool) int {
	if key.Kind == Truth || (key.Kind == Text && (key.Text == "" || strings.ContainsAny(key.Text, "*?~"))) {
		panic(doubtful("looking up a pattern, empty text or a truth value"))
	}
	length, at := g.line(across)
	found, previous := -1, Value{}
	for i := range length {
		switch cell := at(i); {
		case cell.Kind == Blank:
		case key.Kind == Blank && (sorted || (cell.Kind != Error && equal(cell, key))):
			panic(doubtful("looking up a blank cell"))
		case !sorted:
			if equalKinds(cell, key) && equal(cell, key) {
				return i
			}
		case cell.Kind == Text && key.Kind == Number && previous.Kind == Blank: // a heading
		case cell.Kind != key.Kind || (previous.Kind != Blank && compare(previous, cell) >= 0):
			panic(doubtful("an inexact lookup in cells that do not ascend"))
		default:
			if previous = cell; compare(cell, key) <= 0 {
				found = i
			}
		}
	}
	if found < 0 {
		panic(errorValue("#N/A"))
	}
	return found
}

func tableLookup(across bool) function {
	return function{3, 4, func(c call) Value {
		key, g, offset := c.get(0).sound(), c.get(1).cells(), c.get(2).whole()-1
		if offset < 0 || (across && offset >= g.rows) || (!across && offset >= g.columns) {
			panic(doubtful("a lookup outside its range"))
		}
		found := g.find(key, across, !c.has(3) || c.get(3).isTrue())
		if across {
			return g.at(offset, found)
		}
		return g.at(found, offset)
	}}
}

// beside finds a key in one row or column, and returns the cell at that place in another.
func (g *grid) beside(key Value, results *grid, sorted bool) Value {
	if g.mustMatch(results); min(g.rows, g.columns) > 1 || key.Kind == Blank {
		panic(unknown("sdstpar looks up only a filled cell, in one row or column"))
	}
	found := g.find(key, g.rows == 1, sorted)
	if g.rows == 1 {
		return results.at(0, found)
	}
	return results.at(found, 0)
}

func lookup(c call) Value { return c.get(1).cells().beside(c.get(0).sound(), c.get(2).cells(), true) }

func exactLookup(c call) Value {
	key, keys, results := c.get(0).sound(), c.get(1).cells(), c.get(2).cells()
	if c.numberOr(4, 0) != 0 {
		panic(unknown("sdstpar calculates XLOOKUP only for exact matches"))
	}
	if c.has(3) && isNA(attempt(func() Value { keys.beside(key, results, false); return Value{} })) {
		return c.get(3)
	}
	return keys.beside(key, results, false)
}

func match(c call) Value {
	key, g, order := c.get(0).sound(), c.get(1).cells(), c.numberOr(2, 1)
	if (order != 0 && order != 1) || min(g.rows, g.columns) > 1 {
		panic(unknown("sdstpar calculates MATCH only in one row or column, of type 0 or 1"))
	}
	return number(float64(1 + g.find(key, g.rows == 1, order == 1)))
}

func index(c call) Value {
	g, row, column := c.get(0).cells(), c.get(1).whole(), 1
	switch {
	case c.has(2):
		column = c.get(2).whole()
	case g.rows == 1:
		row, column = 1, row
	case g.columns > 1:
		column = 0
	}
	switch {
	case row < 1 || column < 1:
		panic(unknown("sdstpar calculates INDEX only for one cell"))
	case row > g.rows || column > g.columns:
		return errorValue("#REF!")
	}
	return c.area(Place{g.corner.Sheet, g.corner.Row + row - 1, g.corner.Column + column - 1}, 1, 1)
}

func position(of func(Place) int) function {
	return function{0, 1, func(c call) Value {
		at := c.at
		if c.has(0) {
			g := c.get(0).cells()
			g.mustMatch(&grid{rows: 1, columns: 1})
			at = g.corner
		}
		return number(float64(1 + of(at)))
	}}
}
