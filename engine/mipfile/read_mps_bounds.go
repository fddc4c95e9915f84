package mipfile

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// bound reads a line of the BOUNDS section: a type, perhaps the vector's name,
// a column, and a value if the type needs one.
func (m *mpsReader) bound(fields []string) error {
	if len(fields) < 2 || len(fields) > 4 {
		return errors.New("expected a bound's type, column and value")
	}
	kind, fields := strings.ToUpper(fields[0]), fields[1:]
	hasValue := true
	switch kind {
	case "UP", "LO", "FX", "LI", "UI":
		if len(fields) == 1 {
			return fmt.Errorf("a bound of type %s needs a value", kind)
		}
	case "FR", "MI", "PL", "BV": // some writers add a value all the same
		_, endsInColumn := m.columns[fields[len(fields)-1]]
		_, startsWithColumn := m.columns[fields[0]]
		hasValue = len(fields) == 3 || (len(fields) == 2 && startsWithColumn && !endsInColumn)
	case "SC", "SI":
		return errUnsupported("semi-continuous columns")
	default:
		return fmt.Errorf("%.40q is no type of bound", kind)
	}
	var value float64
	var err error
	if last := len(fields) - 1; hasValue {
		value, err = parseLimit(fields[last])
		fields = fields[:last]
	}
	if err == nil && len(fields) == 2 {
		err = m.useSet(fields[0])
	}
	if err != nil {
		return err
	}
	column, known := m.columns[fields[len(fields)-1]]
	if !known {
		return fmt.Errorf("there is no column %.40q", fields[len(fields)-1])
	}
	m.setBound(column, kind, value)
	return nil
}

func (m *mpsReader) setBound(index int, kind string, value float64) {
	column, data := &m.problem.Columns[index], &m.columnData[index]
	switch kind {
	case "UP", "UI":
		if column.Upper = value; value < 0 && !data.hasLower {
			column.Lower = math.Inf(-1)
		}
	case "LO", "LI":
		column.Lower = value
	case "FX":
		column.Lower, column.Upper = value, value
	case "FR":
		column.Lower, column.Upper = math.Inf(-1), math.Inf(1)
	case "MI":
		column.Lower = math.Inf(-1)
	case "PL":
		column.Upper = math.Inf(1)
	case "BV":
		column.Lower, column.Upper = 0, 1
	}
	column.Integer = column.Integer || kind == "UI" || kind == "LI" || kind == "BV"
	data.hasBound, data.hasLower = true, data.hasLower || (kind != "UP" && kind != "UI" && kind != "PL")
}
