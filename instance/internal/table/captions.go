package table

import (
	"regexp"
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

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
