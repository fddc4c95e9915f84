package table

import (
	"regexp"
	"slices"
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
