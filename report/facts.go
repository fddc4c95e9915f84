package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/engine/search"
)

// fact is one line of a result, as every format for people gives it.
type fact struct {
	Name, Value string
	// Remark says in plain words what the value means.
	Remark string
}

// cell returns the value for a spreadsheet: a time as a number.
func (f fact) cell() any {
	digits, _, _ := strings.Cut(f.Value, " ")
	if v, err := strconv.ParseFloat(digits, 64); err == nil && f.Remark != "" {
		return v
	}
	return f.Value
}

var statusRemarks = map[search.Status]string{
	search.Optimal:     "proven: no order of the jobs finishes sooner",
	search.Infeasible:  "proven: no order of the jobs keeps all rules",
	search.TimeLimit:   "the best order found in the time allowed",
	search.NodeLimit:   "the best order found in the nodes allowed",
	search.GapLimit:    "as close to the best possible as was asked for",
	search.Interrupted: "the best order found before the stop",
	search.Failed:      "the best order found before an error",
}

// facts returns the result in words.
func (r *Report) facts() []fact {
	facts := []fact{r.status()}
	if !r.onlyMakespan() {
		facts = append(facts, fact{"Objective", r.objective(), r.objectiveInWords()})
	}
	if !r.scheduled() {
		if r.sequence != nil {
			facts = append(facts, fact{"Schedule", "none", "the nearest order breaks " + r.brokenCount()})
		}
		if r.result.Status != search.Infeasible {
			facts = append(facts, r.boundFact(0))
		}
		return facts
	}
	makespan := fact{"Makespan", r.time(r.makespan), "when the last job is finished"}
	if r.evaluation.Cleanings != nil {
		makespan.Remark = "when the last job or cleaning is finished"
	}
	if r.onlyMakespan() {
		facts = append(facts, makespan, r.boundFact(0), r.gapFact())
	} else {
		facts = append(slices.Concat(facts, r.levelFacts()), makespan)
	}
	if r.showsDueDates() {
		facts = append(facts, r.lateJobs())
	}
	return append(facts, r.saving())
}

func (r *Report) status() fact {
	status := fact{"Status", strings.ReplaceAll(r.result.Status.String(), "_", " "), statusRemarks[r.result.Status]}
	switch {
	case r.result.Status == search.Infeasible:
	case !r.scheduled() && r.sequence != nil:
		status.Remark = "no feasible order yet: none that was tried keeps all rules"
	case !r.scheduled():
		status.Remark = "stopped before any schedule was found"
	case r.result.Status != search.Optimal:
	case !r.basic():
		status.Remark = "proven: " + r.noOrder() + " does better"
	case r.shop.Tolerance() > 0:
		status.Remark += " by more than " + r.time(r.shop.Tolerance())
	}
	return status
}

func (r *Report) noOrder() string {
	if r.plain {
		return "no order"
	}
	return "no order that keeps the rules"
}

// numbered tells the facts of a later priority from those of the first.
func numbered(name string, level int) string {
	if level == 0 {
		return name
	}
	return name + " " + strconv.Itoa(level+1)
}

func (r *Report) levelFacts() (facts []fact) {
	for k, l := range r.levels {
		what := "what this order comes to"
		if len(r.levels) > 1 {
			what = r.levelInWords(l)
		}
		facts = append(facts, fact{numbered("Value", k), r.amount(l, r.value(l.Level)), what}, r.boundFact(k))
		if k == 0 {
			facts = append(facts, r.gapFact())
		}
	}
	return facts
}

func (r *Report) boundFact(k int) fact {
	bound := r.amount(r.levels[k], r.levels[k].bound)
	switch {
	case r.onlyMakespan():
		return fact{"Lower bound", r.time(r.bound), r.noOrder() + " can finish before this"}
	case k > 0:
		return fact{numbered("Bound", k), bound, "no order that is as good in the earlier priorities does better"}
	}
	return fact{"Bound", bound, r.noOrder() + " does better"}
}

func (r *Report) gapFact() fact {
	gap, first := fact{"Gap", percent(r.gap()), ""}, r.levels[0]
	if distance := first.difference(r.value(first.Level), first.bound); distance > 0 {
		gap.Remark = "a better order could save " + r.amount(first, distance) + " at most"
	} else if len(r.levels) > 1 {
		gap.Remark = "in the first priority"
	}
	return gap
}

func (r *Report) lateJobs() fact {
	late, longest := 0, 0.0
	for place := range r.sequence {
		if by := r.tardiness(place); by != nil && *by > 0 {
			late, longest = late+1, max(longest, *by)
		}
	}
	if late == 0 {
		return fact{"Late jobs", "0", "every due date is met"}
	}
	return fact{"Late jobs", strconv.Itoa(late), fmt.Sprintf("of %d, by %s at most", len(r.sequence), r.time(longest))}
}

// saving compares with the order in the file, in the first priority where they differ.
func (r *Report) saving() fact {
	if r.fileOrder.evaluation.Violations != nil {
		return fact{"Saving", "not comparable", "the order in the file breaks " + r.fileOrder.brokenCount()}
	}
	l := r.levels[max(0, slices.IndexFunc(r.levels, func(l level) bool { return r.fileOrder.value(l.Level) != r.value(l.Level) }))]
	before, verb, which := r.fileOrder.value(l.Level), "takes ", ""
	if !r.onlyMakespan() {
		verb, which = "comes to ", ", in "+l.Name
	}
	saved := l.difference(before, r.value(l.Level))
	if saved <= 0 {
		return fact{"Saving", "none", "the order in the file " + verb + r.amount(l, before) + which}
	}
	return fact{"Saving", r.amount(l, saved), fmt.Sprintf("%s less than the %s of the order in the file%s", percent(saved/before), r.amount(l, before), which)}
}

// closingFacts are the effort, and the nearest order if there is no schedule.
func (r *Report) closingFacts() []fact {
	facts := []fact{{Name: "Search", Value: r.effort()}}
	if r.scheduled() || r.sequence == nil {
		return facts
	}
	facts = append(facts, fact{Name: "Nearest", Value: r.sequenceLine()})
	for _, rule := range r.someBroken() {
		facts = append(facts, fact{Name: "Broken", Value: rule})
	}
	return facts
}

func (r *Report) effort() string {
	return fmt.Sprintf("%s in %.2f s on %s", count(r.result.Nodes, "node"), r.seconds(), count(int64(r.result.Threads), "thread"))
}

func count(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
