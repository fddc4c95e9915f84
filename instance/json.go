package instance

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
	"github.com/sdstpar/sdstpar/instance/internal/jsonshop"
)

// null is written as JSON's null.
const null = draft.NoDate

// jsonWriter leaves errors to Flush, which reports the first.
type jsonWriter struct{ *bufio.Writer }

// WriteJSON writes the shop in our own JSON, which holds all of it. A shop without
// rules is written as version 1, so that older programs can read it.
func (in *Instance) WriteJSON(w io.Writer) error {
	out, version := jsonWriter{bufio.NewWriterSize(w, 1<<16)}, 1
	if in.ruleNames() != nil {
		version = jsonshop.Version
	}
	fmt.Fprintf(out, `{"version": %d`, version)
	out.member("unit", in.labels.unit, in.labels.unit != "")
	out.member("jobs", in.labels.jobs, in.labels.jobs != nil)
	out.member("machines", in.labels.machines, in.labels.machines != nil)
	out.member("families", in.labels.families, in.labels.families != nil)
	out.times(in)
	out.rules(in.fileRules())
	fmt.Fprintln(out, "}")
	return out.Flush()
}

func (out jsonWriter) times(in *Instance) {
	out.key("processing")
	out.matrix(in.jobs, in.machines, func(job, machine int) float64 {
		if in.Skips(job, machine) {
			return null
		}
		return in.processingTime(job, machine)
	})
	setup := func(from, to, machine int) float64 {
		if in.Forbids(from, to, machine) {
			return null
		}
		return in.setupTime(from, to, machine)
	}
	if in.hasSetups() || in.anyForbidden(0, in.jobs) {
		out.key("setups")
		separator := "["
		for machine := range in.machines {
			fmt.Fprint(out, separator)
			out.matrix(in.jobs, in.jobs, func(from, to int) float64 { return setup(from, to, machine) })
			separator = ", "
		}
		fmt.Fprint(out, "]")
	}
	if in.hasInitial() || in.anyForbidden(in.jobs, in.jobs+1) {
		out.key("initial")
		out.matrix(in.machines, in.jobs, func(machine, to int) float64 { return setup(in.Dummy(), to, machine) })
	}
}

func (out jsonWriter) rules(r draft.Rules) {
	out.list("release", r.Release)
	out.list("due", r.Due)
	out.list("deadline", r.Deadline)
	out.list("weight", r.Weight)
	for i, pair := range r.Precedences {
		r.Precedences[i] = [2]int{pair[0] + 1, pair[1] + 1}
	}
	for i := range r.Frozen {
		r.Frozen[i]++
	}
	for machine, breaks := range r.Breaks {
		r.Breaks[machine] = append([][2]float64{}, breaks...) // a list even if it is empty
	}
	out.member("precedences", r.Precedences, r.Precedences != nil)
	out.member("frozen", r.Frozen, r.Frozen != nil)
	out.list("available", r.Available)
	out.member("breaks", r.Breaks, r.Breaks != nil)
	if r.Final != nil {
		out.key("final")
		out.matrix(len(r.Final), len(r.Final[0]), func(machine, job int) float64 { return r.Final[machine][job] })
	}
	out.member("flow", r.Flow, r.Flow != "")
	out.member("setup_needs_job", r.SetupNeedsJob, r.SetupNeedsJob != nil)
}

func (out jsonWriter) key(key string) { fmt.Fprintf(out, ",\n%q: ", key) }

func (out jsonWriter) member(key string, value any, present bool) {
	if present {
		text, _ := json.Marshal(value) // strings and finite numbers cannot fail
		out.key(key)
		_, _ = out.Write(text)
	}
}

func (out jsonWriter) list(key string, values []float64) {
	if values != nil {
		out.key(key)
		out.row("[", len(values), func(i int) float64 { return values[i] })
	}
}

// matrix writes a row to a line.
func (out jsonWriter) matrix(rows, columns int, value func(i, j int) float64) {
	opening := "[\n  ["
	for i := range rows {
		out.row(opening, columns, func(j int) float64 { return value(i, j) })
		opening = ",\n  ["
	}
	fmt.Fprint(out, "]")
}

func (out jsonWriter) row(opening string, length int, value func(int) float64) {
	text := append(out.AvailableBuffer(), opening...)
	for i := range length {
		if v := value(i); v == null {
			text = append(text, "null,"...)
		} else {
			text = append(appendTime(text, v), ',')
		}
	}
	text[len(text)-1] = ']'
	_, _ = out.Write(text)
}
