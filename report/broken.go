package report

import (
	"fmt"
	"slices"

	"github.com/sdstpar/sdstpar/instance"
)

// mostListed is how many broken rules a text names. JSON has them all.
const mostListed = 20

// broken words the rules that the order breaks, in the user's names.
func (p plan) broken() []string {
	var lines []string
	for _, v := range p.evaluation.Violations {
		lines = append(lines, p.describe(v))
	}
	return lines
}

func (p plan) describe(v instance.Violation) string {
	name := func(job int) string { return "job " + listed(p.shop.JobName(job)) }
	switch rules := p.shop.Rules(); v.Rule {
	case instance.DeadlineRule:
		return fmt.Sprintf("%s misses its deadline of %s by %s", name(v.Job), p.time(p.shop.Time(rules.Deadline[v.Job])), p.time(p.shop.Time(v.By)))
	case instance.PrecedenceRule:
		return fmt.Sprintf("%s must come before %s", name(v.Other), name(v.Job))
	case instance.FrozenRule:
		return fmt.Sprintf("%s is frozen at position %d, where %s stands", name(v.Job), 1+slices.Index(rules.Frozen, v.Job), name(v.Other))
	}
	machine := listed(p.shop.MachineName(v.Machine))
	if v.Other == p.shop.Dummy() {
		return fmt.Sprintf("machine %s may not start with %s", machine, name(v.Job))
	}
	return fmt.Sprintf("machine %s may not change from %s to %s", machine, name(v.Other), name(v.Job))
}

// someBroken is [plan.broken], cut short for people.
func (p plan) someBroken() []string {
	lines := p.broken()
	if len(lines) > mostListed+1 {
		return append(lines[:mostListed], fmt.Sprintf("and %d more", len(lines)-mostListed))
	}
	return lines
}

func (p plan) brokenCount() string { return count(int64(len(p.evaluation.Violations)), "rule") }
