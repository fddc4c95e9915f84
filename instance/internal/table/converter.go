package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// converter reads cells as times in one unit.
type converter struct {
	numbers draft.Numbers
	// plain is the unit of a number for which neither cell nor table names one.
	plain unit
	// target is the unit of the result. It is unknown only while all is plain.
	target unit
	// open is set if neither the user nor a heading chose the target.
	open     bool
	sawPlain bool
	// sawClock and sawStopwatch are set once 1:30 was read as 90 minutes, or as 90 seconds.
	sawClock, sawStopwatch bool
}

// errFinerUnit asks for a second reading, with the converter's new target.
var errFinerUnit = errors.New("the times need a finer unit")

var errMixedUnits = errors.New("some times have a unit or are written as 1:30, and others are plain numbers: " +
	"say with -unit whether those are seconds, minutes, hours or days")

// newConverter aims at the user's unit, or else the finest that a heading names.
func newConverter(numbers draft.Numbers, chosen string, declared []unit) *converter {
	c := &converter{numbers: numbers, plain: unitNamed(chosen)}
	slices.Sort(declared)
	declared = slices.DeleteFunc(slices.Compact(declared), func(u unit) bool { return u == 0 })
	if c.target = c.plain; c.target == 0 && len(declared) > 0 {
		if c.target = declared[0]; len(declared) == 1 {
			c.plain = c.target
		}
	}
	c.open = c.target == 0
	return c
}

// whole reads the usual cell: a whole number in the target unit.
func (c *converter) whole(cell string, declared unit) (draft.Time, bool) {
	t, ok := draft.Whole(cell)
	if !ok || (declared != c.target && (declared != 0 || c.plain != c.target)) {
		return 0, false
	}
	c.sawPlain = c.sawPlain || (t != 0 && c.target == 0)
	return t, true
}

// time reads any cell whose table gives it the unit declared.
func (c *converter) time(cell string, declared unit) (draft.Time, error) {
	if t, ok := c.whole(cell, declared); ok {
		return t, nil
	}
	v, u, err := duration(cell, &c.numbers)
	if strings.Count(cell, ":") == 1 && declared == seconds {
		u, c.sawStopwatch = seconds, true
	} else if strings.Count(cell, ":") == 1 {
		c.sawClock = true
	}
	if declared == 0 {
		declared = c.plain
	}
	if err != nil || v == 0 {
		return 0, err
	}
	if u == 0 {
		u = declared
	}
	c.sawPlain = c.sawPlain || u == 0
	switch {
	case c.sawPlain && (u != 0 || c.target != 0):
		return 0, fmt.Errorf("%s: %w", draft.Quote(cell), errMixedUnits)
	case c.open && u != 0 && (c.target == 0 || u < c.target):
		c.target = u
		return 0, errFinerUnit
	case u != c.target:
		v = v * float64(u) / float64(c.target)
	}
	return c.numbers.Check(v, cell)
}
