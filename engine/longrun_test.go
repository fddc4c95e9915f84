package engine_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

func TestDeterministicSolvesAgree(t *testing.T) {
	highstest.Require(t)
	for _, limit := range []int64{0, 300} {
		outcomes := map[string]bool{}
		for range 3 {
			settings := engine.Settings{Threads: 3, Deterministic: true, Limits: engine.Limits{Nodes: limit}}
			result, err := engine.Solve(t.Context(), knapsacks(5, 26, 5, engine.Plugins{}), settings)
			if err != nil || result.Nodes < 300 {
				t.Fatalf("%d nodes, error %v", result.Nodes, err)
			}
			outcomes[fmt.Sprint(result.Status, result.X, result.Bound, result.Nodes, result.Pivots)] = true
		}
		if len(outcomes) != 1 {
			t.Errorf("the solves differ: %v", outcomes)
		}
	}
}

func TestResumedSolvesReachTheOptimum(t *testing.T) {
	highstest.Require(t)
	resumed := 0
	for seed := range uint64(8) {
		problem := knapsacks(seed, 14, 6, engine.Plugins{})
		// Presolve drops this row, so that a saved tree needs its own program.
		problem.Rows = append([]engine.Row{engine.AtMost(5, engine.Sum(0, 1)...)}, problem.Rows...)
		best, optimum := bestPacking(problem, nil)
		settings := engine.Settings{Debug: best, NoHeuristics: true, Limits: engine.Limits{Nodes: 4}, Cuts: []string{"cover"}}
		settings.Checkpoint = search.Checkpoint{Path: filepath.Join(t.TempDir(), "saved"), OnResume: func(p engine.Progress) {
			if resumed++; p.Bound < optimum || p.Value > optimum {
				t.Errorf("seed %d: resumed at %+v, but the optimum is %v", seed, p, optimum)
			}
		}}
		var result engine.Result
		for turn := int(seed); result.Status != engine.Optimal; turn++ {
			settings.Threads, settings.NoPresolve, settings.Deterministic = 1+turn%3, turn%2 == 0, turn%5 == 0
			before := result.Nodes
			var err error
			if result, err = engine.Solve(t.Context(), problem, settings); err != nil || (result.Nodes <= before && result.Status != engine.Optimal) {
				t.Fatalf("seed %d: %v after %d nodes, error %v", seed, result.Status, result.Nodes, err)
			}
		}
		if result.Value != optimum {
			t.Errorf("seed %d: got %v, want %v", seed, result.Value, optimum)
		}
		problem.Columns[0].Cost++
		if _, err := engine.Solve(t.Context(), problem, settings); err == nil || !strings.Contains(err.Error(), "another instance") {
			t.Errorf("seed %d: a changed problem got %v", seed, err)
		}
	}
	if resumed < 16 {
		t.Errorf("only %d solves went on from a checkpoint", resumed)
	}
}
