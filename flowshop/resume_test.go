package flowshop_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// Each run does only two nodes, so the proof needs the tree of those before it.
func TestResumedRunsUnderRules(t *testing.T) {
	resumed := 0
	for seed := range seeds(30) {
		in, objective := shoptest.WithRules(seed, 6)
		settings := flowshop.Settings{
			Objective: objective, Method: flowshop.Exact, NoHeuristics: true, Threads: 1, Deterministic: true, Limits: search.Limits{Nodes: 2},
			Checkpoint: search.Checkpoint{Path: filepath.Join(t.TempDir(), "saved"), OnResume: func(search.Progress) { resumed++ }},
		}
		result := solveUnderRules(t, in, settings)
		for runs := 0; result.Status == search.NodeLimit && runs < 500; runs++ {
			result = solveUnderRules(t, in, settings)
		}
		want := optimum(t, in, objective)
		checkProven(t, fmt.Sprint("seed ", seed), result, want)
		settings.Method, settings.NoHeuristics = flowshop.Heuristic, false
		checkProven(t, fmt.Sprint("seed ", seed, " once more"), solveUnderRules(t, in, settings), want)
	}
	if resumed < 2*int(seeds(30)) {
		t.Errorf("only %d runs were resumed", resumed)
	}
}

// underAllRules returns a shop that has each kind of rule, after a change to it.
func underAllRules(t testing.TB, change func(*instance.Instance, *instance.Rules)) *instance.Instance {
	t.Helper()
	in, err := instance.ReadFile(filepath.Join("testdata", "shop-families.txt"))
	if err != nil {
		t.Fatal(err)
	}
	n, m := in.Jobs(), in.Machines()
	r := instance.Rules{
		Release: make([]int64, n), Due: slices.Repeat([]int64{900}, n), Deadline: slices.Repeat([]int64{1e5}, n), Weight: slices.Repeat([]int64{2}, n),
		Precedences: []instance.Precedence{{Before: 3, After: 4}}, Frozen: []int{1}, Available: make([]int64, m),
		Breaks: make([][]instance.Break, m), SetupNeedsJob: make([]bool, m), Final: slices.Repeat([][]int64{make([]int64, n)}, m),
	}
	r.Release[2], r.Available[1], r.SetupNeedsJob[0], r.Breaks[1] = 50, 10, true, []instance.Break{{From: 300, To: 305}}
	in.Skip(5, 1)
	in.Forbid(6, 7, 0)
	change(in, &r)
	if err := in.SetRules(r); err != nil {
		t.Fatal(err)
	}
	return in
}

func unchanged(*instance.Instance, *instance.Rules) {}

// resumeStored returns the settings that go on from a file which was stopped in
// mid-search, with the heuristics off. Every later release must go on from it.
func resumeStored(t testing.TB) flowshop.Settings {
	return flowshop.Settings{
		Objective: "makespan,tardiness", Method: flowshop.Exact, NoHeuristics: true, Threads: 1, Deterministic: true, Limits: search.Limits{Nodes: 1},
		Checkpoint: search.Checkpoint{Path: dataset.Unpack(t, filepath.Join("testdata", "checkpoint-v1-rules.base64"))},
	}
}

func TestCheckpointOfVersion1UnderRules(t *testing.T) {
	settings := resumeStored(t)
	var resumed search.Progress
	settings.Checkpoint.OnResume = func(p search.Progress) { resumed = p }
	result := solveUnderRules(t, underAllRules(t, unchanged), settings)
	if saved, err := os.ReadFile(settings.Checkpoint.Path); err != nil || len(saved) < 5000 {
		t.Errorf("the relaxation's tree was lost: %d bytes, %v", len(saved), err)
	}
	if resumed.Nodes != 32184 || resumed.Value != 3983 || resumed.Bound != 3391 || result.Makespan > 3983 || result.Bound < 3391 {
		t.Errorf("went from %+v to %+v", resumed, result)
	}
}

func TestCheckpointFitsOnlyItsRulesAndObjective(t *testing.T) {
	type shop = *instance.Instance
	type rules = *instance.Rules
	settings := resumeStored(t)
	check := func(name string, in shop) {
		if _, err := flowshop.Solve(t.Context(), in, settings); err == nil || !strings.Contains(err.Error(), "belongs to another") {
			t.Errorf("another %s: %v", name, err)
		}
	}
	for name, change := range map[string]func(shop, rules){
		"time":       func(in shop, _ rules) { in.Setup(2, 3)[1]++ },
		"skip":       func(in shop, _ rules) { in.Skip(4, 0) },
		"changeover": func(in shop, _ rules) { in.Forbid(7, 6, 0) },
		"release":    func(_ shop, r rules) { r.Release[0]++ },
		"due date":   func(_ shop, r rules) { r.Due[0]++ },
		"deadline":   func(_ shop, r rules) { r.Deadline[0]++ },
		"weight":     func(_ shop, r rules) { r.Weight[0]++ },
		"precedence": func(_ shop, r rules) { r.Precedences[0].After++ },
		"frozen job": func(_ shop, r rules) { r.Frozen[0]++ },
		"start":      func(_ shop, r rules) { r.Available[0]++ },
		"break":      func(_ shop, r rules) { r.Breaks[1][0].To++ },
		"cleaning":   func(_ shop, r rules) { r.Final[0][0]++ },
		"setup":      func(_ shop, r rules) { r.SetupNeedsJob[1] = true },
		"flow":       func(_ shop, r rules) { r.Flow = instance.Blocking },
	} {
		check(name, underAllRules(t, change))
	}
	for _, settings.Objective = range []instance.Objective{"makespan", "tardiness,makespan", "makespan,tardiness+setup"} {
		check("objective", underAllRules(t, unchanged))
	}
}

// FuzzCheckpointUnderRules signs what it is given, so as to get past the checksum.
func FuzzCheckpointUnderRules(f *testing.F) {
	in, settings := underAllRules(f, unchanged), resumeStored(f)
	data, err := os.ReadFile(settings.Checkpoint.Path)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(data[:len(data)-sha256.Size])
	f.Fuzz(func(t *testing.T, data []byte) {
		settings, sum := settings, sha256.Sum256(data)
		settings.Checkpoint.Path, settings.Limits = filepath.Join(t.TempDir(), "saved"), stoppedEarly("", "").Limits
		if err := os.WriteFile(settings.Checkpoint.Path, slices.Concat(data, sum[:]), 0o600); err != nil {
			t.Fatal(err)
		}
		checkSurvives(t, func() error {
			_, err := flowshop.Solve(t.Context(), in, settings)
			return err
		})
	})
}
