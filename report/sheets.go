package report

import (
	"io"
	"iter"
	"slices"
	"unicode/utf8"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/csvtext"
	"github.com/sdstpar/sdstpar/internal/xlsx"
)

const scheduleSheet = "Schedule"

var (
	scheduleColumns = []string{"position", "job", "machine", "setup_start", "setup_end", "start", "end", "setup", "processing", "critical", "family"}
	summaryColumns  = []string{"machine_work", "machine_setup", "machine_idle"}
)

func cells(texts ...string) []any {
	row := make([]any, len(texts))
	for i, text := range texts {
		row[i] = text
	}
	return row
}

// scheduleRows yields the headings and a row for each operation, with its
// machine's totals if usages is not nil.
func (r *Report) scheduleRows(columns []string, usages []usage) iter.Seq[[]any] {
	return func(yield func([]any) bool) {
		more, path := yield(cells(columns...)), r.criticalPath()
		for at := 0; more && at < len(r.timings); at++ {
			t, critical := r.timings[at], "no"
			if path[at] != offPath {
				critical = "yes"
			}
			row := []any{
				1 + at/r.shop.Machines(), r.shop.JobName(t.Job), r.shop.MachineName(t.Machine),
				t.SetupStart, t.SetupEnd, t.Start, t.End, t.Setup, t.Processing, critical, r.shop.Family(t.Job),
			}
			if usages != nil {
				row = append(row, usages[t.Machine].Work, usages[t.Machine].Setup, usages[t.Machine].Idle)
			}
			more = yield(row)
		}
	}
}

func allNames(shop *instance.Instance) (jobs, machines, families []string) {
	for job := range shop.Jobs() {
		jobs, families = append(jobs, shop.JobName(job)), append(families, shop.Family(job))
	}
	for machine := range shop.Machines() {
		machines = append(machines, shop.MachineName(machine))
	}
	return jobs, machines, families
}

// WriteCSV writes a row for each operation. Its last columns have the totals of
// the operation's machine, so that the file stays one plain table.
func (r *Report) WriteCSV(w io.Writer) error {
	jobs, machines, families := allNames(r.shop)
	return csvtext.Write(w, slices.Concat(jobs, machines, families), r.scheduleRows(slices.Concat(scheduleColumns, summaryColumns), r.usages()))
}

// WriteWorkbook writes an xlsx workbook: the operations, the jobs in order, each
// machine's work, setup and idle time, and the result in words.
func (r *Report) WriteWorkbook(w io.Writer) error {
	sequence := [][]any{cells("position", "job", "start", "end", "setup", "family")}
	for _, v := range r.visits() {
		sequence = append(sequence, []any{v.Position, v.Job, v.Start, v.End, v.Setup, v.Family})
	}
	machines := [][]any{cells("machine", "work", "setup", "idle")}
	for _, u := range r.usages() {
		machines = append(machines, []any{u.Machine, u.Work, u.Setup, u.Idle})
	}
	summary := [][]any{cells("Shop", r.Title, r.shop.String())}
	for _, f := range append(r.facts(), fact{Name: "Search", Value: r.effort()}) {
		summary = append(summary, []any{f.Name, f.cell(), f.Remark})
	}
	jobNames, machineNames, _ := allNames(r.shop)
	job, machine := columnWidth(jobNames), columnWidth(machineNames)
	return xlsx.Write(w, []xlsx.Page{
		{Name: scheduleSheet, Rows: r.scheduleRows(scheduleColumns, nil), Headings: 1, Widths: []float64{9, job, machine, 12, 12, 12, 12, 12, 12}},
		{Name: "Sequence", Rows: slices.Values(sequence), Headings: 1, Widths: []float64{9, job}},
		{Name: "Machines", Rows: slices.Values(machines), Headings: 1, Widths: []float64{machine}},
		{Name: "Summary", Rows: slices.Values(summary), Widths: []float64{14, 30, 70}},
	})
}

func columnWidth(names []string) float64 {
	width := 10
	for _, name := range names {
		width = max(width, min(60, 2+utf8.RuneCountInString(name)))
	}
	return float64(width)
}
