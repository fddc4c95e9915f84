package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

var directionWords = regexp.MustCompile(`\b(?:(from|von|previous|prev|preceding)|(to|nach|next|following)|(rows?|zeilen?)|(columns?|cols?|spalten?))\b`)

// directions returns a letter for each word of the caption that tells the way
// round: f and t for from and to, r and c for rows and columns.
func directions(caption string) string {
	if strings.Contains(caption, "↓") { // alone, → means "to"
		caption = strings.NewReplacer("↓", " row ", "→", " column ").Replace(caption)
	}
	var letters []byte
	for _, groups := range directionWords.FindAllStringSubmatch(draft.Words(caption), -1) {
		letters = append(letters, "ftrc"[slices.IndexFunc(groups[1:], filled)])
	}
	return string(letters)
}

var (
	fromIsRows    = regexp.MustCompile(`^(?:(?:fr|rf)(?:tc|ct)|(?:tc|ct)(?:fr|rf))$`)
	fromIsColumns = regexp.MustCompile(`^(?:(?:fc|cf)(?:tr|rt)|(?:tr|rt)(?:fc|cf))$`)
)

// fromInColumns returns the text which says that the changeovers have from in
// their columns and to in their rows, or "" if they are the usual way round.
func (s survey) fromInColumns() string {
	for _, caption := range slices.Concat(s.captions(), s.notes()) {
		if letters := directions(caption); fromIsRows.MatchString(letters) {
			return ""
		} else if fromIsColumns.MatchString(letters) {
			return caption
		}
	}
	corner := s.at(0, 0)
	opening, _, _ := strings.Cut(draft.Words(corner), " ")
	if isOnly("t", opening) && strings.HasPrefix(directions(corner), "tf") {
		return corner
	}
	if len(s.titles) > 0 {
		if above := s.titles[len(s.titles)-1]; above.first > s.columns[0] && isOnly("f", above.text()) {
			return above.text()
		}
	}
	if isOnly("t", s.side) {
		return s.side
	}
	return ""
}

var labelledEnd = regexp.MustCompile(`(?i)^(?:from|to|von|nach):? +`)

// moveEndsToCorner takes "from" and "to" off labels such as "from A" and "to B",
// if all headings have one.
func (g grid) moveEndsToCorner() {
	rowEnd, columnEnd := labelledEnd.FindString(g.at(len(g.lines)/2, 0)), labelledEnd.FindString(g.at(0, 1))
	if rowEnd == "" || strings.EqualFold(rowEnd, columnEnd) ||
		slices.ContainsFunc(g.headings(), func(heading string) bool { return !labelledEnd.MatchString(heading) }) {
		return
	}
	if g.at(0, 0) == "" {
		g.header.cells[g.columns[0]] = rowEnd + `\ ` + strings.TrimSpace(columnEnd)
	}
	for _, column := range g.columns[1:] {
		g.header.cells[column] = labelledEnd.ReplaceAllString(g.header.cells[column], "")
	}
	for _, r := range g.rows {
		r.cells[r.first] = labelledEnd.ReplaceAllString(r.label(), "")
	}
}

// isOnly reports whether text is a short label for one end of a changeover, such as "To job".
func isOnly(end, text string) bool {
	return directions(text) == end && len(strings.Fields(text)) <= 2
}
