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
	// ruleColumns follow the others, unless the result is a plain shop's makespan.
	ruleColumns = []string{"leaves", "cleaning_start", "cleaning_end", "due", "tardiness"}
)

func cells(texts ...string) []any {
	row := make([]any, len(texts))
	for i, text := range texts {
		row[i] = text
	}
	return row
}

// optional leaves the cell of a missing number empty.
func optional(v *float64) any {
	if v == nil {
		return nil
	}
	return *v
}

// scheduleRows yields the headings and a row for each operation, with its machine's
// totals if they are wanted. The nearest order has no rows, lest it pass for a plan.
func (r *Report) scheduleRows(totals bool) iter.Seq[[]any] {
	columns := scheduleColumns
	if totals {
		columns = slices.Concat(columns, summaryColumns)
	}
	if !r.basic() {
		columns = slices.Concat(columns, ruleColumns)
	}
	return func(yield func([]any) bool) {
		if !yield(cells(columns...)) || !r.scheduled() {
			return
		}
		path, usages, at := r.criticalPath(), r.usages(), 0
		for place, route := range r.routes {
			for _, t := range route {
				row := []any{
					1 + place, r.shop.JobName(t.Job), r.shop.MachineName(t.Machine),
					t.SetupStart, t.SetupEnd, t.Start, t.End, t.Setup, t.Processing, criticalCell(path, at), r.shop.Family(t.Job),
				}
				if totals {
					row = append(row, usages[t.Machine].Work, usages[t.Machine].Setup, usages[t.Machine].Idle)
				}
				if !r.basic() {
					row = append(row, r.ruleCells(place, t)...)
				}
				if at++; !yield(row) {
					return
				}
			}
		}
	}
}

func criticalCell(path []criticalPart, at int) string {
	switch {
	case path == nil:
		return ""
	case path[at] == offPath:
		return "no"
	}
	return "yes"
}

func (p plan) ruleCells(place int, t instance.Timing) []any {
	row := []any{t.Leaves, nil, nil, optional(p.due(t.Job)), optional(p.tardiness(place))}
	if cleaning := p.cleaningAfter(t); cleaning.length() > 0 {
		row[1], row[2] = cleaning.from, cleaning.to
	}
	return row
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

// WriteCSV writes a row for each operation. Three columns have the totals of
// the operation's machine, so that the file stays one plain table.
func (r *Report) WriteCSV(w io.Writer) error {
	jobs, machines, families := allNames(r.shop)
	return csvtext.Write(w, slices.Concat(jobs, machines, families), r.scheduleRows(true))
}

// WriteWorkbook writes an xlsx workbook: the operations, the jobs in order, each
// machine's work, setup and idle time, and the result in words.
func (r *Report) WriteWorkbook(w io.Writer) error {
	sequence := [][]any{cells("position", "job", "start", "end", "setup", "family")}
	if r.showsDueDates() {
		sequence[0] = append(sequence[0], "due", "tardiness")
	}
	machines := [][]any{cells("machine", "work", "setup", "idle")}
	if r.scheduled() {
		for _, v := range r.visits() {
			row := []any{v.Position, v.Job, v.Start, v.End, v.Setup, v.Family, optional(v.Due), optional(v.Tardiness)}
			sequence = append(sequence, row[:len(sequence[0])])
		}
		for _, u := range r.usages() {
			machines = append(machines, []any{u.Machine, u.Work, u.Setup, u.Idle})
		}
	}
	summary := [][]any{cells("Shop", r.Title, r.shop.String())}
	for _, f := range append(r.facts(), r.closingFacts()...) {
		summary = append(summary, []any{f.Name, f.cell(), f.Remark})
	}
	for _, notice := range r.Notices {
		summary = append(summary, cells("Notice", notice))
	}
	jobNames, machineNames, _ := allNames(r.shop)
	job, machine := columnWidth(jobNames), columnWidth(machineNames)
	return xlsx.Write(w, []xlsx.Page{
		{Name: scheduleSheet, Rows: r.scheduleRows(false), Headings: 1, Widths: []float64{9, job, machine, 12, 12, 12, 12, 12, 12}},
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
