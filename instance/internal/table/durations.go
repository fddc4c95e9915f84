package table

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
	"github.com/sdstpar/sdstpar/internal/xlsx/novalue"
)

var (
	clock = regexp.MustCompile(`^(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$`)
	// term is one part of a duration in words, such as "1 hr 5 mins".
	term = regexp.MustCompile(`^(\d[\d.,]*)[\s\x{a0}]*(\pL+\.?)?[\s\x{a0}]*`)
)

func isTime(cell string) bool {
	if _, ok := draft.Whole(cell); ok {
		return true
	}
	if cell == "" || (cell[0]|0x20)-'a' <= 'z'-'a' {
		return false
	}
	return draft.IsNumber(cell) || clock.MatchString(cell) || terms(cell) != nil || novalue.Is(cell)
}

func isDash(cell string) bool       { return cell != "" && strings.Trim(cell, "-\u2013\u2014\u2212") == "" }
func isTimeOrDash(cell string) bool { return isTime(cell) || isDash(cell) }

// amount is a number as it is spelled, and its unit.
type amount struct {
	number string
	unit   unit
}

// terms parts a duration in words, whose units must get finer. It returns nil
// for anything else.
func terms(cell string) []amount {
	var amounts []amount
	for previous := unit(0); cell != ""; {
		parts := term.FindStringSubmatch(cell)
		if parts == nil {
			return nil
		}
		u := unitNamed(parts[2])
		if parts[2] == "m" || (parts[2] == "" && previous == hours && len(parts[1]) <= 2) { // 1h30
			u = minutes
		}
		if u == 0 || (previous != 0 && u >= previous) {
			return nil
		}
		amounts, previous, cell = append(amounts, amount{parts[1], u}), u, cell[len(parts[0]):]
	}
	return amounts
}

// duration reads a number, with the unit that the cell itself gives it.
func duration(cell string, numbers *draft.Numbers) (float64, unit, error) {
	if novalue.IsUncalculated(cell) {
		return 0, 0, novalue.Fault(cell)
	}
	if parts := clock.FindStringSubmatch(cell); parts != nil {
		var hms [3]float64
		for i := range hms {
			hms[i], _ = strconv.ParseFloat(strings.Replace(parts[i+1], ",", ".", 1), 64) // absent seconds are 0
		}
		if hms[2] == 0 {
			return 60*hms[0] + hms[1], minutes, nil
		}
		return 3600*hms[0] + 60*hms[1] + hms[2], seconds, nil
	}
	var amounts []amount
	if cell[len(cell)-1]-'0' > 9 || strings.Contains(cell, "h") {
		amounts = terms(cell)
	}
	if amounts == nil {
		v, err := numbers.Value(cell)
		return v, 0, err
	}
	sum, finest := 0.0, amounts[len(amounts)-1].unit
	for _, a := range amounts {
		v, err := numbers.Value(a.number)
		if err != nil {
			return 0, 0, err
		}
		sum += v * float64(a.unit/finest)
	}
	return sum, finest, nil
}
