package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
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
	open               bool
	sawPlain, sawClock bool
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
	if declared == 0 {
		declared = c.plain
	}
	if t, ok := c.whole(cell, declared); ok {
		return t, nil
	}
	v, u, err := c.value(cell)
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

// value reads a number, with the unit that the cell itself gives it.
func (c *converter) value(cell string) (float64, unit, error) {
	if parts := clock.FindStringSubmatch(cell); parts != nil {
		c.sawClock = c.sawClock || parts[3] == ""
		var hms [3]float64
		for i := range hms {
			hms[i], _ = strconv.ParseFloat(strings.Replace(parts[i+1], ",", ".", 1), 64) // absent seconds are 0
		}
		if hms[2] == 0 {
			return 60*hms[0] + hms[1], minutes, nil
		}
		return 3600*hms[0] + 60*hms[1] + hms[2], seconds, nil
	}
	if last := cell[len(cell)-1]; last-'0' > 9 || strings.Contains(cell, "h") {
		if parts := suffixed.FindStringSubmatch(cell); parts != nil && unitNamed(parts[2]) != 0 {
			v, err := c.numbers.Value(parts[1])
			if extra, absent := strconv.Atoi(parts[3]); absent != nil {
				return v, unitNamed(parts[2]), err
			} else if unitNamed(parts[2]) == hours {
				return 60*v + math.Copysign(float64(extra), v), minutes, err
			}
		}
	}
	v, err := c.numbers.Value(cell)
	return v, 0, err
}
