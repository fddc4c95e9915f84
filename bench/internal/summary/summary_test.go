package summary

import (
	"encoding/xml"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/bench/internal/known"
	"github.com/sdstpar/sdstpar/bench/internal/record"
)

const small, large = "SDST10_ta001", "SDST50_ta031"

var published = known.Published{small: {Makespan: 100, Bound: 100}, large: {Makespan: 250, Bound: 125}}

func result(name, solver string, bound, makespan int64, seconds float64) record.Result {
	return record.Result{
		Instance: name, Jobs: map[string]int{small: 20, large: 50}[name], Machines: 5, Solver: solver,
		Bound: bound, Makespan: &makespan, Seconds: seconds, Wall: seconds, CPU: 1.5 * seconds,
	}
}

func ourRun() *record.Record {
	return &record.Record{
		Settings: record.Settings{TimeLimit: 10, Threads: 2, Solvers: []record.Solver{{Name: record.Ours}}},
		Results:  []record.Result{result(large, record.Ours, 180, 200, 10), result(small, record.Ours, 100, 100, 2)},
	}
}

func expect(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestQuality(t *testing.T) {
	expect(t, Quality(ourRun().Results, published),
		"| 20 x 5 | 1 | 1 | 0.00 | 0.0 | 1 | 0 | +0.00 | 0 | 2.00 | 1.50 | | 50 x 5 |",
		"| SDST50 | 1 | 0 | 10.00 | 50.0 | 1 | 1 | -20.00 | 1 |",
		"| **all** | 2 | 1 | 5.00 | 25.0 | 2 | 1 | -10.00 | 1 | 6.00 | 1.50 |")
	expect(t, Quality(ourRun().Results, nil), "| **all** | 2 | 1 | 5.00 | 6.00 | 1.50 |")
}

func TestCompare(t *testing.T) {
	after := &record.Record{Results: []record.Result{result(large, record.Ours, 171, 190, 10), result(small, record.Ours, 100, 100, 1), result("new", record.Ours, 1, 2, 1)}}
	text, err := Compare(ourRun(), after)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, text, "| **all** | 2 | -2.500 | 1:0 | -2.500 | 0:1 | 5.000 > 5.000 | 1 > 1 | x0.50 |")
}

func TestPeersListsWhereWeAreNotAhead(t *testing.T) {
	run := ourRun()
	run.Settings.Solvers = append(run.Settings.Solvers, record.Solver{Name: "a"}, record.Solver{Name: "b"}, record.Solver{Name: "c"})
	run.Results = append(run.Results,
		result(large, "a", 181, 200, 15), result(small, "a", 100, 100, 9),
		record.Result{Instance: large, Solver: "b", Bound: 170, Wall: 1}, record.Result{Instance: small, Solver: "b", Status: record.Killed},
		result(large, "c", 100, 199, 10))
	expect(t, Peers(run),
		"| 180..200 | 181..200 (took 15.0 s) | 170..none | 100..199 |", "| 100 in 2.00 s | 100 in 9.00 s | killed | not run |", "in 2 of 5 pairings",
		"behind on: - "+large+", in bound: a has", "- "+large+", in makespan: c has 100..199, and we have 180..200. We are level",
		"level on: - "+large+", in makespan: a has", small+", in makespan and bound: a has 100 in 9.00 s")
}

func TestFailedPeerIsNoWin(t *testing.T) {
	run := ourRun()
	run.Settings.Solvers = append(run.Settings.Solvers, record.Solver{Name: "a"})
	run.Results = append(run.Results, record.Result{Instance: large, Solver: "a", Status: record.Failed, Error: "no licence"})
	expect(t, Peers(run), "in 0 of 0 pairings", "is not counted, on: - "+large+": a, with no licence")
}

func TestPlot(t *testing.T) {
	var svg strings.Builder
	if err := Plot(&svg, ourRun(), published); err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal([]byte(svg.String()), new(struct{})); err != nil {
		t.Error(err)
	}
	// The axis runs from -55% to 1% over 480 pixels, and our bar from -28% to -20%.
	expect(t, svg.String(), "50 x 5: 50.0% published, 10.0% ours.", `d="M361.4 0H430" class="ours"`)
	if Plot(&svg, ourRun(), nil) == nil {
		t.Error("a plot without published values")
	}
}
