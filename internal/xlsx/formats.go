package xlsx

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// kind is what a number format makes of a number.
type kind int

const (
	plain kind = iota
	duration
	date
	// dayAndTime is a date, or a duration if the number is too small for one.
	dayAndTime
	percentage
)

// format is what a number format says of a number's meaning.
type format struct {
	kind kind
	// unit is shown beside a plain number, as in 0 "min".
	unit string
}

// maxFormatLength, in bytes, allows for Excel's 255 characters.
const maxFormatLength = 1 << 10

var (
	// literal matches the parts of a number format that are not placeholders.
	literal = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general|am/pm`)
	padding = regexp.MustCompile(`[_*].|\[\$-[^\]]*\]`)
	// shownUnit matches a word after the digits, or a currency anywhere.
	shownUnit = regexp.MustCompile(`(?:[0#]|General)[\\ ]*(?:" *(\pL[^"]*)"|((?:\\\pL)+))|\[\$([^\]-]+)|(\p{Sc})`)
)

// readFormats returns the format of each style that a cell may have.
func readFormats(a archive, part string) ([]format, error) {
	var ids []int
	custom := map[int]format{}
	id := func(s *scanner) int {
		id, err := strconv.Atoi(cmp.Or(s.attribute("numFmtId"), "0"))
		if err != nil {
			s.failf("%.20q is no number of a format", s.attribute("numFmtId"))
		}
		return id
	}
	err := a.scan(part, "styleSheet", func(s *scanner) {
		list := s.name()
		for name := range s.children() {
			switch {
			case list == "numFmts" && name == "numFmt" && s.hasRoom(len(custom)):
				if code := s.attribute("formatCode"); len(code) <= maxFormatLength {
					custom[id(s)] = customFormat(code)
				} else {
					s.failf("a number format is too long")
				}
			case list == "cellXfs" && name == "xf" && s.hasRoom(len(ids)):
				ids = append(ids, id(s))
			case list == "cellXfs" && name == "AlternateContent": // one style, in a program's own form and in the standard's
				for form := range s.children() {
					for name := range s.children() {
						if form == "Fallback" && name == "xf" && s.hasRoom(len(ids)) {
							ids = append(ids, id(s))
						}
					}
				}
			}
		}
	})
	var formats []format
	for _, id := range ids {
		f, isCustom := custom[id]
		if !isCustom {
			f = builtInFormat(id)
		}
		formats = append(formats, f)
	}
	return formats, err
}

func builtInFormat(id int) format {
	switch {
	case (id >= 5 && id <= 8) || id == 42 || id == 44: // in the user's currency
		return format{unit: "¤"}
	case id == 9 || id == 10:
		return format{kind: percentage}
	case (id >= 18 && id <= 21) || (id >= 32 && id <= 35) || (id >= 45 && id <= 47):
		return format{kind: duration}
	case (id >= 14 && id <= 36) || (id >= 50 && id <= 58):
		return format{kind: date}
	}
	return format{}
}

func customFormat(code string) format {
	switch placeholders := literal.ReplaceAllString(strings.ToLower(code), ""); {
	case strings.Contains(placeholders, "d") && strings.Contains(placeholders, "h"):
		return format{kind: dayAndTime}
	case strings.ContainsAny(placeholders, "dy") || strings.Contains(placeholders, "mmm"):
		return format{kind: date}
	case strings.ContainsAny(placeholders, "hms"):
		return format{kind: duration}
	case strings.Contains(placeholders, "%"):
		return format{kind: percentage}
	}
	positive, _, _ := strings.Cut(padding.ReplaceAllString(code, ""), ";")
	if parts := shownUnit.FindStringSubmatch(positive); parts != nil {
		return format{unit: strings.TrimSpace(strings.ReplaceAll(strings.Join(parts[1:], ""), `\`, ""))}
	}
	return format{}
}

// threeDecimals matches the numbers that could also be text with a mark of thousands.
var threeDecimals = regexp.MustCompile(`^[1-9]\d{0,2}\.\d{3}$`)

// spell returns a stored number so that its text says what it means.
func (f format) spell(stored string) string {
	if f == (format{}) && !strings.Contains(stored, ".") {
		return stored
	}
	v, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil:
		return stored
	case v >= 0 && ((f.kind == duration && v < 1e7) || (f.kind == dayAndTime && v < 366)):
		ms := int64(math.Round(v * 24 * 3600 * 1000))
		return strings.TrimSuffix(fmt.Sprintf("%d:%02d:%02d.%03d", ms/3600000, ms/60000%60, ms/1000%60, ms%1000), ".000")
	case f.kind == date || f.kind == dayAndTime:
		if day, err := excelize.ExcelDateToTime(v, false); err == nil {
			return day.Format(time.DateOnly)
		}
	case f.kind == percentage:
		return fmt.Sprintf("%.12g%%", 100*v)
	case threeDecimals.MatchString(stored):
		stored += "0"
	}
	return strings.TrimSpace(stored + " " + f.unit)
}
