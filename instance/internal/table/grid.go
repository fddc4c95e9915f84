package table

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// grid is a block as a rectangle, which can be turned. Row 0 has the headings.
type grid struct {
	*block
	lines   []row
	columns []int
	turned  bool
}

// newGrid leaves out blank columns, and the notes beside the table.
func newGrid(b *block) grid {
	g := grid{block: b, lines: append([]row{b.header}, b.rows...)}
	left, right := b.header.first, 0
	for _, r := range g.lines {
		left, right = min(left, r.first), max(right, len(r.cells))
	}
	beside, hasTimes := false, false
	for column := left; column < right; column++ {
		cells, times := 0, 0
		for _, r := range b.rows {
			if cell := r.cell(column); cell != "" {
				if cells++; isTimeOrDash(cell) {
					times++
				}
			}
			if times > 0 && !beside { // the exact count matters only after a blank column
				break
			}
		}
		heading := b.header.cell(column)
		switch {
		case cells == 0 && heading == "":
			beside = hasTimes
		case beside && (heading == "" || (2*times <= len(b.rows) && draft.RoleOf(heading) == draft.NoRole)):
			return g
		default:
			g.columns, beside = append(g.columns, column), false
			hasTimes = hasTimes || (times > 0 && len(g.columns) > 1)
		}
	}
	return g
}

func (g grid) turn() grid {
	g.turned = !g.turned
	return g
}

func (g grid) size() (rows, columns int) {
	if g.turned {
		return len(g.columns), len(g.lines)
	}
	return len(g.lines), len(g.columns)
}

func (g grid) at(i, j int) string {
	if g.turned {
		i, j = j, i
	}
	return g.lines[i].cell(g.columns[j])
}

// column returns the cells under heading j.
func (g grid) column(j int) []string {
	rows, _ := g.size()
	cells := make([]string, rows-1)
	for i := range cells {
		cells[i] = g.at(i+1, j)
	}
	return cells
}

// cellsOf returns row i, in buffer unless the sheet has it in one piece.
func (g grid) cellsOf(i int, buffer []string) []string {
	if first, last := g.columns[0], g.columns[len(g.columns)-1]; !g.turned && last-first < len(g.columns) && last < len(g.lines[i].cells) {
		return g.lines[i].cells[first : last+1]
	}
	for j := range buffer {
		buffer[j] = g.at(i, j)
	}
	return buffer
}

// headings returns row 0 without its corner.
func (g grid) headings() []string { return g.turn().column(0) }

// keepRows returns the grid with the headings and the rows for which keep is true.
func (g grid) keepRows(keep func(i int) bool) grid {
	if g.turned {
		g.columns = keepIndexes(g.columns, keep)
	} else {
		g.lines = keepIndexes(g.lines, keep)
	}
	return g
}

func keepIndexes[T any](items []T, keep func(i int) bool) []T {
	var kept []T
	for i, item := range items {
		if i == 0 || keep(i) {
			kept = append(kept, item)
		}
	}
	return kept
}

func (g grid) errorf(i, j int, format string, args ...any) error {
	if g.turned {
		i, j = j, i
	}
	return g.sheet.errorf(g.lines[i].number, g.columns[j], format, args...)
}

func (g grid) place() string { return g.sheet.place(g.header.number, -1) }

// captions returns what names the table, nearest first: its corner, its titles
// and its sheet.
func (g grid) captions() []string {
	const mostTitles = 3
	captions := []string{g.at(0, 0)}
	for _, title := range slices.Backward(g.titles[max(0, len(g.titles)-mostTitles):]) {
		captions = append(captions, title.text())
	}
	return append(captions, g.sheet.Name)
}

// name returns what -ignore takes to leave out the table.
func (g grid) name() string {
	for _, caption := range g.captions()[1:] {
		if caption != "" {
			return caption
		}
	}
	return g.header.label()
}

var (
	saysChangeover = regexp.MustCompile(`set ?up|change ?over|rüst|umstell|changement|cambio|переналад|换模|换型|切换|准备|段取`)
	saysProcessing = regexp.MustCompile(`process|run ?time|cycle time|bearbeitung|traitement|proceso|обработ|加工`)
)

// leaning is 1 if the nearest caption that tells speaks of processing, -1 if of
// changeovers, and otherwise 0.
func (g grid) leaning() int {
	for _, caption := range g.captions() {
		words := draft.Words(caption)
		switch changeover, processing := saysChangeover.MatchString(words), saysProcessing.MatchString(words); {
		case draft.RoleOf(caption) == draft.From || (changeover && !processing):
			return -1
		case processing && !changeover:
			return 1
		}
	}
	return 0
}

// unit returns the unit that a caption names.
func (g grid) unit() unit {
	for _, caption := range g.captions() {
		if _, u := cutUnit(caption); u != 0 {
			return u
		}
	}
	return 0
}

// columnUnit returns the unit that heading j, or a row of units under it, names.
func (g grid) columnUnit(j int) unit {
	if _, u := cutUnit(g.at(0, j)); u != 0 {
		return u
	}
	if !g.turned && len(g.strays) > 0 && isUnitRow(g.strays[0]) {
		return cellUnit(g.strays[0].cell(g.columns[j]))
	}
	return 0
}

// isSumOf reports whether column j adds up the given columns in every row.
func (g grid) isSumOf(j int, parts []int) bool {
	value := func(i, j int) float64 {
		v, _ := strconv.ParseFloat(strings.Replace(g.at(i, j), ",", ".", 1), 64) // text counts as 0
		return v
	}
	rows, _ := g.size()
	for i := 1; i < rows; i++ {
		sum := 0.0
		for _, part := range parts {
			sum += value(i, part)
		}
		if sum <= 0 || math.Abs(sum-value(i, j)) > 1e-9*sum {
			return false
		}
	}
	return true
}

// labelSet holds labels as [draft.Fold] gives them.
type labelSet map[string]bool

func newLabelSet(labels []string) labelSet {
	set := labelSet{}
	for _, label := range labels {
		if label != "" {
			set[draft.Fold(label)] = true
		}
	}
	return set
}

func (s labelSet) shared(other labelSet) int {
	count := 0
	for label := range s {
		if other[label] {
			count++
		}
	}
	return count
}

// likeness is 1 for equal sets and 0 for disjoint ones.
func (s labelSet) likeness(other labelSet) float64 {
	shared := s.shared(other)
	return float64(shared) / float64(max(1, len(s)+len(other)-shared))
}

// index finds labels as typed, or else but for case and spacing.
type index struct{ exact, folded map[string]int }

// newIndex numbers the labels from 1. It also returns the number of the first
// that is repeated, or 0.
func newIndex(labels []string) (index, int) {
	x, repeated := index{map[string]int{}, map[string]int{}}, 0
	for i, label := range labels {
		if label == "" {
			continue
		}
		if x.exact[label] != 0 && repeated == 0 {
			repeated = i + 1
		}
		x.exact[label] = i + 1
		folded := draft.Fold(label)
		if _, taken := x.folded[folded]; taken {
			x.folded[folded] = 0 // it could be either
		} else {
			x.folded[folded] = i + 1
		}
	}
	return x, repeated
}

// find returns the label's number, or 0.
func (x index) find(label string) int {
	if number := x.exact[label]; number != 0 {
		return number
	}
	return x.folded[draft.Fold(label)]
}
