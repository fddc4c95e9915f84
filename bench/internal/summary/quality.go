package summary

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/bench/internal/known"
	"github.com/sdstpar/sdstpar/bench/internal/record"
)

// Quality returns a table of one solver's results by size and by class, beside the
// published values where there are any.
func Quality(results []record.Result, published known.Published) string {
	if len(results) == 0 {
		return "There are no results.\n"
	}
	return groupTable(groupsOf(results), qualityColumns(results, published))
}

// Totals returns the last row of [Quality] for a run, and for the table of our best.
func Totals(run []record.Result, best known.Table, published known.Published) string {
	rows := best.Rows()
	return groupTable([]group{{"one run", run}, {"best of all runs", rows}}, qualityColumns(rows, published))
}

func qualityColumns(results []record.Result, published known.Published) []column {
	columns := []column{
		countColumn("instances", always),
		countColumn("proven", record.Result.Proven),
		meanColumn("gap, %", "%.2f", record.Result.Gap),
	}
	if slices.ContainsFunc(results, comparableWith(published)) {
		columns = append(columns, publishedColumns(published)...)
	}
	if timed := func(r record.Result) bool { return r.Wall > 0 }; slices.ContainsFunc(results, timed) {
		columns = append(columns,
			meanColumn("seconds", "%.2f", func(r record.Result) float64 { return r.Seconds }),
			column{"cores used", coresUsed})
	}
	return columns
}

func comparableWith(published known.Published) func(record.Result) bool {
	return func(r record.Result) bool {
		_, found := published[r.Instance]
		return found && hasSchedule(r)
	}
}

func publishedColumns(published known.Published) []column {
	columns := []column{
		meanColumn("published gap, %", "%.1f", func(r record.Result) float64 {
			return math.Abs(above(published[r.Instance].Bound, published[r.Instance].Makespan))
		}),
		countColumn("matched or beaten", func(r record.Result) bool { return *r.Makespan <= published[r.Instance].Makespan }),
		countColumn("beaten", func(r record.Result) bool { return *r.Makespan < published[r.Instance].Makespan }),
		meanColumn("against best known, %", "%+.2f", func(r record.Result) float64 { return above(*r.Makespan, published[r.Instance].Makespan) }),
		countColumn("better bound", func(r record.Result) bool { return r.Bound > published[r.Instance].Bound }),
	}
	for i, c := range columns {
		columns[i] = c.over(comparableWith(published))
	}
	return columns
}
