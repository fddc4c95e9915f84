package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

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
	search.TimeLimit:   "the best order found in the time allowed",
	search.NodeLimit:   "the best order found in the nodes allowed",
	search.GapLimit:    "as close to the best possible as was asked for",
	search.Interrupted: "the best order found before the stop",
	search.Failed:      "the best order found before an error",
}

func (r *Report) facts() []fact {
	status := fact{"Status", strings.ReplaceAll(r.result.Status.String(), "_", " "), statusRemarks[r.result.Status]}
	bound := fact{"Lower bound", r.time(r.bound), "no order can finish before this"}
	if r.timings == nil {
		status.Remark = "stopped before any schedule was found"
		return []fact{status, bound}
	}
	if tolerance := r.shop.Tolerance(); tolerance > 0 && r.result.Status == search.Optimal {
		status.Remark += " by more than " + r.time(tolerance)
	}
	gap := fact{"Gap", percent(r.gap()), ""}
	if distance := tidy(r.makespan - r.bound); distance > 0 {
		gap.Remark = "a better order could save " + r.time(distance) + " at most"
	}
	return []fact{status, {"Makespan", r.time(r.makespan), "when the last job is finished"}, bound, gap, r.saving()}
}

func (r *Report) saving() fact {
	saved := tidy(r.fileOrder - r.makespan)
	if saved <= 0 {
		return fact{"Saving", "none", "the order in the file takes " + r.time(r.fileOrder)}
	}
	return fact{"Saving", r.time(saved), fmt.Sprintf("%s less than the %s of the order in the file", percent(saved/r.fileOrder), r.time(r.fileOrder))}
}

// time spells a time for people, with its unit if that is known.
func (r *Report) time(v float64) string {
	return strings.TrimSpace(number(tidy(v)) + " " + r.shop.Unit())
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

// WriteText writes status, makespan, bound, gap and sequence, one to a line.
func (r *Report) WriteText(w io.Writer) error {
	facts := append(r.facts(), fact{Name: "Search", Value: r.effort()})
	if r.timings != nil {
		facts = append(facts, fact{Name: "Sequence", Value: r.sequenceLine()})
	}
	var text strings.Builder
	for _, f := range facts {
		fmt.Fprintf(&text, "%-13s%s", f.Name+":", f.Value)
		if f.Remark != "" {
			fmt.Fprintf(&text, " (%s)", f.Remark)
		}
		text.WriteByte('\n')
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func (r *Report) sequenceLine() string {
	names, separator := make([]string, len(r.result.Sequence)), " "
	for place, job := range r.result.Sequence {
		names[place] = listed(r.shop.JobName(job))
		if strings.Contains(names[place], " ") {
			separator = ", "
		}
	}
	return strings.Join(names, separator)
}

// listed quotes a name that would break a list, or steer a terminal.
func listed(name string) string {
	if strings.Contains(name, ",") || strings.HasPrefix(name, `"`) || strings.TrimSpace(name) != name || strings.ContainsFunc(name, unicode.IsControl) {
		return strconv.Quote(name)
	}
	return name
}
