package xlsx

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
)

// XML cannot hold most control characters, so in a workbook each stands as its
// symbol from Unicode's block Control Pictures, such as ␛ for escape.
const firstPicture = '␀'

func needsPicture(r rune) bool { return r >= 0 && r < ' ' && r != '\t' && r != '\n' && r != '\r' }

func toPicture(r rune) rune {
	if needsPicture(r) {
		return firstPicture + r
	}
	return r
}

func fromPicture(r rune) rune {
	if needsPicture(r - firstPicture) {
		return r - firstPicture
	}
	return r
}

// withPictures returns a row that XML can hold, and leaves the given one as it is.
func withPictures(cells []any) []any {
	for i, cell := range cells {
		if text, ok := cell.(string); ok && strings.ContainsFunc(text, needsPicture) {
			cells = slices.Clone(cells)
			cells[i] = strings.Map(toPicture, text)
		}
	}
	return cells
}

// restoreControls undoes withPictures.
func restoreControls(text string) string { return strings.Map(fromPicture, text) }

// escapes match what the standard writes for a character that XML cannot hold.
var escapes = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	var units []uint16
	for at := escapes.FindStringIndex(text); at != nil; at = escapes.FindStringIndex(text) {
		unit, _ := strconv.ParseUint(text[at[0]+2:at[1]-1], 16, 16)
		units, text = append(append(units, utf16.Encode([]rune(text[:at[0]]))...), uint16(unit)), text[at[1]:]
	}
	return string(utf16.Decode(units)) + text
}
