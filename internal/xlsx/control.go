package xlsx

import (
	"slices"
	"strings"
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
func restoreControls(cells []string) {
	for i, cell := range cells {
		cells[i] = strings.Map(fromPicture, cell)
	}
}
