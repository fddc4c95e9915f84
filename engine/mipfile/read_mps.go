package mipfile

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/sdstpar/sdstpar/engine"
)

// The places in mpsReader.rows of the N rows.
const objectiveRow, droppedRow = -1, -2

// maxMPSLine is far more than three names and two numbers need.
const maxMPSLine = 1 << 16

const blanksHint = "; a name may hold blanks only in the fixed format, with up to 8 characters"

var unsupportedMPS = map[string]string{
	"SOS": "special ordered sets", "SETS": "special ordered sets", "INDICATORS": "indicator constraints",
	"QUADOBJ": "quadratic terms", "QMATRIX": "quadratic terms", "QSECTION": "quadratic terms",
	"QCMATRIX": "quadratic terms", "CSECTION": "cones", "GENCONS": "general constraints",
	"PWLOBJ": "piecewise linear costs", "LAZYCONS": "lazy rows in files", "USERCUTS": "cuts in files",
}

type mpsReader struct {
	problem       *engine.Problem
	notices       notices
	comments      mpsComments
	line          int
	section       string
	rows, columns map[string]int
	rowData       []mpsRow
	columnData    []mpsColumn
	// objective is the name of the objective's row, once known.
	objective     string
	objectiveLine int
	// offsetLine is that of the objective's right side, or 0.
	offsetLine int
	hasSense   bool
	inMarkers  bool
	// sets holds the name of the one vector of each section.
	sets map[string]string
}

type mpsRow struct {
	kind             string
	side, span       number
	hasSide, hasSpan bool
}

type mpsColumn struct {
	hasCost bool
	stated  statedBounds
	// line is the column's first, and boundLine that of its last bound, or 0.
	line, boundLine int
}

// parseMPS tries the free format, and then the fixed one, whose names may hold
// spaces. If both fail, the one that got further is taken to be meant.
func parseMPS(text string) (parsed, *ParseError) {
	model, failure := parseMPSFields(text, strings.Fields)
	if failure == nil {
		return model, nil
	}
	if model, fixedFailure := parseMPSFields(text, fixedFields); fixedFailure == nil || fixedFailure.Line > failure.Line {
		return model, fixedFailure
	}
	return parsed{}, failure
}

// fixedFields cuts a line at the fixed format's positions. It returns nil if
// there is text between the fields.
func fixedFields(line string) (fields []string) {
	if strings.HasPrefix(line[min(39, len(line)):], "$ ") { // a comment, which may run over the fields
		line = line[:39]
	}
	part := func(from, to int) string { return strings.TrimSpace(line[min(from, len(line)):min(to, len(line))]) }
	end := 0
	for _, span := range [][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}, {len(line) + 61, len(line) + 61}} {
		if part(end, span[0]) != "" {
			return nil
		}
		if field := part(span[0], span[1]); field != "" {
			fields = append(fields, field)
		}
		end = span[1]
	}
	return fields
}

func parseMPSFields(text string, split func(string) []string) (parsed, *ParseError) {
	m := &mpsReader{problem: &engine.Problem{}, rows: map[string]int{}, columns: map[string]int{}, sets: map[string]string{}}
	for line := range strings.Lines(text) {
		m.line++
		if err := m.readLine(line, split); err != nil {
			return parsed{}, &ParseError{Line: m.line, Cause: err}
		}
	}
	if m.section != "ENDATA" {
		return parsed{}, &ParseError{Line: m.line, Cause: errors.New("the file ends before ENDATA")}
	}
	m.finishRows()
	m.finishBounds()
	m.followWriter()
	return parsed{m.problem, m.notices}, nil
}

func (m *mpsReader) readLine(line string, split func(string) []string) error {
	switch content := strings.TrimSpace(line); {
	case content == "":
		return nil
	case line[0] == '*':
		if len(m.rows) == 0 {
			m.comments.read(content, m.line)
		}
		return nil
	case m.section == "ENDATA": // some writers put the quadratic part in a second block
		if what, ok := unsupportedMPS[wordAt(content)]; ok {
			return errUnsupported(what)
		}
		return nil
	case len(line) > maxMPSLine:
		return fmt.Errorf("the line is too long for an MPS file: the limit is %d characters", maxMPSLine)
	case line[0] != ' ' && line[0] != '\t':
		if isHeader, err := m.header(strings.Fields(line)); isHeader {
			return err
		}
	}
	return m.data(m.withoutComment(split(line)))
}

// withoutComment cuts a line at a later field that starts with $, unless that is
// a name: one that is known, or one that only a value follows.
func (m *mpsReader) withoutComment(fields []string) []string {
	for at := 2; at < len(fields); at++ {
		if fields[at][0] != '$' {
			continue
		}
		_, isName := m.rows[fields[at]]
		if at == len(fields)-2 && fields[at] != "$" {
			_, err := parseLimit(fields[at+1])
			isName = isName || err == nil
		}
		if m.section == "BOUNDS" {
			_, isColumn := m.columns[fields[at]]
			isName = at == 2 && (isColumn || fields[at] != "$")
		}
		if !isName {
			return fields[:at]
		}
	}
	return fields
}

// header starts a section, unless the words are data that is not indented.
func (m *mpsReader) header(words []string) (isHeader bool, err error) {
	name := strings.ToUpper(words[0])
	if what, ok := unsupportedMPS[name]; ok && len(words) <= 2 {
		return true, errUnsupported(what)
	}
	switch name {
	case "NAME":
		isHeader = len(m.rows) == 0
	case "OBJSENSE", "OBJNAME":
		if m.section = name; len(words) > 1 {
			err = m.data(words[1:])
		}
		return true, err
	case "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA":
		isHeader = len(words) == 1
	default:
		if len(words) == 1 && m.section != "OBJSENSE" && m.section != "OBJNAME" {
			return true, fmt.Errorf("%.40q is no section of an MPS file", words[0])
		}
	}
	if isHeader {
		m.section = name
	}
	if _, known := m.rows[m.objective]; m.section == "COLUMNS" && m.objective != "" && !known {
		return true, fmt.Errorf("the objective %.40q is not among the rows", m.objective)
	}
	return isHeader, nil
}

func (m *mpsReader) data(fields []string) error {
	switch m.section {
	case "OBJSENSE":
		part := lpKeywords[strings.ToLower(strings.Join(fields, " "))]
		if m.problem.Maximize, m.hasSense = part == lpMaximize, true; part != lpMaximize && part != lpMinimize {
			return errors.New("the sense must be MIN or MAX")
		}
		return nil
	case "OBJNAME":
		if len(fields) != 1 || len(m.rows) > 0 {
			return errors.New("OBJNAME takes one name, before ROWS")
		}
		m.objective = fields[0]
		return nil
	case "ROWS":
		return m.row(fields)
	case "COLUMNS":
		return m.column(fields)
	case "RHS", "RANGES":
		return m.sides(fields)
	case "BOUNDS":
		return m.bound(fields)
	}
	return errors.New("this is no MPS file: expected a section such as NAME or ROWS")
}

func (m *mpsReader) row(fields []string) error {
	if len(fields) != 2 {
		return errors.New("expected a row's type and name" + blanksHint)
	}
	kind, name := strings.ToUpper(fields[0]), fields[1]
	if _, known := m.rows[name]; known {
		return fmt.Errorf("row %.40q is declared twice", name)
	}
	switch {
	case kind == "N" && (m.objective == "" || m.objective == name):
		m.objective, m.objectiveLine, m.rows[name] = name, m.line, objectiveRow
	case kind == "N":
		m.rows[name] = droppedRow
	case name == m.objective:
		return fmt.Errorf("the objective %.40q must be of type N", name)
	case kind == "L" || kind == "G" || kind == "E":
		m.rows[name] = m.problem.AddRow(strings.Clone(name), engine.Row{})
		m.rowData = append(m.rowData, mpsRow{kind: kind})
	default:
		return fmt.Errorf("the row type %.40q is not N, L, G or E", fields[0])
	}
	return nil
}

func (m *mpsReader) column(fields []string) error {
	if len(fields) == 3 && fields[1] == "'MARKER'" {
		if m.inMarkers = fields[2] == "'INTORG'"; !m.inMarkers && fields[2] != "'INTEND'" {
			return errUnsupported(fmt.Sprintf("markers of type %.40s", fields[2]))
		}
		return nil
	}
	if len(fields) != 3 && len(fields) != 5 {
		return errors.New("expected a column, and one or two pairs of row and value" + blanksHint)
	}
	column, known := m.columns[fields[0]]
	if !known {
		column = m.addColumn(fields[0], m.inMarkers)
	} else if column != len(m.columnData)-1 {
		return fmt.Errorf("the entries of column %.40q do not stand together", fields[0])
	}
	return m.eachPair(fields[1:], parseCoefficient, func(row int, n number) (repeated bool) {
		if row == objectiveRow {
			repeated, m.columnData[column].hasCost = m.columnData[column].hasCost, true
			m.problem.Columns[column].Cost = n.value
			return repeated
		}
		terms := m.problem.Rows[row].Terms
		m.problem.Rows[row].Terms = append(m.problem.Rows[row].Terms, engine.Times(n.value, column))
		return len(terms) > 0 && terms[len(terms)-1].Column == column
	})
}

// eachPair passes on pairs of row and value, except those of dropped rows.
func (m *mpsReader) eachPair(fields []string, parse func(string) (number, error), set func(int, number) (repeated bool)) error {
	for ; len(fields) > 0; fields = fields[2:] {
		row, known := m.rows[fields[0]]
		if !known {
			return fmt.Errorf("there is no row %.40q", fields[0])
		}
		value, err := parse(fields[1])
		if err != nil {
			return err
		}
		if row != droppedRow && set(row, value) {
			return fmt.Errorf("row %.40q is given a second value", fields[0])
		}
	}
	return nil
}

func (m *mpsReader) sides(fields []string) error {
	if len(fields) < 2 || len(fields) > 5 {
		return errors.New("expected one or two pairs of row and value")
	}
	if len(fields)%2 == 1 {
		if err := m.useSet(fields[0]); err != nil {
			return err
		}
		fields = fields[1:]
	}
	err := m.eachPair(fields, parseLimit, func(row int, value number) (repeated bool) {
		switch {
		case row == objectiveRow && m.section == "RHS":
			repeated, m.offsetLine, m.problem.Offset = m.offsetLine > 0, m.line, 0-value.value
		case row == objectiveRow:
		case m.section == "RHS":
			repeated, m.rowData[row].hasSide, m.rowData[row].side = m.rowData[row].hasSide, true, value
		default:
			repeated, m.rowData[row].hasSpan, m.rowData[row].span = m.rowData[row].hasSpan, true, value
		}
		return repeated
	})
	if err == nil && math.IsInf(m.problem.Offset, 0) {
		return errors.New("the objective's constant is too large")
	}
	return err
}

func (m *mpsReader) useSet(name string) error {
	if first, ok := m.sets[m.section]; ok && first != name {
		return errUnsupported(fmt.Sprintf("several %s vectors (%.40q and %.40q)", m.section, first, name))
	}
	m.sets[m.section] = name
	return nil
}

func (m *mpsReader) finishRows() {
	for index, data := range m.rowData {
		row := &m.problem.Rows[index]
		row.Lower, row.Upper = data.side.value, data.side.value
		direction, far := 1.0, &row.Upper
		if data.kind == "L" || (data.kind == "E" && data.span.value < 0) {
			direction, far = -1, &row.Lower
		}
		switch {
		case math.IsInf(data.span.value, 0) || (!data.hasSpan && data.kind != "E"):
			*far = math.Inf(int(direction))
		case !math.IsInf(data.side.value, 0):
			*far = total{only: data.side}.plus(data.span.times(direction * math.Copysign(1, data.span.value))).value()
		}
	}
}
