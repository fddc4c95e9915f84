package table

import (
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

const (
	cannotHonour    = "%s would change the makespan, and cannot be honoured; -ignore %[1]s solves without it"
	misplacedSetups = `%s is no %s: setups go in square tables, from in rows and to in columns, with a row "start" for initial ones; -ignore %[1]s leaves it out`
)

// jobTable is the table of processing times, turned so that each row is a job.
type jobTable struct {
	grid
	names []string
	// machines are the columns of times.
	machines   []int
	attributes []*attribute
}

// attribute is a column that describes the jobs, and may be what changeovers go by.
type attribute struct {
	heading string
	values  []string
	used    bool
}

func (t *jobTable) machineNames() []string {
	names := make([]string, len(t.machines))
	for machine, j := range t.machines {
		names[machine] = withoutUnit(t.at(0, j))
	}
	return names
}

// addAttribute takes column j of a table whose rows are labelled by job.
func (t *jobTable) addAttribute(g grid, j int) {
	rows, _ := newIndex(g.column(0))
	a := &attribute{heading: g.at(0, j), values: make([]string, len(t.names))}
	for job, name := range t.names {
		if i := rows.find(name); i != 0 {
			a.values[job] = g.at(i, j)
		}
	}
	t.attributes = append(t.attributes, a)
}

func (p *parser) readJobs(main survey, changeovers []survey) (*jobTable, error) {
	var keys labelSet
	if changeovers != nil {
		keys = changeovers[0].columnLabels
	}
	if headings := main.headings(); countTimes(headings) == len(headings) && main.at(0, 0) != "" && !isCorner(main.at(0, 0)) &&
		!countsUp(headings) && keys.likeness(main.columnLabels) < 1 {
		return nil, main.errorf(0, 0, `the table starts with times: it needs a first row such as "job", and the machines' names`)
	}
	g, err := p.orient(withoutStepNumbers(main.grid), keys)
	if err != nil {
		return nil, err
	}
	nameColumn := findNames(g)
	if g, err = p.keepJobs(g, nameColumn, keys); err != nil {
		return nil, err
	}
	t := &jobTable{grid: g}
	t.names = t.column(nameColumn)
	if err := p.readColumns(t, nameColumn); err != nil {
		return nil, err
	}
	p.findNumberedFamilies(t, keys)
	if err := p.options.CheckSize(len(t.names), len(t.machines)); err != nil {
		return nil, t.errorf(0, 0, "%v", err)
	}
	if job := slices.Index(t.names, ""); job >= 0 {
		return nil, t.errorf(job+1, nameColumn, "this job has no name")
	}
	if _, i := newIndex(t.names); i != 0 {
		return nil, t.errorf(i, nameColumn, "the job %s is listed twice; all its times belong in one line of the table", draft.Quote(t.names[i-1]))
	}
	if _, i := newIndex(t.machineNames()); i != 0 {
		return nil, t.errorf(0, t.machines[i-1], "the machine %s is listed twice", draft.Quote(t.machineNames()[i-1]))
	}
	p.doubtOddNames(t, keys)
	return t, p.checkStrays(t, keys)
}
