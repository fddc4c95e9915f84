package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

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

// withoutStepNumbers drops a column of rising numbers before the machines' names.
func withoutStepNumbers(g grid) grid {
	if role := draft.RoleOf(g.at(0, 0)); len(g.columns) > 2 && (role == draft.Machine || role == draft.Index) &&
		draft.RoleOf(g.at(0, 1)) == draft.Machine && ascends(g.column(0)) && countTimes(g.column(1)) == 0 {
		g.columns = g.columns[1:]
	}
	return g
}
