package table

import (
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
	"github.com/sdstpar/sdstpar/internal/xlsx/novalue"
)

// A cell without a value, such as #N/A, counts as a time while the tables are
// found, so that its row stays a job and its column a machine. It is refused when
// its time is read. This file refuses it where text belongs.

// checkLabels refuses an uncalculated formula that starts a row or heads a
// column. It may stand for anything, up to a whole table.
func (p *parser) checkLabels(sheet *Sheet, band []row, blocks []*block) error {
	ignored := map[int]bool{}
	for _, b := range blocks {
		g := newGrid(b)
		if p.options.Ignores(g.name()) {
			for _, r := range slices.Concat(g.lines, b.titles, b.strays) {
				ignored[r.number] = true
			}
			continue
		}
		for j := range g.columns {
			if novalue.IsUncalculated(g.at(0, j)) {
				return g.errorf(0, j, "%v", novalue.Fault(g.at(0, j)))
			}
		}
	}
	for _, r := range band {
		if novalue.IsUncalculated(r.label()) && !ignored[r.number] {
			return sheet.errorf(r.number, r.first, "%v", novalue.Fault(r.label()))
		}
	}
	return nil
}

// checkValues refuses a name, family or unit that has no value.
func (p *parser) checkValues(jobs *jobTable, changeovers []survey) error {
	rows, columns := jobs.size()
	names := findNames(jobs.grid)
	for j := range columns {
		heading, depth := jobs.at(0, j), 1
		if (j == names || draft.RoleOf(heading) == draft.Family || saysUnit.MatchString(heading)) && !p.options.Ignores(heading) {
			depth = rows
		}
		if err := p.checkColumn(jobs.grid, j, depth); err != nil {
			return err
		}
	}
	err := jobs.checkTitles(func(label string) bool { return saysUnit.MatchString(strings.TrimRight(label, ": ")) })
	for _, t := range changeovers {
		for _, g := range []grid{t.grid, t.turn()} {
			if rows, _ := g.size(); err == nil {
				err = p.checkColumn(g, 0, rows)
			}
		}
		if err == nil { // a title may name the machine
			err = t.checkTitles(func(label string) bool {
				role := draft.RoleOf(label)
				return role != draft.Total && role != draft.Remark
			})
		}
	}
	return err
}

func (p *parser) checkColumn(g grid, j, depth int) error {
	for i := range depth {
		if err := novalue.Fault(g.at(i, j)); err != nil && !p.options.Ignores(g.at(i, j)) {
			return g.errorf(i, j, "%v", err)
		}
	}
	return nil
}

func (g grid) checkTitles(matters func(label string) bool) error {
	for _, title := range g.titles[max(0, len(g.titles)-mostTitles):] {
		if j := slices.IndexFunc(title.cells, novalue.Is); j >= 0 && matters(title.label()) {
			return g.sheet.errorf(title.number, j, "%v", novalue.Fault(title.cells[j]))
		}
	}
	return nil
}
