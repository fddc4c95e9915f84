package instance

import (
	"io"
	"iter"
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
	"github.com/sdstpar/sdstpar/internal/csvtext"
)

// Table yields the rows of a planner's table: a title, the headings, and the
// data. A cell is a string, a float64 or nil. A row is valid until the next.
type Table = iter.Seq[[]any]

// Tables returns the shop as planners keep it: the processing times, and then
// the changeovers. Those are by family if families decide them, and in one
// table if they are the same on all machines. Of the rules, the tables hold
// release dates, due dates and weights; [Instance.CheckTables] reports any other.
func (in *Instance) Tables() []Table {
	unit := ""
	if in.labels.unit != "" {
		unit = " (" + in.labels.unit + ")"
	}
	tables := []Table{in.processingTable("Processing times" + unit)}
	layout := in.changeoverLayout()
	if in.sameOnAllMachines() {
		return append(tables, layout.table("Changeovers"+unit, 0))
	}
	for machine := range in.machines {
		tables = append(tables, layout.table("Changeovers"+unit+": "+in.MachineName(machine), machine))
	}
	return tables
}

// CheckTables returns an error that names the rules which [Instance.Tables] leaves out.
func (in *Instance) CheckTables() error { return in.checkColumns("tables") }

func (in *Instance) processingTable(title string) Table {
	type column struct {
		heading string
		values  []float64
	}
	r := in.fileRules()
	columns := slices.DeleteFunc([]column{{"Release", r.Release}, {"Due", r.Due}, {"Weight", r.Weight}}, func(c column) bool { return c.values == nil })
	return func(yield func([]any) bool) {
		row := []any{"Job"}
		if in.labels.families != nil {
			row = append(row, "Family")
		}
		for machine := range in.machines {
			row = append(row, in.MachineName(machine))
		}
		for _, c := range columns {
			row = append(row, c.heading)
		}
		more := yield([]any{title}) && yield(row)
		for job := 0; more && job < in.jobs; job++ {
			if row = append(row[:0], in.JobName(job)); in.labels.families != nil {
				row = append(row, in.Family(job))
			}
			for machine := range in.machines {
				row = append(row, in.processingTime(job, machine))
			}
			for _, c := range columns {
				if row = append(row, c.values[job]); c.values[job] == draft.NoDate {
					row[len(row)-1] = nil
				}
			}
			more = yield(row)
		}
	}
}

// changeoverLayout is what the tables of all machines have in common.
type changeoverLayout struct {
	in     *Instance
	corner string
	// jobs has a job for each row and column, and labels their labels.
	jobs   []int
	labels []string
	// pair is nil for tables by job.
	pair familyPair
}

func (in *Instance) changeoverLayout() changeoverLayout {
	l, label := changeoverLayout{in: in, corner: `From job \ To job`}, in.JobName
	if in.byFamily() {
		l.corner, l.pair, label = `From family \ To family`, in.familyPairs(), in.Family
	}
	for job := range in.jobs {
		if l.pair == nil || !slices.Contains(l.labels, label(job)) {
			l.jobs, l.labels = append(l.jobs, job), append(l.labels, label(job))
		}
	}
	return l
}

func (l changeoverLayout) table(title string, machine int) Table {
	return func(yield func([]any) bool) {
		row := []any{l.corner}
		for _, label := range l.labels {
			row = append(row, label)
		}
		more := yield([]any{title}) && yield(row)
		if more && l.in.hasInitial() {
			more = yield(l.row(row, l.startLabel(), l.in.Dummy(), machine))
		}
		for i := 0; more && i < len(l.jobs); i++ {
			more = yield(l.row(row, l.labels[i], l.jobs[i], machine))
		}
	}
}

func (l changeoverLayout) startLabel() string {
	label := "start"
	for slices.Contains(l.labels, label) {
		label += "*"
	}
	return label
}

func (l changeoverLayout) row(row []any, label string, from, machine int) []any {
	row = append(row[:0], label)
	for _, to := range l.jobs {
		a, b := from, to
		if l.pair != nil {
			a, b = l.pair(from, to)
		}
		row = append(row, l.in.setupTime(a, b, machine))
	}
	return row
}

// WriteCSV writes [Instance.Tables] one under another, unless [Instance.CheckTables] fails.
func (in *Instance) WriteCSV(w io.Writer) error {
	if err := in.CheckTables(); err != nil {
		return err
	}
	names := slices.Concat(in.labels.jobs, in.labels.machines, in.labels.families)
	return csvtext.Write(w, names, func(yield func([]any) bool) {
		for i, table := range in.Tables() {
			if i > 0 && !yield(nil) {
				return
			}
			for row := range table {
				if !yield(row) {
					return
				}
			}
		}
	})
}
