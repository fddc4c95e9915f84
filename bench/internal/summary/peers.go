package summary

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/sdstpar/sdstpar/bench/internal/record"
)

// Peers returns a table of every solver on every instance, and lists where ours is
// not ahead.
func Peers(run *record.Record) string {
	rows, cores := [][]string{{"instance", "size"}}, []string{"cores used", ""}
	for _, solver := range run.Settings.Solvers {
		rows[0] = append(rows[0], solver.Name)
		cores = append(cores, column{cell: coresUsed}.over(always).cell(run.Of(solver.Name)))
	}
	seen := map[string]bool{}
	for _, first := range run.Results {
		if seen[first.Instance] {
			continue
		}
		seen[first.Instance] = true
		row := []string{plain(first.Instance), sizeOf(first)}
		for _, solver := range run.Settings.Solvers {
			cell := "not run"
			if result, found := run.Find(first.Instance, solver.Name); found {
				cell = Outcome(result, run.Settings.TimeLimit)
			}
			row = append(row, cell)
		}
		rows = append(rows, row)
	}
	text := Table(append(rows, cores))
	if len(run.Of(record.Ours)) > 0 {
		text += "\n" + standings(run)
	}
	return text
}

// Outcome spells a result: an optimum and its time, or else bound..makespan.
func Outcome(r record.Result, limit float64) string {
	const tolerated = 1.1 // times the limit
	text := fmt.Sprintf("%d..none", r.Bound)
	switch {
	case r.Status == record.Killed || r.Status == record.Failed:
		return r.Status
	case r.Proven():
		return fmt.Sprintf("%d in %.2f s", r.Bound, r.Seconds)
	case hasSchedule(r):
		text = fmt.Sprintf("%d..%d", r.Bound, *r.Makespan)
	}
	if r.Seconds > tolerated*limit {
		text += fmt.Sprintf(" (took %.1f s)", r.Seconds)
	}
	return text
}

// standings lists each case in which a peer is ahead of us, or level. A peer that
// crashed has not lost, so it is listed apart.
func standings(run *record.Record) string {
	var behind, level, failed []string
	pairs, wins := 0, 0
	for _, peer := range run.Results {
		ours, found := run.Find(peer.Instance, record.Ours)
		if !found || peer.Solver == record.Ours || !hasSchedule(ours) {
			continue
		}
		if peer.Status == record.Failed {
			failed = append(failed, fmt.Sprintf("- %s: %s, with %s\n", plain(peer.Instance), peer.Solver, plain(peer.Error)))
			continue
		}
		makespan, bound := 1, cmp.Compare(ours.Bound, peer.Bound)
		if hasSchedule(peer) {
			makespan = cmp.Compare(*peer.Makespan, *ours.Makespan)
		}
		line := func(lead int) string {
			return fmt.Sprintf("- %s, in %s: %s has %s, and we have %s.\n", plain(peer.Instance), measures(makespan == lead, bound == lead),
				peer.Solver, Outcome(peer, run.Settings.TimeLimit), Outcome(ours, run.Settings.TimeLimit))
		}
		if pairs++; makespan > 0 && bound > 0 {
			wins++
		}
		if makespan < 0 || bound < 0 {
			behind = append(behind, line(-1))
		}
		if makespan == 0 || bound == 0 {
			level = append(level, line(0))
		}
	}
	text := fmt.Sprintf("We are ahead in both makespan and bound in %d of %d pairings.\n\n%s\n%s", wins, pairs, list("We are behind", behind), list("We are level", level))
	if failed != nil {
		text += "\n" + list("A peer failed, and is not counted,", failed)
	}
	return text
}

func measures(makespan, bound bool) string {
	switch {
	case makespan && bound:
		return "makespan and bound"
	case makespan:
		return "makespan"
	}
	return "bound"
}

func list(opening string, lines []string) string {
	if lines == nil {
		return opening + " nowhere.\n"
	}
	return opening + " on:\n\n" + strings.Join(lines, "")
}
