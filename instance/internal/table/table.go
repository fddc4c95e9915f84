// Package table parses planners' tables: the sheets of a workbook, or the blocks
// of a CSV file. One table has the processing times, and the others changeovers.
package table

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// The layouts.
const (
	CSV      = "csv"
	Workbook = "xlsx"
	// JobsInRows and JobsInColumns are either of those, with the table of
	// processing times that way round.
	JobsInRows    = "jobs-in-rows"
	JobsInColumns = "jobs-in-columns"
)

// ErrNoTable says that the sheets hold nothing like a table.
var ErrNoTable = errors.New("there is no table of processing times: a row of headings, then rows with a label and times")

// These are twice what the largest shop needs, and bound the work on other files.
const maxTables, maxSide = 2000, 10000

type parser struct {
	options *draft.Options
	// ignored lists what the file holds and the shop does not.
	ignored []string
	// doubted lists the jobs and machines that may be none.
	doubted []string
}

// Parse reads a shop. It may change the sheets' cells.
func Parse(sheets []Sheet, options *draft.Options) (*draft.Shop, error) {
	p := &parser{options: options}
	tables, err := p.findTables(sheets)
	if err != nil {
		return nil, err
	}
	main, changeovers, others, err := sortTables(tables)
	if err != nil {
		return nil, err
	}
	jobs, err := p.readJobs(main, changeovers)
	if err != nil {
		return nil, err
	}
	if err := p.checkValues(jobs, changeovers); err != nil {
		return nil, err
	}
	for _, other := range others {
		if err := p.readOther(other, jobs); err != nil {
			return nil, err
		}
	}
	matrices, err := p.readChangeovers(changeovers, jobs)
	if err != nil {
		return nil, err
	}
	shop, err := p.fill(jobs, matrices, newNumbers(sheets, options.Decimal))
	if err != nil {
		return nil, err
	}
	if shop.Layout = CSV; sheets[0].Name != "" {
		shop.Layout = Workbook
	}
	if p.ignored != nil {
		options.Noticef("ignored: %s", draft.List(p.ignored, 12))
	}
	return shop, nil
}

func (p *parser) ignore(what string) {
	if len(p.ignored) < 100 && !slices.Contains(p.ignored, what) {
		p.ignored = append(p.ignored, what)
	}
}

func (p *parser) findTables(sheets []Sheet) ([]survey, error) {
	var tables []survey
	for i := range sheets {
		sheet := &sheets[i]
		if sheet.Name != "" && p.options.Ignores(sheet.Name) {
			continue
		}
		found, err := p.tablesOn(sheet, maxTables-len(tables))
		if err != nil && len(sheets) > 1 {
			err = fmt.Errorf("%w; -ignore %s leaves the sheet out", err, draft.Quote(sheet.Name))
		}
		if err != nil {
			return nil, err
		}
		tables = append(tables, found...)
	}
	if tables == nil {
		return nil, ErrNoTable
	}
	return tables, nil
}

func (p *parser) tablesOn(sheet *Sheet, room int) ([]survey, error) {
	var tables []survey
	bands := sheet.bands()
	for _, band := range bands {
		blocks, err := findBlocks(sheet, band)
		if err == nil {
			err = p.checkLabels(sheet, band, blocks)
		}
		if err != nil {
			return nil, err
		}
		for _, b := range blocks {
			switch {
			case len(tables) == room:
				return nil, sheet.errorf(b.header.number, -1, "there are more than %d tables", maxTables)
			case max(len(b.rows), len(b.header.cells)) > maxSide:
				return nil, sheet.errorf(b.header.number, -1, "this table is too large: the limit is %d rows or columns", maxSide)
			}
			if err := p.checkLooseRows(b); err != nil {
				return nil, err
			}
			g := newGrid(b)
			if len(g.columns) < 2 || p.options.Ignores(g.name()) {
				continue
			}
			if t := newSurvey(g); t.square && t.holdsCosts() {
				p.ignore("the costs at " + t.place())
			} else {
				tables = append(tables, t)
			}
		}
	}
	if tables == nil && bands[0] != nil && sheet.Name != "" {
		p.ignore("the sheet " + draft.Quote(sheet.Name))
	}
	return tables, nil
}

// checkLooseRows refuses what may be a table that was not recognised as one.
func (p *parser) checkLooseRows(b *block) error {
	loose := slices.DeleteFunc(slices.Concat(b.titles, b.strays), func(r row) bool {
		return countTimes(r.cells[r.first+1:]) < 2 || p.options.Ignores(r.label())
	})
	if len(loose) < 2 {
		return nil
	}
	return b.sheet.errorf(loose[0].number, -1, "these rows of numbers belong to no table: give them a row of headings "+
		`that starts with "job" or "from", or -ignore %s`, draft.Quote(loose[0].label()))
}

// readOther deals with a table of neither kind. It may give the jobs' families,
// or hold what must not be passed over.
func (p *parser) readOther(t survey, jobs *jobTable) error {
	names, machines := newLabelSet(jobs.names), newLabelSet(jobs.machineNames())
	listsReleases := t.rowLabels.shared(names) > t.columnLabels.shared(names) && slices.ContainsFunc(t.headings(), isRelease)
	for _, caption := range t.captions() {
		if draft.RoleOf(caption) == draft.Binding && (!listsReleases || !isRelease(caption)) {
			return t.errorf(0, 0, cannotHonour, draft.Quote(caption))
		}
	}
	g := t.grid
	switch byRow, byColumn := t.rowLabels.shared(names), t.columnLabels.shared(names); {
	case byColumn > byRow:
		g = g.turn()
	case byRow == 0 && t.columnLabels.shared(machines)+t.rowLabels.shared(machines) == 0 && t.leaning() == 0:
		for j, heading := range t.headings() {
			if values := newLabelSet(t.column(j + 1)); len(values) > 0 && values.shared(names) == len(values) && countTimes(t.column(j+1)) == 0 {
				return t.errorf(0, j+1, "this table lists orders by %s, but the jobs are those of the processing times at %s: "+
					"give each order its own times there, or -ignore %s to make each once", draft.Quote(heading), jobs.place(), draft.Quote(t.name()))
			}
		}
		p.ignore("the table at " + t.place())
		return nil
	}
	onlyRemarks := slices.ContainsFunc(t.captions()[1:], func(caption string) bool { return draft.RoleOf(caption) == draft.Remark })
	for j, heading := range g.headings() {
		attribute, err := p.isAttributeColumn(g, j+1)
		switch {
		case err != nil:
			return err
		case !attribute && !onlyRemarks:
			return t.errorf(0, 0, "this table is not one of changeovers, whose rows and columns have the same labels, and the processing "+
				"times are at %s; -ignore %s leaves it out", jobs.place(), draft.Quote(t.name()))
		case !p.options.Ignores(heading):
			p.addAttribute(jobs, g, j+1)
		}
	}
	return nil
}
