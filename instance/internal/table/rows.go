package table

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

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
