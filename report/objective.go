package report

import (
	"math"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance"
)

// level is one priority of the objective, with its bound in the file's units.
type level struct {
	instance.Level
	bound float64
}

// objective is the objective's text without spaces or capitals.
func (r *Report) objective() string {
	names := make([]string, len(r.levels))
	for k, l := range r.levels {
		names[k] = l.Name
	}
	return strings.Join(names, ",")
}

// onlyMakespan reports whether the objective is the default one.
func (r *Report) onlyMakespan() bool {
	return len(r.levels) == 1 && isMakespan(r.shop, r.levels[0].Level)
}

// basic reports a plain shop's makespan, where nothing need be said of rules or due dates.
func (r *Report) basic() bool { return r.plain && r.onlyMakespan() }

func (r *Report) showsDueDates() bool { return !r.basic() && hasDueDates(r.shop) }

func (r *Report) measureInWords(m instance.Measure) string {
	words := [len(instance.Measures{})][2]string{
		instance.Makespan:     {"the time until all is finished"},
		instance.Tardiness:    {"the total time past the due dates", "the weighted time past the due dates"},
		instance.TardyJobs:    {"the number of late jobs", "the weight of the late jobs"},
		instance.MaxTardiness: {"the longest time past a due date"},
		instance.Completion:   {"the sum of the jobs' finishing times", "the weighted sum of the jobs' finishing times"},
		instance.SetupTime:    {"the setup time on all machines"},
	}[m]
	if words[1] != "" && r.weighted() {
		return words[1]
	}
	return words[0]
}

func (r *Report) weighted() bool {
	rules := r.shop.Rules()
	return slices.ContainsFunc(rules.Weight, func(weight int64) bool { return float64(weight) != math.Pow10(rules.WeightDecimals) })
}

// levelInWords spells out a name such as "tardiness+2*setup".
func (r *Report) levelInWords(l level) string {
	terms := strings.Split(l.Name, "+")
	for k, term := range terms {
		factor, what := "", ""
		for word := range strings.SplitSeq(term, "*") {
			if m, ok := measureNamed(word); ok {
				what = r.measureInWords(m)
			} else {
				factor = word + " times "
			}
		}
		terms[k] = factor + what
	}
	return strings.Join(terms, " plus ")
}

func measureNamed(name string) (instance.Measure, bool) {
	for m := range instance.Measure(len(instance.Measures{})) {
		if m.String() == name {
			return m, true
		}
	}
	return 0, false
}

func (r *Report) objectiveInWords() string {
	words := make([]string, len(r.levels))
	for k, l := range r.levels {
		words[k] = r.levelInWords(l)
	}
	return "to minimise " + strings.Join(words, ", then among equals ")
}

// amount spells a value of the level. Only one that is a time has the unit.
func (r *Report) amount(l level, v float64) string {
	m, single := measureNamed(l.Name)
	if single && m != instance.TardyJobs && (!r.weighted() || m != instance.Tardiness && m != instance.Completion) {
		return r.time(v)
	}
	if !decimalTicks(r.shop) {
		v = tidy(v)
	}
	return number(v)
}

// decimalTicks is false if a tick is a fraction such as 1/3, which texts round.
func decimalTicks(shop *instance.Instance) bool { return tidy(shop.Time(1)) == shop.Time(1) }

// difference subtracts two values of the level without an error in the last bits.
func (l level) difference(a, b float64) float64 {
	if l.PerUnit > math.Pow10(instance.MaxDecimals) {
		return (math.Round(a*l.PerUnit) - math.Round(b*l.PerUnit)) / l.PerUnit
	}
	return tidy(a - b)
}
