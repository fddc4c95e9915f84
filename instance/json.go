package instance

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"

	"github.com/sdstpar/sdstpar/instance/internal/jsonshop"
)

// WriteJSON writes the shop in our own JSON, which holds all of it.
func (in *Instance) WriteJSON(w io.Writer) error {
	out := bufio.NewWriterSize(w, 1<<16) // Flush reports the first error
	fmt.Fprintf(out, `{"version": %d`, jsonshop.Version)
	if in.labels.unit != "" {
		unit, _ := json.Marshal(in.labels.unit) // strings cannot fail
		fmt.Fprintf(out, ",\n\"unit\": %s", unit)
	}
	keys := []string{"jobs", "machines", "families"}
	for i, names := range [][]string{in.labels.jobs, in.labels.machines, in.labels.families} {
		if names != nil {
			list, _ := json.Marshal(names)
			fmt.Fprintf(out, ",\n%q: %s", keys[i], list)
		}
	}
	fmt.Fprint(out, ",\n\"processing\": ")
	writeMatrix(out, in.jobs, in.machines, in.processingTime)
	if in.hasSetups() {
		separator := ",\n\"setups\": ["
		for machine := range in.machines {
			fmt.Fprint(out, separator)
			writeMatrix(out, in.jobs, in.jobs, func(from, to int) float64 { return in.setupTime(from, to, machine) })
			separator = ", "
		}
		fmt.Fprint(out, "]")
	}
	if in.hasInitial() {
		fmt.Fprint(out, ",\n\"initial\": ")
		writeMatrix(out, in.machines, in.jobs, func(machine, to int) float64 { return in.setupTime(in.Dummy(), to, machine) })
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

// writeMatrix writes a row to a line.
func writeMatrix(out *bufio.Writer, rows, columns int, value func(i, j int) float64) {
	opening := "[\n  ["
	for i := range rows {
		text := append(out.AvailableBuffer(), opening...)
		for j := range columns {
			text = append(appendTime(text, value(i, j)), ',')
		}
		text[len(text)-1] = ']'
		_, _ = out.Write(text)
		opening = ",\n  ["
	}
	fmt.Fprint(out, "]")
}
