// Package novalue is how a workbook's reader tells those who use its text that a
// cell has no value. Only they know whether the cell matters.
package novalue

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

// mark is an error value of Excel's too.
const mark = "#UNKNOWN! "

var errorValues = []string{
	"#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#FIELD!", "#BLOCKED!",
	"#CONNECT!", "#BUSY!", "#UNKNOWN!", "#GETTING_DATA", "#ERROR!",
}

// Uncalculated returns the text of a cell whose formula has no known value.
func Uncalculated(reason string) string { return mark + reason }

// IsUncalculated reports whether the text came from [Uncalculated].
func IsUncalculated(cell string) bool { return strings.HasPrefix(cell, mark) }

// Is reports whether a cell is uncalculated, or holds an error value such as #N/A.
func Is(cell string) bool {
	return cell != "" && cell[0] == '#' && (IsUncalculated(cell) || slices.Contains(errorValues, cell))
}

// Fault says why a cell has no value. It is nil if the cell has one.
func Fault(cell string) error {
	switch {
	case IsUncalculated(cell):
		return errors.New("the formula's value is not known, since " + cell[len(mark):] +
			"; recalculate the workbook in a spreadsheet program and save it, or type the value")
	case Is(cell):
		return errors.New(strconv.Quote(cell) + " is an error value")
	}
	return nil
}
