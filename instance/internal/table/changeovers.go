package table

import (
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
	"github.com/sdstpar/sdstpar/internal/xlsx/novalue"
)

// matrix is a table of changeovers, from in rows and to in columns, matched to
// the jobs and machines.
type matrix struct {
	grid
	// row and column are each job's, and start is the row of the initial setups or 0.
	row, column []int
	start       int
	machines    []int
}

func (p *parser) readChangeovers(tables []survey, jobs *jobTable) ([]*matrix, error) {
	var matrices []*matrix
	for _, t := range tables {
		m, err := p.match(t, jobs)
		if err != nil {
			return nil, err
		}
		matrices = append(matrices, m)
	}
	return matrices, p.assignMachines(matrices, jobs)
}

func (p *parser) match(t survey, jobs *jobTable) (*matrix, error) {
	g := t.grid
	if text := t.fromInColumns(); text != "" {
		p.options.Noticef("the changeovers at %s are headed %s, so their columns were read as from and their rows as to", g.place(), draft.Quote(text))
		g = g.turn()
	}
	if !t.square && slices.ContainsFunc(t.captions(), func(caption string) bool { return draft.RoleOf(caption) == draft.Start }) {
		return nil, g.errorf(0, 0, misplacedSetups, draft.Quote(g.name()), "table of changeovers")
	}
	if draft.Words(g.at(0, 1)) == "to" {
		return nil, g.errorf(0, 1, "changeovers must be a square table, from in rows and to in columns, not a list of pairs")
	}
	rows, i := newIndex(g.column(0))
	if i != 0 {
		return nil, g.errorf(i, 0, "the changeovers from %s are listed twice", draft.Quote(g.at(i, 0)))
	}
	columns, j := newIndex(g.headings())
	if j != 0 {
		return nil, g.errorf(0, j, "the changeovers to %s are listed twice", draft.Quote(g.at(0, j)))
	}
	keys, kind, err := jobs.keysOf(g, columns)
	if err != nil {
		return nil, err
	}
	m := &matrix{grid: g}
	for job, key := range keys {
		m.row, m.column = append(m.row, rows.find(key)), append(m.column, columns.find(key))
		switch {
		case key == "":
			return nil, jobs.errorf(job+1, 0, "the job %s has no %s, which the changeovers go by", draft.Quote(jobs.names[job]), kind)
		case m.column[job] == 0:
			return nil, g.errorf(0, 0, "there are no changeovers to the %s %s", kind, draft.Quote(key))
		case m.row[job] == 0:
			return nil, g.errorf(0, 0, "there are no changeovers from the %s %s", kind, draft.Quote(key))
		}
	}
	if kind != "job" { // one family, one spelling
		for job, j := range m.column {
			keys[job] = g.at(0, j)
		}
	}
	if err := p.otherRows(m, columns, kind); err != nil {
		return nil, err
	}
	return m, p.otherColumns(m, rows)
}

// keysOf returns what the table's labels stand for, job by job: the names, or
// the attribute that fits best.
func (t *jobTable) keysOf(g grid, columns index) (keys []string, kind string, err error) {
	found := func(values []string) int {
		return len(slices.DeleteFunc(slices.Clone(values), func(value string) bool { return columns.find(value) == 0 }))
	}
	var best *attribute
	for _, a := range t.attributes {
		if best == nil || found(a.values) > found(best.values) || (found(a.values) == found(best.values) && draft.RoleOf(a.heading) == draft.Family) {
			best = a
		}
	}
	byName, words := found(t.names), strings.Fields(draft.Words(strings.Join(g.captions(), " ")))
	says := func(role draft.Role) bool {
		return slices.ContainsFunc(words, func(word string) bool { return draft.RoleOf(word) == role })
	}
	switch {
	case best == nil || found(best.values) < byName:
		return t.names, "job", nil
	case found(best.values) > byName:
	case draft.RoleOf(best.heading) != draft.Family || slices.Equal(best.values, t.names) || (says(draft.Job) && !says(draft.Family)):
		return t.names, "job", nil
	case byName == len(t.names) && !says(draft.Family):
		return nil, "", g.errorf(0, 0, `these labels may be jobs or families: write "family" in this corner, or give -ignore %s`, draft.Quote(best.heading))
	}
	best.used = true
	return best.values, "family", nil
}

// otherRows finds the row of the initial setups, among those that no job uses.
func (p *parser) otherRows(m *matrix, columns index, kind string) error {
	for i, label := range m.grid.column(0) {
		if i++; slices.Contains(m.row, i) || p.options.Ignores(label) {
			continue
		}
		switch role := draft.RoleOf(label); {
		case role == draft.Start && m.start == 0:
			m.start = i
		case role == draft.Total || role == draft.Remark || role == draft.End || label == "":
		case columns.find(label) == 0:
			return m.errorf(i, 0, `%s has a row and no column; initial setups go in one row named "start", and -ignore %[1]s leaves it out`, draft.Quote(label))
		case !slices.ContainsFunc(m.grid.column(columns.find(label)), takesTime) && slices.ContainsFunc(m.turn().column(i), takesTime) && m.start == 0:
			p.ignore("the changeovers from " + draft.Quote(label) + ` (if they are the initial setups, name the row "start")`)
		case kind == "job":
			p.ignore("the changeovers of " + draft.Quote(label) + ", which has no processing times")
		}
	}
	return nil
}

func takesTime(cell string) bool {
	return novalue.Is(cell) || (isTime(cell) && strings.ContainsAny(cell, "123456789"))
}

// otherColumns refuses setups after the last job.
func (p *parser) otherColumns(m *matrix, rows index) error {
	for j, label := range m.headings() {
		if j++; slices.Contains(m.column, j) || p.options.Ignores(label) {
			continue
		}
		switch role := draft.RoleOf(label); {
		case !slices.ContainsFunc(m.grid.column(j), takesTime) || role == draft.Total:
		case role == draft.Start || role == draft.End:
			return m.errorf(0, j, "a changeover after the last job, as in "+cannotHonour, draft.Quote(label))
		case rows.find(label) == 0:
			p.ignore("the column " + draft.Quote(label) + " of the changeovers at " + m.place())
		}
	}
	return nil
}
