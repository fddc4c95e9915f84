package program

import (
	"errors"
	"fmt"
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/lpworker"
)

// Infinity is the size from which HiGHS takes a number for infinite.
const Infinity = 1e20

// Finite reports whether a value is a number of less than that size.
func Finite(value float64) bool { return math.Abs(value) < Infinity }

// Label names a row or column in an error.
func Label(kind string, index int, name string) string {
	if name == "" {
		return fmt.Sprintf("%s %d", kind, index)
	}
	return fmt.Sprintf("%s %d (%q)", kind, index, name)
}

// ColumnLabel names a column in an error.
func (p *Program) ColumnLabel(column int) string {
	return Label("column", column, p.Columns[column].Name)
}

// CleanBounds refuses NaN and crossed bounds, and makes huge ones infinite.
func CleanBounds(lower, upper float64) (cleanLower, cleanUpper float64, err error) {
	switch {
	case math.IsNaN(lower) || math.IsNaN(upper):
		return 0, 0, errors.New("a bound is NaN")
	case lower > upper:
		return 0, 0, fmt.Errorf("the lower bound %v exceeds the upper bound %v", lower, upper)
	case lower >= Infinity || upper <= -Infinity:
		return 0, 0, fmt.Errorf("no finite value lies between the bounds %v and %v", lower, upper)
	}
	if !Finite(lower) {
		lower = math.Inf(-1)
	}
	if !Finite(upper) {
		upper = math.Inf(1)
	}
	return lower, upper, nil
}

// CleanRow checks a row and returns it with its terms sorted, merged and not
// zero. It copies the terms only if they must change.
func (p *Program) CleanRow(row lpworker.Row) (_ lpworker.Row, err error) {
	if row.Lower, row.Upper, err = CleanBounds(row.Lower, row.Upper); err != nil {
		return row, err
	}
	clean := true
	for k, term := range row.Terms {
		if term.Column < 0 || term.Column >= len(p.Columns) {
			return row, fmt.Errorf("there is no column %d: the problem has %d", term.Column, len(p.Columns))
		}
		if !Finite(term.Value) {
			return row, fmt.Errorf("the coefficient of %s is %v", p.ColumnLabel(term.Column), term.Value)
		}
		clean = clean && term.Value != 0 && (k == 0 || row.Terms[k-1].Column < term.Column)
	}
	if !clean {
		row.Terms = domain.Merged(row.Terms)
	}
	return row, nil
}

// CheckPoint refuses a solution of the wrong length or with a value that is no number.
func (p *Program) CheckPoint(x []float64) error {
	if len(x) != len(p.Columns) {
		return fmt.Errorf("%d values for %d columns", len(x), len(p.Columns))
	}
	for column, value := range x {
		if !Finite(value) {
			return fmt.Errorf("the value of %s is %v", p.ColumnLabel(column), value)
		}
	}
	return nil
}

// ErrLostDebug is wrapped by the error of a step that loses the debug solution.
var ErrLostDebug = errors.New("it cuts off the debug solution")

// SetDebug sets the debug solution, or refuses one that is none. It must come before presolve.
func (p *Program) SetDebug(x []float64) error {
	if x == nil {
		return nil
	}
	if err := p.CheckPoint(x); err != nil {
		return err
	}
	for column, value := range x {
		if value < p.Lower[column]-domain.FeasibilityTolerance || value > p.Upper[column]+domain.FeasibilityTolerance {
			return fmt.Errorf("it violates the bounds of %s", p.ColumnLabel(column))
		}
	}
	for index := range p.Rows {
		if safe.Violates(&p.Rows[index], x) {
			return fmt.Errorf("it violates %s", Label("row", index, p.Rows[index].Name))
		}
	}
	p.Debug = x
	return nil
}
