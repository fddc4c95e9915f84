package table

import (
	"regexp"
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// mostTitles is the number of rows above a table that may name it.
const mostTitles = 3

// captions returns what names the table, nearest first: its corner, its titles
// and its sheet.
func (g grid) captions() []string {
	captions := []string{g.at(0, 0)}
	for _, title := range slices.Backward(g.titles[max(0, len(g.titles)-mostTitles):]) {
		captions = append(captions, title.text())
	}
	return append(captions, g.sheet.Name)
}

// notes returns the rows of text among and under the table.
func (g grid) notes() []string {
	var notes []string
	for _, r := range g.strays {
		if !r.hasTime() {
			notes = append(notes, r.text())
		}
	}
	return notes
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

var (
	saysCost = regexp.MustCompile(`\b(?:costs?|prices?|eur|usd|gbp)\b|\b(?:waste|scrap)$|kosten|coût|costes?\b|стоимость|成本`)
	saysTime = regexp.MustCompile(`\b(?:times?|durations?)\b|zeit|temps|tiempo|время|时间`)
)

// holdsCosts reports whether the nearest caption that tells speaks of costs, and
// not of times.
func (g grid) holdsCosts() bool {
	for _, caption := range g.captions() {
		_, u := cutUnit(caption)
		words := draft.Words(caption)
		timed, costed := u != 0 || saysTime.MatchString(words), saysCost.MatchString(words)
		if timed || costed || saysChangeover.MatchString(words) {
			return costed && !timed
		}
	}
	return false
}

// unit returns the unit that a caption names, or else a note under the table.
func (g grid) unit() unit {
	captions := g.captions()
	for _, note := range g.notes() {
		if words := draft.Words(note); saysTime.MatchString(words) || saysChangeover.MatchString(words) {
			captions = append(captions, note)
		}
	}
	for _, caption := range captions {
		if _, u := cutUnit(caption); u != 0 {
			return u
		}
	}
	return 0
}

// columnUnit returns the unit that heading j names, or a row of units under it.
func (g grid) columnUnit(j int) unit {
	if _, u := cutUnit(g.at(0, j)); u != 0 {
		return u
	}
	if g.turned {
		return g.lineUnit(g.lines[j])
	}
	if len(g.strays) > 0 && isUnitRow(g.strays[0]) {
		return cellUnit(g.strays[0].cell(g.columns[j]))
	}
	return 0
}

var saysUnit = regexp.MustCompile(`(?i)^(?:time )?units?$|^(?:uom|einheit|unité|unidad|单位)$`)

// lineUnit returns the unit that a row of the sheet has in a column of units.
func (b *block) lineUnit(r row) unit {
	for column, heading := range b.header.cells {
		if u := cellUnit(r.cell(column)); u != 0 && saysUnit.MatchString(heading) {
			return u
		}
	}
	return 0
}
