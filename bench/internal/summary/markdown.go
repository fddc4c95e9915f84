// Package summary turns checked results into Markdown tables and a plot.
package summary

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/bench/internal/record"
	"github.com/sdstpar/sdstpar/bench/internal/shops"
)

// A group is the results of one row.
type group struct {
	name    string
	results []record.Result
}

// bySize groups results by size, the smallest first.
func bySize(results []record.Result) (groups []group) {
	sorted := slices.SortedStableFunc(slices.Values(results), func(a, b record.Result) int {
		return cmp.Or(a.Jobs-b.Jobs, a.Machines-b.Machines)
	})
	for _, r := range sorted {
		if name := sizeOf(r); len(groups) == 0 || groups[len(groups)-1].name != name {
			groups = append(groups, group{name: name})
		}
		last := &groups[len(groups)-1]
		last.results = append(last.results, r)
	}
	return groups
}

func sizeOf(r record.Result) string { return fmt.Sprintf("%d x %d", r.Jobs, r.Machines) }

// groupsOf returns a group for each size, for each of Ruiz's classes, and for all.
func groupsOf(results []record.Result) []group {
	groups := bySize(results)
	for _, class := range shops.Classes {
		if members := those(results, func(r record.Result) bool { return shops.Class(r.Instance) == class }); members != nil {
			groups = append(groups, group{class, members})
		}
	}
	return append(groups, group{"**all**", results})
}

func those(results []record.Result, keep func(record.Result) bool) (kept []record.Result) {
	for _, r := range results {
		if keep(r) {
			kept = append(kept, r)
		}
	}
	return kept
}

func sum(results []record.Result, value func(record.Result) float64) (total float64) {
	for _, r := range results {
		total += value(r)
	}
	return total
}

func mean(results []record.Result, value func(record.Result) float64) float64 {
	return sum(results, value) / float64(len(results))
}

// above returns by how many per cent a value lies above a reference.
func above(value, reference int64) float64 {
	if value == reference {
		return 0
	}
	return 100 * float64(value-reference) / float64(reference)
}

// A column is a heading, and how to fill a cell from a group's results.
type column struct {
	heading string
	cell    func([]record.Result) string
}

func countColumn(heading string, holds func(record.Result) bool) column {
	return column{heading, func(results []record.Result) string { return fmt.Sprint(len(those(results, holds))) }}
}

func meanColumn(heading, format string, value func(record.Result) float64) column {
	return column{heading, func(results []record.Result) string { return fmt.Sprintf(format, mean(results, value)) }}
}

// over makes a column look only at the results for which it has a meaning.
func (c column) over(keep func(record.Result) bool) column {
	return column{c.heading, func(results []record.Result) string {
		if kept := those(results, keep); kept != nil {
			return c.cell(kept)
		}
		return "-"
	}}
}

func always(record.Result) bool { return true }

func hasSchedule(r record.Result) bool { return r.Makespan != nil }

// coresUsed is CPU time over wall time, which shows both idle threads and a busy machine.
func coresUsed(results []record.Result) string {
	cpu, wall := sum(results, func(r record.Result) float64 { return r.CPU }), sum(results, func(r record.Result) float64 { return r.Wall })
	return fmt.Sprintf("%.2f", cpu/wall)
}

func groupTable(groups []group, columns []column) string {
	rows := [][]string{{""}}
	for _, c := range columns {
		rows[0] = append(rows[0], c.heading)
	}
	for _, g := range groups {
		row := []string{g.name}
		for _, c := range columns {
			row = append(row, c.cell(g.results))
		}
		rows = append(rows, row)
	}
	return Table(rows)
}

// Table lays out a heading and rows, aligned so that they read well in a terminal too.
func Table(rows [][]string) string {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], len(cell), 3)
		}
	}
	var text strings.Builder
	for at, row := range rows {
		fmt.Fprintf(&text, "| %-*s |", widths[0], row[0])
		for i, cell := range row[1:] {
			fmt.Fprintf(&text, " %*s |", widths[i+1], cell)
		}
		if at == 0 {
			fmt.Fprintf(&text, "\n|%s|", strings.Repeat("-", widths[0]+2))
			for _, width := range widths[1:] {
				fmt.Fprintf(&text, "%s:|", strings.Repeat("-", width+1))
			}
		}
		text.WriteString("\n")
	}
	return text.String()
}

// plain keeps a file's name or a flag from being read as Markdown.
var plain = strings.NewReplacer(`\`, `\\`, "|", `\|`, "*", `\*`, "<", `\<`, "[", `\[`, "`", "\\`", "\n", " ").Replace

// Method says how a record was measured.
func Method(s record.Settings) string {
	text := fmt.Sprintf("A limit of %g s, %d threads, seed %d, on %s.", s.TimeLimit, s.Threads, s.Seed, plain(s.Processor))
	if len(s.Flags) > 0 {
		text += " Flags: " + plain(strings.Join(s.Flags, " ")) + "."
	}
	text += "\n\n"
	for _, solver := range s.Solvers {
		text += fmt.Sprintf("- `%s`: %s\n", solver.Name, plain(solver.Version))
	}
	return text
}
