package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

const cannotHonour = "%s would change the makespan, and cannot be honoured; -ignore %[1]s solves without it"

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
	g, err := p.orient(main.grid, keys)
	if err != nil {
		return nil, err
	}
	nameColumn := findNames(g)
	t := &jobTable{grid: p.dropTotals(g, nameColumn, keys)}
	t.names = t.column(nameColumn)
	if err := p.readColumns(t, nameColumn); err != nil {
		return nil, err
	}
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
	return t, p.checkStrays(t, keys)
}

var (
	numberedJob     = regexp.MustCompile(`^(j|job|order|product|part|item|auftrag|工件) ?\d+$`)
	numberedMachine = regexp.MustCompile(`^(m|mc|machine|stage|station|maschine|机器) ?\d+$`)
)

// orient turns the table so that each row is a job. Each sign gives a number that
// is larger the more it speaks for that; the first to tell the two ways apart decides.
func (p *parser) orient(g grid, keys labelSet) (grid, error) {
	signs := []func(g grid) float64{
		func(g grid) float64 {
			return score(p.options.Format == map[bool]string{false: JobsInRows, true: JobsInColumns}[g.turned])
		},
		func(g grid) float64 {
			return score(slices.ContainsFunc(g.headings(), func(heading string) bool { return draft.RoleOf(heading) == draft.Family }))
		},
		func(g grid) float64 {
			best := 0.0
			for j := range len(g.headings()) + 1 {
				if cells := g.column(j); j == 0 || countTimes(cells) == 0 {
					best = max(best, keys.likeness(newLabelSet(cells)))
				}
			}
			return best
		},
		func(g grid) float64 {
			return score(numberedJob.MatchString(draft.Words(g.at(1, 0)))) + score(numberedMachine.MatchString(draft.Words(g.at(0, 1))))
		},
		func(g grid) float64 {
			first, _, _ := strings.Cut(strings.ReplaceAll(g.at(0, 0), "/", `\`), `\`)
			return score(draft.RoleOf(first) == map[bool]draft.Role{false: draft.Job, true: draft.Machine}[g.turned])
		},
		func(g grid) float64 {
			return score(slices.ContainsFunc(g.headings(), func(heading string) bool {
				role := draft.RoleOf(heading)
				return role == draft.Job || role == draft.Remark || role == draft.Binding || role == draft.Quantity
			}))
		},
	}
	for _, sign := range signs {
		if straight, turned := sign(g), sign(g.turn()); straight > turned {
			return g, nil
		} else if turned > straight {
			return g.turn(), nil
		}
	}
	return g, g.errorf(0, 0, "%s may be a job or a machine: give -format %s or -format %s", draft.Quote(g.at(1, 0)), JobsInRows, JobsInColumns)
}

func score(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// findNames returns the column of the jobs' names: the first that is headed as
// such and tells the jobs apart, or else the first that is no attribute.
func findNames(g grid) int {
	_, columns := g.size()
	first := draft.RoleOf(g.at(0, 0))
	if g.turned && first != draft.Family {
		return 0
	}
	for j := range columns {
		if _, repeated := newIndex(g.column(j)); draft.RoleOf(g.at(0, j)) == draft.Job && repeated == 0 {
			return j
		} else if j > 0 && countTimes(g.column(j)) > 0 && draft.RoleOf(g.at(0, j)) == draft.NoRole {
			break
		}
	}
	if first == draft.Family && countTimes(g.column(1)) == 0 {
		return 1
	}
	return 0
}

// dropTotals leaves out the rows that are not jobs.
func (p *parser) dropTotals(g grid, nameColumn int, keys labelSet) grid {
	rows, _ := g.size()
	above := make([]int, 0, rows)
	for i := 1; i < rows-1; i++ {
		above = append(above, i)
	}
	times := g.turn().keepRows(func(j int) bool {
		return j != nameColumn && isTime(g.at(1, j)) && g.at(0, j) != "" && draft.RoleOf(g.at(0, j)) == draft.NoRole
	})
	return g.keepRows(func(i int) bool {
		name := g.at(i, nameColumn)
		if name == "" {
			name = g.at(i, 0)
		}
		switch {
		case name != "" && p.options.Ignores(name):
			return false
		case name != "" && keys[draft.Fold(name)] && (draft.RoleOf(name) != draft.Total || i < rows-1 || !times.isSumOf(i, above)):
			return true
		case draft.RoleOf(name) == draft.Total, i == rows-1 && couldBeTotal(name, times, above) && times.isSumOf(i, above):
			p.ignoreTotals(name)
			return false
		case g.turned && (name == "" || draft.RoleOf(name) == draft.Remark) && !slices.ContainsFunc(g.turn().column(i), isTimeOrDash):
			return false // a column of notes beside the jobs
		}
		return true
	})
}

func (p *parser) ignoreTotals(heading string) {
	if heading == "" {
		p.ignore("totals")
	} else {
		p.ignore("the totals " + draft.Quote(heading))
	}
}

var (
	saysTotal   = regexp.MustCompile(`\b(?:totals?|sum)\b|summe|gesamt`)
	endsInSetup = regexp.MustCompile(`(?:^| )(?:set ?up|change ?over)s?(?: times?)?$|^rüstzeit$`)
)

// couldBeTotal reports whether a sum under this heading would be more than chance.
func couldBeTotal(heading string, g grid, parts []int) bool {
	rows, _ := g.size()
	return rows > 1 && (heading == "" || saysTotal.MatchString(draft.Words(heading)) || (len(parts) > 2 && rows > 3 && !strings.ContainsAny(heading, "0123456789")))
}

// readColumns parts the machines from the attributes.
func (p *parser) readColumns(t *jobTable, nameColumn int) error {
	_, columns := t.size()
	for j := range columns {
		heading := t.at(0, j)
		if j == nameColumn || (heading != "" && p.options.Ignores(heading)) {
			continue
		}
		isAttribute, err := p.isAttributeColumn(t.grid, j)
		switch {
		case err != nil:
			return err
		case draft.RoleOf(heading) == draft.Total, couldBeTotal(heading, t.grid, t.machines) && t.isSumOf(j, t.machines):
			p.ignoreTotals(heading)
		case isAttribute || j < nameColumn:
			t.attributes = append(t.attributes, &attribute{heading: heading, values: t.column(j)})
		case endsInSetup.MatchString(draft.Words(withoutUnit(heading))):
			return t.errorf(0, j, "%s is no machine: setups go in square tables, from in rows and to in columns; -ignore %[1]s leaves it out", draft.Quote(heading))
		case heading == "":
			return t.errorf(1+slices.IndexFunc(t.column(j), looksLikeTime), j, "this number has no heading")
		default:
			t.machines = append(t.machines, j)
		}
	}
	return nil
}

func isAttribute(role draft.Role) bool {
	return slices.Contains([]draft.Role{draft.Job, draft.Index, draft.Family, draft.Total, draft.Remark, draft.Quantity, draft.Binding}, role)
}

var almostTime = regexp.MustCompile(`^[-(~<>≈]?\d+(?:[.,:]\d+)?[-)]?(?:[\s\x{a0}]?(?:\pL{1,8}\.?|%))?$`)

// looksLikeTime also takes a time in a spelling that we cannot read, so that it
// is reported and its column is not dropped as text.
func looksLikeTime(cell string) bool { return isTime(cell) || almostTime.MatchString(cell) }

// isAttributeColumn reports whether column j holds something other than times,
// and refuses what would change the makespan.
func (p *parser) isAttributeColumn(g grid, j int) (bool, error) {
	heading, cells := g.at(0, j), g.column(j)
	differs := func(harmless string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return cell != "" && !isDash(cell) && draft.Fold(cell) != harmless })
	}
	switch role := draft.RoleOf(heading); {
	case heading != "" && p.options.Ignores(heading):
		return true, nil
	case role == draft.Binding && differs("0"):
		return false, g.errorf(0, j, cannotHonour, draft.Quote(heading))
	case role == draft.Quantity && differs("1"):
		return false, g.errorf(0, j, "times are not multiplied by %s; if they are those of whole jobs, give -ignore %[1]s", draft.Quote(heading))
	case isAttribute(role):
		return true, nil
	}
	return !slices.ContainsFunc(cells, looksLikeTime), nil
}

// checkStrays refuses a job without times, and names the other rows left out.
func (p *parser) checkStrays(t *jobTable, keys labelSet) error {
	for _, r := range t.strays {
		switch {
		case p.options.Ignores(r.label()) || isUnitRow(r):
		case draft.RoleOf(r.label()) == draft.Binding && r.hasTime():
			return t.sheet.errorf(r.number, -1, cannotHonour, draft.Quote(r.label()))
		case keys[draft.Fold(r.label())] && !slices.ContainsFunc(t.attributes, func(a *attribute) bool { return slices.Contains(a.values, r.label()) }),
			numberedJob.MatchString(draft.Words(r.label())), numberedMachine.MatchString(draft.Words(r.label())) && t.turned:
			return t.sheet.errorf(r.number, -1, "%s lacks its times; -ignore %[1]s leaves it out", draft.Quote(r.label()))
		default:
			p.ignore(draft.Quote(r.text()) + " at " + t.sheet.place(r.number, -1))
		}
	}
	return nil
}
