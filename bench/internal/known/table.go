package known

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/bench/internal/record"
	"github.com/sdstpar/sdstpar/bench/internal/shops"
)

const tableHeading = "# sdstpar's best results, version 1: instance, makespan, lower bound, then the jobs in order, from 1"

// Table holds our best sequence and our best bound for each of Ruiz's instances.
// The two may come from different runs.
type Table map[string]record.Result

// ReadTable reads a table. It recomputes nothing.
func ReadTable(path string) (Table, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	if strings.TrimSpace(lines[0]) != tableHeading {
		return nil, fmt.Errorf("%s:1: a table begins with %q", path, tableHeading)
	}
	table := Table{}
	for at, line := range lines[1:] {
		if err := table.parseRow(strings.Fields(line)); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, at+2, err)
		}
	}
	return table, nil
}

func (t Table) parseRow(words []string) error {
	if len(words) < 4 || !isRuiz(words[0]) {
		return errors.New("a row has the name of one of Ruiz's instances, a makespan, a bound and a sequence")
	}
	if _, found := t[words[0]]; found {
		return fmt.Errorf("a second row for %s", words[0])
	}
	values, err := integers(words[1:])
	if err != nil {
		return err
	}
	sequence := make([]int, len(values)-2)
	for place, job := range values[2:] {
		sequence[place] = int(job)
	}
	t.set(words[0], values[0], values[1], sequence)
	return nil
}

func isRuiz(name string) bool { return shops.Class(name) != "" && !shops.IsFile(name) }

func (t Table) set(name string, makespan, bound int64, sequence []int) {
	row := record.Result{Instance: name, Solver: record.Ours, Makespan: &makespan, Bound: bound, Sequence: sequence}
	_, _ = fmt.Sscanf(shops.Size(name), "%dx%d", &row.Jobs, &row.Machines) // each of Ruiz's has a size
	t[name] = row
}

// Rows returns the rows by Taillard's number, and then by class.
func (t Table) Rows() []record.Result {
	key := func(r record.Result) string {
		class, number, _ := strings.Cut(r.Instance, "_")
		return fmt.Sprint(number, slices.Index(shops.Classes, class))
	}
	return slices.SortedFunc(maps.Values(t), func(a, b record.Result) int { return strings.Compare(key(a), key(b)) })
}

// Merge takes what is better in a result of our solver on one of Ruiz's instances,
// and reports whether anything was. It recomputes a sequence before it takes it.
func (t Table) Merge(result record.Result) (improved bool, err error) {
	if result.Solver != record.Ours || !isRuiz(result.Instance) || result.Makespan == nil {
		return false, nil
	}
	best, found := t[result.Instance]
	bound := max(best.Bound, result.Bound)
	improved = bound > best.Bound
	if !found || *result.Makespan < *best.Makespan {
		if err := Recompute(result); err != nil {
			return false, err
		}
		best, improved = result, true
	}
	if bound > *best.Makespan {
		return false, fmt.Errorf("%s: the bound %d exceeds the makespan %d", result.Instance, bound, *best.Makespan)
	}
	t.set(result.Instance, *best.Makespan, bound, best.Sequence)
	return improved, nil
}

// Write writes the table as [ReadTable] reads it.
func (t Table) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, tableHeading)
	for _, row := range t.Rows() {
		fmt.Fprintf(out, "%s %d %d  %s\n", row.Instance, *row.Makespan, row.Bound, strings.Trim(fmt.Sprint(row.Sequence), "[]"))
	}
	return out.Flush()
}
