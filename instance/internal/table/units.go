package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// unit is a unit of time, as its number of seconds; 0 is unknown.
type unit int

const (
	seconds unit = 1
	minutes unit = 60
	hours   unit = 3600
	days    unit = 86400
)

func (u unit) String() string {
	return map[unit]string{seconds: "seconds", minutes: "minutes", hours: "hours", days: "days"}[u]
}

// Units returns the names of the units of time.
func Units() []string { return []string{"seconds", "minutes", "hours", "days"} }

// unitNamed takes single letters in lower case only: "Oven (H)" names an oven.
func unitNamed(word string) unit {
	if len(word) > 1 {
		word = strings.TrimSuffix(strings.TrimPrefix(strings.ToLower(word), "in "), ".")
	}
	switch word {
	case "s", "sec", "secs", "second", "seconds", "sek", "sekunden", "秒":
		return seconds
	case "min", "mins", "minute", "minutes", "minuten", "minutos", "мин", "分钟", "分":
		return minutes
	case "h", "hr", "hrs", "hour", "hours", "std", "stunden", "heures", "horas", "小时":
		return hours
	case "day", "days", "tage", "天":
		return days
	}
	return 0
}

var (
	bracketed = regexp.MustCompile(`\s*[(\[（]([^()\[\]（）]+)[)\]）]|\s+((?i:in) \pL+)|_(\pL{3,})$`)
	clock     = regexp.MustCompile(`^(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$`)
	suffixed  = regexp.MustCompile(`^([-+]?\d[\d.,]*)[\s\x{a0}]*(\pL+\.?)(?:\s*([0-5]?\d)\s*(?:m|min)?)?$`)
)

// cutUnit returns a heading without the unit that it names, as in "Mill (min)".
func cutUnit(heading string) (string, unit) {
	for _, at := range bracketed.FindAllStringSubmatchIndex(heading, -1) {
		word := string(bracketed.ExpandString(nil, "$1$2$3", heading, at))
		if u := unitNamed(word); u != 0 {
			return heading[:at[0]] + heading[at[1]:], u
		}
	}
	return heading, 0
}

// withoutUnit returns the name in a heading, unless the unit is all there is.
func withoutUnit(heading string) string {
	if name, _ := cutUnit(heading); name != "" {
		return name
	}
	return heading
}

func cellUnit(cell string) unit { return unitNamed(strings.Trim(cell, "()[]")) }

// isUnitRow reports whether r names the units of the columns above it.
func isUnitRow(r row) bool {
	other := func(cell string) bool { return cell != "" && !isDash(cell) && cellUnit(cell) == 0 }
	if len(r.cells) < 2 || isTime(r.cells[len(r.cells)-1]) || slices.ContainsFunc(r.cells[r.first+1:], other) {
		return false
	}
	return !other(r.label()) || (len(r.cells) > r.first+1 && cellUnit(r.cells[len(r.cells)-1]) != 0)
}

func isTime(cell string) bool {
	if _, ok := draft.Whole(cell); ok {
		return true
	}
	if cell == "" || (cell[0]|0x20)-'a' <= 'z'-'a' {
		return false
	}
	if parts := suffixed.FindStringSubmatch(cell); parts != nil && unitNamed(parts[2]) != 0 {
		return true
	}
	return draft.IsNumber(cell) || clock.MatchString(cell)
}

func isDash(cell string) bool       { return cell != "" && strings.Trim(cell, "-\u2013\u2014\u2212") == "" }
func isTimeOrDash(cell string) bool { return isTime(cell) || isDash(cell) }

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
