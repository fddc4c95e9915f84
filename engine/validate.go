package engine

import (
	"errors"
	"fmt"
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
)

// infinity is the size from which HiGHS takes a number for infinite.
const infinity = 1e20

func finite(value float64) bool { return math.Abs(value) < infinity }

// label names a row or column in an error.
func label(kind string, index int, name string) string {
	if name == "" {
		return fmt.Sprintf("%s %d", kind, index)
	}
	return fmt.Sprintf("%s %d (%q)", kind, index, name)
}

func (p *Problem) columnLabel(column int) string {
	return label("column", column, p.Columns[column].Name)
}

// cleanBounds refuses NaN and crossed bounds, and makes huge ones infinite.
func cleanBounds(lower, upper float64) (cleanLower, cleanUpper float64, err error) {
	switch {
	case math.IsNaN(lower) || math.IsNaN(upper):
		return 0, 0, errors.New("a bound is NaN")
	case lower > upper:
		return 0, 0, fmt.Errorf("the lower bound %v exceeds the upper bound %v", lower, upper)
	case lower >= infinity || upper <= -infinity:
		return 0, 0, fmt.Errorf("no finite value lies between the bounds %v and %v", lower, upper)
	}
	if !finite(lower) {
		lower = math.Inf(-1)
	}
	if !finite(upper) {
		upper = math.Inf(1)
	}
	return lower, upper, nil
}

// cleanRow checks a row and returns it with its terms sorted, merged and not
// zero. It copies the terms only if they must change.
func (p *Problem) cleanRow(row Row) (_ Row, err error) {
	if row.Lower, row.Upper, err = cleanBounds(row.Lower, row.Upper); err != nil {
		return row, err
	}
	clean := true
	for k, term := range row.Terms {
		if term.Column < 0 || term.Column >= len(p.Columns) {
			return row, fmt.Errorf("there is no column %d: the problem has %d", term.Column, len(p.Columns))
		}
		if !finite(term.Value) {
			return row, fmt.Errorf("the coefficient of %s is %v", p.columnLabel(term.Column), term.Value)
		}
		clean = clean && term.Value != 0 && (k == 0 || row.Terms[k-1].Column < term.Column)
	}
	if !clean {
		row.Terms = domain.Merged(row.Terms)
	}
	return row, nil
}

// checkPoint refuses a solution of the wrong length or with a value that is no number.
func (p *Problem) checkPoint(x []float64) error {
	if len(x) != len(p.Columns) {
		return fmt.Errorf("%d values for %d columns", len(x), len(p.Columns))
	}
	for column, value := range x {
		if !finite(value) {
			return fmt.Errorf("the value of %s is %v", p.columnLabel(column), value)
		}
	}
	return nil
}
