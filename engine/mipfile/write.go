package mipfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/internal/domain"
)

// maxNameLength leaves room for a suffix within the 255 bytes of the LP format.
const maxNameLength = 200

// reservedNames would be read as a part of either format.
var reservedNames = strings.Fields(`min minimize minimise minimum max maximize maximise maximum subject such st s.t. st.
	bound bounds bin binary binaries gen general generals int integer integers semi semis sos sos1 sos2 free end
	lazy user pwlobj
	name objsense objname rows columns rhs ranges endata marker quadobj qmatrix qsection qcmatrix csection sets indicators`)

// writable is a checked problem as both formats hold it. Its names are legal and
// distinct, infinite bounds are infinities, each row's terms are sorted, merged
// and not zero, and no row is free.
type writable struct {
	engine.Problem
	objective string
	rowNames  namer
}

func newWritable(problem *engine.Problem) (*writable, error) {
	if problem == nil || len(problem.Columns) == 0 {
		return nil, errors.New("the problem has no columns")
	}
	if !isWritable(problem.Offset) {
		return nil, fmt.Errorf("the offset is %v", problem.Offset)
	}
	p := &writable{Problem: *problem, rowNames: make(namer, len(problem.Rows))}
	p.Columns, p.Rows = slices.Clone(p.Columns), make([]engine.Row, 0, len(problem.Rows))
	columnNames := make(namer, len(p.Columns))
	for index := range p.Columns {
		column := &p.Columns[index]
		err := widenBounds(&column.Lower, &column.Upper)
		if !isWritable(column.Cost) {
			err = fmt.Errorf("the cost is %v", column.Cost)
		}
		if err != nil {
			return nil, fmt.Errorf("column %d (%q): %w", index, column.Name, err)
		}
		column.Name = columnNames.take(column.Name, "x", index)
	}
	for index, row := range problem.Rows {
		if err := cmp.Or(widenBounds(&row.Lower, &row.Upper), p.tidyTerms(&row)); err != nil {
			return nil, fmt.Errorf("row %d (%q): %w", index, row.Name, err)
		}
		if isWritable(row.Lower) || isWritable(row.Upper) {
			row.Name = p.rowNames.take(row.Name, "r", index)
			p.Rows = append(p.Rows, row)
		}
	}
	p.objective = p.rowNames.take("objective", "", 0)
	return p, nil
}

func isWritable(value float64) bool { return math.Abs(value) < hugeValue }

// widenBounds checks bounds, and makes huge ones infinite.
func widenBounds(lower, upper *float64) error {
	if !(*lower <= *upper && *lower < hugeValue && *upper > -hugeValue) {
		return fmt.Errorf("no value lies between the bounds %v and %v", *lower, *upper)
	}
	if !isWritable(*lower) {
		*lower = math.Inf(-1)
	}
	if !isWritable(*upper) {
		*upper = math.Inf(1)
	}
	return nil
}

func (p *writable) tidyTerms(row *engine.Row) error {
	for _, term := range row.Terms {
		switch {
		case term.Column < 0 || term.Column >= len(p.Columns):
			return fmt.Errorf("there is no column %d: the problem has %d", term.Column, len(p.Columns))
		case !isWritable(term.Value):
			return fmt.Errorf("the coefficient of column %d is %v", term.Column, term.Value)
		}
	}
	row.Terms = domain.Merged(row.Terms)
	return nil
}

// namer holds the names that are taken.
type namer map[string]struct{}

// take returns a free name, as near to the wanted one as the formats allow. For
// an empty one it uses the prefix and the index.
func (n namer) take(wanted, prefix string, index int) string {
	if wanted == "" {
		wanted = prefix + strconv.Itoa(index)
	}
	name := strings.Map(legalInName, wanted)
	if name = withPairedBrackets(name[:min(len(name), maxNameLength)]); startsAmiss(strings.ToLower(name)) {
		name = "_" + name
	}
	if strings.HasSuffix(name, ",") {
		name += "_"
	}
	for stem, number := name, index; ; number++ {
		if _, taken := n[name]; !taken {
			n[name] = struct{}{}
			return name
		}
		name = stem + "#" + strconv.Itoa(number)
	}
}

// withPairedBrackets replaces a name's brackets if one stays open, since a reader
// would look for its end among the names that follow.
func withPairedBrackets(name string) string {
	for at := 0; at < len(name); at++ {
		if name[at] != '(' {
			continue
		}
		length := closingBracket(name[at:])
		if length == 0 {
			return strings.NewReplacer("(", "_", ")", "_").Replace(name)
		}
		at += length
	}
	return name
}

func legalInName(r rune) rune {
	switch {
	case r == '[':
		return '('
	case r == ']':
		return ')'
	case 'a' <= r && r <= 'z', 'A' <= r && r <= 'Z', '0' <= r && r <= '9', strings.ContainsRune(".,()#", r):
		return r
	}
	return '_'
}

// startsAmiss reports whether a reader might take a name, in lower case, for a
// number, an exponent or a keyword.
func startsAmiss(name string) bool {
	if name[0] != '_' && (name[0] < 'a' || name[0] > 'z') {
		return true
	}
	exponent := name[0] == 'e' && (len(name) == 1 || ('0' <= name[1] && name[1] <= '9'))
	return exponent || strings.HasPrefix(name, "inf") || strings.HasPrefix(name, "nan") || slices.Contains(reservedNames, name)
}

// numberText reads back as the same number, and has an exponent only where
// plain digits would be many.
func numberText(value float64) string {
	if size := math.Abs(value); size == 0 {
		return "0"
	} else if size >= 1e-4 && size < 1e16 {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

func isBinary(column engine.Column) bool {
	return column.Integer && column.Lower == 0 && column.Upper == 1
}
