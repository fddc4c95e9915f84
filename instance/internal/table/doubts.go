package table

import (
	"regexp"
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// doubt says that a row or column was taken for a job or a machine, though there
// are signs against it. No vocabulary knows every heading.
func (p *parser) doubt(name, kind string) {
	const most = 12
	if len(p.doubted) < most && !slices.Contains(p.doubted, name) {
		p.doubted = append(p.doubted, name)
		p.options.Noticef("%s was read as a %s; if it is none, give -ignore %[1]s", draft.Quote(name), kind)
	}
}

var (
	endsInNumber  = regexp.MustCompile(`\d$`)
	saysNoMachine = regexp.MustCompile(`^(?:start|end|duration|time)$|set ?up|change ?over`)
)

// doubtOddNames looks for the jobs and machines that are not named as the others are.
func (p *parser) doubtOddNames(t *jobTable, keys labelSet) {
	headings := make([]string, len(t.machines))
	for machine, j := range t.machines {
		headings[machine] = t.at(0, j)
	}
	numbered := func(name string) bool { return endsInNumber.MatchString(withoutUnit(name)) }
	hasUnit := func(heading string) bool { return withoutUnit(heading) != heading }
	odd := slices.Concat(exceptions(headings, hasUnit), exceptions(headings, func(heading string) bool {
		return numberedMachine.MatchString(draft.Words(withoutUnit(heading)))
	}))
	for _, heading := range headings {
		if slices.Contains(odd, heading) || (len(headings) > 1 && saysNoMachine.MatchString(draft.Words(withoutUnit(heading)))) {
			p.doubt(heading, "machine")
		}
	}
	if keys != nil { // the changeovers vouch for the jobs
		return
	}
	odd = exceptions(t.names, numbered)
	for _, name := range t.names {
		if slices.Contains(odd, name) || saysTotal.MatchString(draft.Words(name)) || draft.RoleOf(name) == draft.Remark {
			p.doubt(name, "job")
		}
	}
}

// exceptions returns the one or two names that break a rule which most keep.
func exceptions(names []string, rule func(string) bool) []string {
	odd := slices.DeleteFunc(slices.Clone(names), rule)
	if len(odd) > 2 || 2*len(odd) >= len(names) {
		return nil
	}
	return odd
}
