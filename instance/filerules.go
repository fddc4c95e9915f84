package instance

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// fileRules returns the rules in the file's units, without those that say nothing.
func (in *Instance) fileRules() draft.Rules {
	r, perUnit := in.Rules(), in.scale.perUnit()
	file := draft.Rules{
		Release: unlessAll(0, r.Release, perUnit), Available: unlessAll(0, r.Available, perUnit),
		Due: unlessAll(draft.NoDate, r.Due, perUnit), Deadline: unlessAll(draft.NoDate, r.Deadline, perUnit),
		Weight: unlessAll(1, r.Weight, math.Pow10(r.WeightDecimals)),
	}
	if in.scale.due != nil && file.Due != nil {
		file.Due = in.scale.due
	}
	for _, p := range r.Precedences {
		file.Precedences = append(file.Precedences, [2]int{p.Before, p.After})
	}
	file.Frozen = append(file.Frozen, r.Frozen...)
	for machine, breaks := range r.Breaks {
		file.Breaks = append(file.Breaks, nil)
		for _, b := range breaks {
			file.Breaks[machine] = append(file.Breaks[machine], [2]float64{in.Time(b.From), in.Time(b.To)})
		}
	}
	if largest(slices.Concat(r.Final...)) > 0 {
		for _, times := range r.Final {
			file.Final = append(file.Final, inUnits(times, perUnit))
		}
	}
	if r.Flow != Buffered {
		file.Flow = string(r.Flow)
	}
	if slices.Contains(r.SetupNeedsJob, true) {
		file.SetupNeedsJob = r.SetupNeedsJob
	}
	return file
}

func inUnits(ticks []int64, perUnit float64) []float64 {
	values := make([]float64, len(ticks))
	for i, t := range ticks {
		if values[i] = float64(t) / perUnit; t == NoDate {
			values[i] = draft.NoDate
		}
	}
	return values
}

func unlessAll(usual float64, ticks []int64, perUnit float64) []float64 {
	if values := inUnits(ticks, perUnit); slices.ContainsFunc(values, func(v float64) bool { return v != usual }) {
		return values
	}
	return nil
}

// columnRules are those that every layout has a column for.
var columnRules = []string{"release dates", "due dates", "weights"}

// ruleNames lists the kinds of rules that the shop has.
func (in *Instance) ruleNames() (names []string) {
	r := in.fileRules()
	for _, rule := range []struct {
		name string
		has  bool
	}{
		{columnRules[0], r.Release != nil}, {columnRules[1], r.Due != nil}, {"deadlines", r.Deadline != nil}, {columnRules[2], r.Weight != nil},
		{"precedences", r.Precedences != nil}, {"frozen jobs", r.Frozen != nil}, {"machines that start late", r.Available != nil},
		{"breaks", r.Breaks != nil}, {"final cleanings", r.Final != nil}, {r.Flow + " flow", r.Flow != ""},
		{"setups that need the job", r.SetupNeedsJob != nil}, {"skipped machines", in.HasSkips()}, {"forbidden changeovers", in.HasForbidden()},
	} {
		if rule.has {
			names = append(names, rule.name)
		}
	}
	return names
}

// checkColumns refuses to write rules that the layout has no place for: without
// them the file would be another shop.
func (in *Instance) checkColumns(layout string) error {
	if lost := slices.DeleteFunc(in.ruleNames(), func(name string) bool { return slices.Contains(columnRules, name) }); len(lost) > 0 {
		return fmt.Errorf("%s cannot hold the shop's %s; a .json file can", layout, strings.Join(lost, ", "))
	}
	return nil
}
