package table

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// keepJobs leaves out the rows that are not jobs. One that the changeovers list
// is a job whatever its name, unless it is plainly the total.
func (p *parser) keepJobs(g grid, nameColumn int, keys labelSet) (grid, error) {
	rows, _ := g.size()
	times := g.turn().keepRows(func(j int) bool {
		return j != nameColumn && isTime(g.at(1, j)) && g.at(0, j) != "" && draft.RoleOf(g.at(0, j)) == draft.NoRole
	})
	isJob := make([]bool, rows)
	var jobs []int
	totalled := 0 // the jobs that stand before the latest total
	for i := 1; i < rows; i++ {
		name, last := cmp.Or(g.at(i, nameColumn), g.at(i, 0)), i == rows-1
		role, listed := draft.RoleOf(name), keys[draft.Fold(name)]
		addsUp := func() bool { return times.isSumOf(i, jobs) || times.isSumOf(i, jobs[totalled:]) }
		switch words := draft.Words(name); {
		case name != "" && p.options.Ignores(name):
		case listed && (role != draft.Total || !last || !addsUp()), (words == "min" || words == "max") && !times.repeats(i, jobs):
			jobs, isJob[i] = append(jobs, i), true
		case role == draft.Total, (saysTotal.MatchString(words) || (last && couldBeTotal(name, times, jobs))) && addsUp():
			p.ignoreTotals(name)
			totalled = len(jobs)
		case name == "" && !slices.ContainsFunc(g.turn().column(i), takesTime) && slices.Contains(g.turn().column(i), "0"):
			// a spare row of a template, whose formulas give 0
		case saysLoad.MatchString(draft.Words(withoutUnit(name))):
			p.ignore(draft.Quote(name))
		case g.turned && !slices.ContainsFunc(g.turn().column(i), isTimeOrDash) && (name == "" || role == draft.Remark || saysUnit.MatchString(name)):
			// a column of notes beside the jobs
		default:
			var err error
			if isJob[i], err = p.checkJob(g, i, name, role); err != nil {
				return g, err
			} else if isJob[i] {
				jobs = append(jobs, i)
			}
		}
	}
	if totalled > 0 && totalled < len(jobs) && !keys[draft.Fold(g.at(jobs[totalled], nameColumn))] {
		p.doubt(g.at(jobs[totalled], nameColumn), "job")
	}
	return g.keepRows(func(i int) bool { return isJob[i] }), nil
}

// checkJob refuses a row that says something about the machines, and reports
// false for one that only numbers them.
func (p *parser) checkJob(g grid, i int, name string, role draft.Role) (bool, error) {
	switch numbering := role == draft.Machine || role == draft.Index || draft.Words(name) == "sequence"; {
	case numbering && ascends(g.turn().column(i)):
		p.ignore(draft.Quote(name))
		return false, nil
	case numbering:
		return false, g.errorf(i, 0, "%s is no job: list the machines in the order in which jobs visit them; -ignore %[1]s leaves it out", draft.Quote(name))
	case role == draft.Binding:
		return false, g.errorf(i, 0, cannotHonour, draft.Quote(name))
	case role == draft.Start || isSetupHeading(name):
		return false, g.errorf(i, 0, misplacedSetups, draft.Quote(name), "job")
	}
	return true, nil
}

// ascends reports whether the cells are whole numbers, each larger than the one before.
func ascends(cells []string) bool {
	previous := draft.Time(-1)
	for _, cell := range cells {
		number, whole := draft.Whole(cell)
		if !whole || number <= previous {
			return false
		}
		previous = number
	}
	return true
}

func (p *parser) ignoreTotals(heading string) {
	if heading == "" {
		p.ignore("totals")
	} else {
		p.ignore("the totals " + draft.Quote(heading))
	}
}

var (
	saysTotal = regexp.MustCompile(`\b(?:(?:sub)?totals?|sum)\b|summe|gesamt|итого|всего|小计`)
	saysLoad  = regexp.MustCompile(`^(?:machine )?(?:capacity|utili[sz]ation|(?:work)?load|kapazität|auslastung)(?: per \pL+)?$`)
)

// couldBeTotal reports whether a sum under this heading would be more than chance.
func couldBeTotal(heading string, g grid, parts []int) bool {
	rows, _ := g.size()
	return rows > 1 && (heading == "" || saysTotal.MatchString(draft.Words(heading)) || (len(parts) > 2 && rows > 3 && !strings.ContainsAny(heading, "0123456789")))
}

// isSumOf reports whether column j adds up the given columns in every row.
func (g grid) isSumOf(j int, parts []int) bool {
	numbers := draft.Numbers{Decimal: '.'}
	value := func(i, j int) float64 {
		if !isTime(g.at(i, j)) {
			return 0
		}
		v, u, _ := duration(strings.Replace(g.at(i, j), ",", ".", 1), &numbers) // a fault counts as 0
		return v * float64(max(u, 1))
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
	return rows > 1
}

// repeats reports whether column j has one of the given columns' cells in every
// row, as a minimum or a maximum does.
func (g grid) repeats(j int, parts []int) bool {
	rows, _ := g.size()
	for i := 1; i < rows; i++ {
		if !slices.ContainsFunc(parts, func(part int) bool { return g.at(i, part) == g.at(i, j) }) {
			return false
		}
	}
	return true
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
