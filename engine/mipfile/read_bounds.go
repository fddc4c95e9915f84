package mipfile

import "github.com/sdstpar/sdstpar/engine"

// statedBounds says which of a column's bounds the file has given, rather than
// left at their defaults.
type statedBounds struct{ lower, upper bool }

// boundChange is what one line says of a column's bounds; nil is nothing.
type boundChange struct{ lower, upper *float64 }

// apply replaces a default, but only ever narrows a stated bound, so that all
// that the file says holds. Many readers let the last line win, hence the notice.
func (s *statedBounds) apply(column *engine.Column, change boundChange, line int, notes *notices) {
	keep := func(side string, value float64) {
		notes.addf(line, "this line would erase the %s bound %s of column %.40q, which is kept", side, numberText(value), column.Name)
	}
	switch {
	case change.lower == nil:
	case s.lower && *change.lower < column.Lower:
		keep("lower", column.Lower)
	default:
		column.Lower, s.lower = *change.lower, true
	}
	switch {
	case change.upper == nil:
	case s.upper && *change.upper > column.Upper:
		keep("upper", column.Upper)
	default:
		column.Upper, s.upper = *change.upper, true
	}
}
