package mipfile

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/sdstpar/sdstpar/engine"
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
	var value number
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
	name := fields[len(fields)-1]
	column, known := m.columns[name]
	if !known {
		if len(fields) == 1 { // it may as well be the vector's name
			return fmt.Errorf("there is no column %.40q", name)
		}
		// OR-Tools, PuLP and CBC leave a column without entries out of COLUMNS.
		m.notices.addf(m.line, "column %.40q is not in COLUMNS, so it is taken to be unused; check its spelling", name)
		column = m.addColumn(name, false)
	}
	m.setBound(column, kind, value.value)
	return nil
}

func (m *mpsReader) addColumn(name string, integer bool) int {
	column := m.problem.AddColumn(engine.Column{Name: strings.Clone(name), Upper: math.Inf(1), Integer: integer})
	m.columns[name], m.columnData = column, append(m.columnData, mpsColumn{line: m.line})
	return column
}

func (m *mpsReader) setBound(index int, kind string, value float64) {
	var change boundChange
	switch kind {
	case "UP", "UI":
		change.upper = &value
	case "LO", "LI":
		change.lower = &value
	case "FX":
		change = boundChange{&value, &value}
	case "FR":
		change = boundChange{new(math.Inf(-1)), new(math.Inf(1))}
	case "MI":
		change.lower = new(math.Inf(-1))
	case "PL":
		change.upper = new(math.Inf(1))
	case "BV":
		change = boundChange{new(0.0), new(1.0)}
	}
	column, data := &m.problem.Columns[index], &m.columnData[index]
	data.stated.apply(column, change, m.line, &m.notices)
	column.Integer, data.boundLine = column.Integer || kind == "UI" || kind == "LI" || kind == "BV", m.line
}

// finishBounds sets the defaults that depend on all of a column's bounds.
func (m *mpsReader) finishBounds() {
	for index, data := range m.columnData {
		switch column := &m.problem.Columns[index]; {
		case column.Integer && data.boundLine == 0:
			column.Upper = 1
			m.notices.addf(data.line, "integer column %.40q has no bounds, so it is 0 or 1; a bound of type PL lifts the limit", column.Name)
		case column.Upper < 0 && !data.stated.lower:
			column.Lower = math.Inf(-1)
			m.notices.addf(data.boundLine, "column %.40q has a negative upper bound and no lower one, so it is unbounded below", column.Name)
		}
	}
}
