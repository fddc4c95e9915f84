package summary

import (
	"errors"
	"fmt"
	"math"

	"github.com/sdstpar/sdstpar/bench/internal/record"
)

// Compare returns a table of how our solver changed from one record to another, on
// the instances that both have. A pair is "before > after".
func Compare(before, after *record.Record) (string, error) {
	earlier := func(r record.Result) record.Result {
		result, _ := before.Find(r.Instance, record.Ours)
		return result
	}
	shared := those(after.Of(record.Ours), func(r record.Result) bool { return hasSchedule(r) && hasSchedule(earlier(r)) })
	if shared == nil {
		return "", errors.New("the records have no instance in common")
	}
	pair := func(c column) column {
		return column{c.heading, func(results []record.Result) string {
			var olds []record.Result
			for _, r := range results {
				olds = append(olds, earlier(r))
			}
			return c.cell(olds) + " > " + c.cell(results)
		}}
	}
	makespan := func(r record.Result) float64 { return above(*r.Makespan, *earlier(r).Makespan) }
	bound := func(r record.Result) float64 { return above(r.Bound, earlier(r).Bound) }
	proofTime := column{"time to prove", func(results []record.Result) string {
		return fmt.Sprintf("x%.2f", math.Exp(mean(results, func(r record.Result) float64 { return math.Log(r.Seconds / earlier(r).Seconds) })))
	}}
	return groupTable(groupsOf(shared), []column{
		countColumn("instances", always),
		meanColumn("makespan, %", "%+.3f", makespan), tally(makespan, -1),
		meanColumn("bound, %", "%+.3f", bound), tally(bound, +1),
		pair(meanColumn("gap, %", "%.3f", record.Result.Gap)),
		pair(countColumn("proven", record.Result.Proven)),
		proofTime.over(func(r record.Result) bool { return r.Proven() && earlier(r).Proven() }),
		pair(column{"cores used", coresUsed}),
	}), nil
}

// tally counts the changes that have the good sign, and those that have the other.
func tally(change func(record.Result) float64, good float64) column {
	return column{"better:worse", func(results []record.Result) string {
		count := func(sign float64) int {
			return len(those(results, func(r record.Result) bool { return sign*change(r) > 0 }))
		}
		return fmt.Sprintf("%d:%d", count(good), count(-good))
	}}
}
