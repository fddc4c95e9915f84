package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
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
	case "s", "sec", "secs", "second", "seconds", "sek", "sekunden", "secondes", "segundos", "сек", "秒":
		return seconds
	case "min", "mins", "minute", "minutes", "minuten", "minutos", "мин", "分钟", "分":
		return minutes
	case "h", "hr", "hrs", "hour", "hours", "std", "stunden", "heures", "horas", "ч", "час", "часы", "小时":
		return hours
	case "day", "days", "tage", "天":
		return days
	}
	return 0
}

// plurals are the words that name a unit even among others: "Oven second" and
// "Oven day" name ovens.
const plurals = `(?i:seconds|secs?|minutes|minuten|mins?|hours|hrs|stunden)`

var (
	bracketed = regexp.MustCompile(`\s*[(\[（]([^()\[\]（）]+)[)\]）]|\s+((?i:in) \pL+)|_(\pL{3,})$|\s*[,/]\s*(` + plurals + `|[hsч]|мин)\.?$`)
	trailing  = regexp.MustCompile(`[\s:–-]+(` + plurals + `)\.?$`)
	leading   = regexp.MustCompile(`^` + plurals + `\b`)
	clockForm = regexp.MustCompile(`(?i)\s*[(\[]h?h:mm(?::ss)?[)\]]`)
)

// cutUnit returns a heading without the unit that it names, as in "Mill (min)".
func cutUnit(heading string) (string, unit) {
	for _, at := range bracketed.FindAllStringSubmatchIndex(heading, -1) {
		if u := unitOpening(string(bracketed.ExpandString(nil, "$1$2$3$4", heading, at))); u != 0 {
			return heading[:at[0]] + heading[at[1]:], u
		}
	}
	// After a number, as in "Shift of 8 hours", the word is not the table's unit.
	if at := trailing.FindStringSubmatchIndex(heading); at != nil && at[0] > 0 && !isTime(lastWord(heading[:at[0]])) {
		return heading[:at[0]], unitNamed(heading[at[2]:at[3]])
	}
	return clockForm.ReplaceAllString(heading, ""), 0
}

func lastWord(text string) string { return text[strings.LastIndexByte(text, ' ')+1:] }

// unitOpening returns the unit that a remark starts with, as in "hours per batch".
func unitOpening(remark string) unit {
	remark, _, _ = strings.Cut(remark, " per ")
	if end := strings.IndexAny(remark, ",;/"); end >= 0 {
		remark = remark[:end]
	}
	if remark = strings.TrimSpace(remark); strings.EqualFold(remark, "mm:ss") || strings.EqualFold(remark, "m:ss") {
		return seconds
	}
	return cmp.Or(unitNamed(remark), unitNamed(leading.FindString(remark)))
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
