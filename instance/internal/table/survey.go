package table

import (
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// survey is a table with the labels by which its part is decided.
type survey struct {
	grid
	rowLabels, columnLabels labelSet
	// square is set if rows and columns have the same labels, as changeovers do.
	square bool
	// side is a word such as "From" in a column of its own, left of the labels.
	side string
}

func newSurvey(g grid) survey {
	g.moveEndsToCorner()
	headings := g.headings()
	s := survey{grid: g, rowLabels: newLabelSet(g.column(0)), columnLabels: newLabelSet(headings)}
	if side := slices.Max(g.column(0)); len(g.columns) > 2 && len(s.rowLabels) == 1 && draft.RoleOf(g.at(0, 1)) != draft.Family &&
		(draft.RoleOf(side) == draft.From || (isOnly("t", side) && len(g.lines) > 2)) {
		s.side, s.columns, s.rowLabels, s.columnLabels = side, g.columns[1:], newLabelSet(g.column(1)), newLabelSet(headings[1:])
	}
	shared := s.rowLabels.shared(s.columnLabels)
	if slices.ContainsFunc(headings, isTime) { // jobs and machines may both be numbered
		s.square = shared >= max(countTimes(headings), countTimes(s.column(0)))
	} else {
		s.square = 2*shared > min(len(s.rowLabels), len(s.columnLabels))
	}
	return s
}

func countTimes(cells []string) int {
	count := 0
	for _, cell := range cells {
		if isTime(cell) {
			count++
		}
	}
	return count
}

// sortTables picks the table of processing times, and parts the rest.
func sortTables(tables []survey) (main survey, changeovers, others []survey, err error) {
	best := 0
	scores := make([]float64, len(tables))
	for i, t := range tables {
		if scores[i] = t.processingScore(tables); scores[i] > scores[best] {
			best = i
		}
	}
	main = tables[best]
	named := !slices.ContainsFunc(main.headings(), isTime)
	if main.square && (main.leaning() < 0 || (main.leaning() == 0 && named && !isCorner(main.at(0, 0)))) {
		return main, nil, nil, main.errorf(0, 0, "this is a table of changeovers, and there is none of processing times")
	}
	for i, t := range tables {
		switch {
		case i == best:
		case t.square || (t.leaning() < 0 && len(t.columns) > 2):
			changeovers = append(changeovers, t)
		default:
			others = append(others, t)
		}
	}
	return main, changeovers, others, nil
}

// processingScore weighs the signs that t has the processing times. Size breaks ties.
func (t survey) processingScore(tables []survey) float64 {
	score := 3*float64(t.leaning()) + 1 - 1/float64(len(t.lines)*len(t.columns))
	if t.square {
		score = 3 * float64(t.leaning()) // among these, the first
	} else {
		score += 5
	}
	if draft.RoleOf(t.at(0, 0)) == draft.From {
		score -= 8
	}
	if !slices.ContainsFunc(t.headings(), func(heading string) bool { return heading != "" && !isAttribute(draft.RoleOf(heading)) }) {
		score -= 8
	}
	if slices.ContainsFunc(tables, func(other survey) bool {
		return other.square && other.block != t.block && other.columnLabels.shared(t.rowLabels)+other.columnLabels.shared(t.columnLabels) > 0
	}) {
		score += 2
	}
	// Any list may be headed "Name".
	if slices.ContainsFunc(t.captions(), func(caption string) bool { return isCorner(caption) && draft.Words(caption) != "name" }) && !t.square {
		score++
	}
	return score
}
