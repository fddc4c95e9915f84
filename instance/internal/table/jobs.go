package table

import (
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

const (
	cannotHonour    = "%s would change the makespan, and cannot be honoured in this form; -ignore %[1]s solves without it"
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
	// noticed is set once a notice has said whether it was read as a rule.
	noticed bool
	// from, column and rows say where each job's value stands; a row of 0 is the heading's.
	from   grid
	column int
	rows   []int
	// stranger is a row of another table whose value belongs to no job, or to one twice.
	stranger int
}

func newAttribute(g grid, j int, rows []int) *attribute {
	a := &attribute{heading: g.at(0, j), values: make([]string, len(rows)), from: g, column: j, rows: rows}
	for job, i := range rows {
		if i != 0 {
			a.values[job] = g.at(i, j)
		}
	}
	return a
}

// addOwnAttribute takes column j of the table itself.
func (t *jobTable) addOwnAttribute(j int) {
	rows := make([]int, len(t.names))
	for job := range rows {
		rows[job] = job + 1
	}
	t.attributes = append(t.attributes, newAttribute(t.grid, j, rows))
}

func (t *jobTable) machineNames() []string {
	names := make([]string, len(t.machines))
	for machine, j := range t.machines {
		names[machine] = withoutUnit(t.at(0, j))
	}
	return names
}

// addAttribute takes column j of a table whose rows are labelled by job.
func (p *parser) addAttribute(t *jobTable, g grid, j int) {
	labels, _ := newIndex(g.column(0))
	rows, taken := make([]int, len(t.names)), map[int]bool{}
	for job, name := range t.names {
		rows[job] = labels.find(name)
		taken[rows[job]] = true
	}
	a := newAttribute(g, j, rows)
	for i, label := range g.column(0) {
		if cell := g.at(i+1, j); a.stranger == 0 && !taken[i+1] && cell != "" && !isDash(cell) &&
			!p.options.Ignores(label) && draft.RoleOf(label) != draft.Total {
			a.stranger = i + 1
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
