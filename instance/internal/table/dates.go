package table

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
	"github.com/sdstpar/sdstpar/internal/xlsx/novalue"
)

// These match the headings of the rules that a table may hold. They are narrower than
// the roles of the same words: "Due week" and "Released" hold no times, and "Priority"
// may count either way.
var (
	namesRelease = regexp.MustCompile(`^(?:(?:job )?releases?(?: ?(?:dates?|times?|at))?|(?:ready|arrival) ?(?:dates?|times?|at)|earliest start|not before|r ?j|` +
		`freigabetermin|frühester start|verfügbar ab|date de disponibilité|fecha de (?:liberación|disponibilidad)|释放时间|到达时间)$`)
	namesDue      = regexp.MustCompile(`^(?:due(?: ?(?:dates?|times?|by|at))?|d ?j|(?:liefer)?termin|fällig(?:keit)?|échéance|fecha de entrega|срок|交期|交货期)$`)
	namesDeadline = regexp.MustCompile(`^deadlines?$`)
	namesWeight   = regexp.MustCompile(`^(?:(?:job|priority|tardiness) )?weights?$`)
)

// isHeaded reports whether the heading, but for a unit of time, is one of the names.
func isHeaded(heading string, names *regexp.Regexp) bool {
	return names.MatchString(draft.Words(withoutUnit(heading)))
}

func isRelease(heading string) bool {
	return isHeaded(heading, namesRelease) && draft.RoleOf(heading) == draft.Binding
}

func namesRule(heading string) bool {
	return isRelease(heading) || isHeaded(heading, namesDue) || isHeaded(heading, namesDeadline) || isHeaded(heading, namesWeight)
}

// ruleColumn returns the first attribute under one of the names that has values, or nil.
func (t *jobTable) ruleColumn(names *regexp.Regexp) *attribute {
	for _, a := range t.attributes {
		if isHeaded(a.heading, names) && differs(a.values, "") {
			return a
		}
	}
	return nil
}

// readRules reads release dates, due dates and weights, once the unit of the times is
// settled. The makespan needs only the first, so the others are left out if in doubt,
// unless the solve depends on them.
func (p *parser) readRules(jobs *jobTable, f filler) (err error) {
	rules := &f.shop.Rules
	for _, a := range jobs.attributes {
		switch {
		case !isRelease(a.heading) || !differs(a.from.column(a.column), "0"):
			continue
		case rules.Release != nil:
			return a.from.errorf(0, a.column, "%s is a second column of release dates; -ignore %[1]s leaves it out", draft.Quote(a.heading))
		}
		if rules.Release, err = p.readRule(a, "release dates", draft.Duration, f); err != nil {
			return fmt.Errorf("%w; -ignore %s solves without it", err, draft.Quote(a.heading))
		}
	}
	read := func(a *attribute, name string, kind draft.Amount, needed bool) ([]float64, error) {
		if a == nil {
			return nil, nil
		}
		values, err := p.readRule(a, name, kind, f)
		if err != nil && needed {
			return nil, fmt.Errorf("%w; -ignore %s solves without it", err, draft.Quote(a.heading))
		} else if err != nil {
			p.options.Noticef("ignored: %s, which was not read as %s: %v", draft.Quote(a.heading), name, err)
		}
		return values, nil
	}
	due, deadline, hard := jobs.ruleColumn(namesDue), jobs.ruleColumn(namesDeadline), p.options.HardDueDates
	if rules.Due, err = read(cmp.Or(due, deadline), "due dates", draft.Date, hard); err != nil {
		return err
	}
	if hard && due != nil {
		if rules.Deadline, err = read(deadline, "deadlines", draft.Date, true); err != nil {
			return err
		}
	}
	rules.Weight, err = read(jobs.ruleColumn(namesWeight), "weights", draft.Weight, p.options.NeedsWeights)
	return err
}

func (p *parser) readRule(a *attribute, name string, kind draft.Amount, f filler) (values []float64, err error) {
	if a.noticed = true; a.stranger != 0 {
		return nil, a.from.errorf(a.stranger, 0, "%s is no job, or is listed twice", draft.Quote(a.from.at(a.stranger, 0)))
	}
	values = slices.Repeat([]float64{kind.Default}, len(a.values))
	declared := cmp.Or(a.from.columnUnit(a.column), a.from.unit())
	for job, cell := range a.values {
		switch {
		case cell == "" || isDash(cell):
		case novalue.Is(cell):
			err = novalue.Fault(cell)
		case kind == draft.Weight:
			values[job], err = f.numbers.Amount(kind, cell)
		default:
			if values[job], err = f.sinceStart(cell, declared); err == nil {
				err = kind.Check(values[job], cell)
			}
		}
		if err != nil {
			return nil, a.from.errorf(a.rows[job], a.column, "%v (%s)", err, f.shop.Job(job))
		}
	}
	meaning := "in " + cmp.Or(f.target.String(), "the unit of the times") + " from the start of the plan"
	if kind == draft.Weight {
		meaning = "which say how much each job counts in an objective"
	}
	p.options.Noticef("%s was read as %s, %s", draft.Quote(a.heading), name, meaning)
	return values, nil
}

// sinceStart reads a point in time in the converter's unit, which it does not change:
// due dates must have no bearing on the makespan.
func (c *converter) sinceStart(cell string, declared unit) (float64, error) {
	if !isTime(cell) || strings.Contains(cell, ":") {
		return 0, errors.New(draft.Quote(cell) + " is no time since the start of the plan, and calendar dates and times of day are not read")
	}
	v, u, err := duration(cell, &c.numbers)
	switch u = cmp.Or(u, declared, c.plain); {
	case err != nil || v == 0 || u == c.target:
		return v, err
	case u == 0 || c.target == 0:
		return 0, errors.New(draft.Quote(cell) + " and the processing times need a unit each: name it in the heading, or give -unit")
	}
	return v * float64(u) / float64(c.target), nil
}
