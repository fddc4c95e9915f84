package engine_test

import (
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

func TestNodeWhoseLPFailsIsBranchedOn(t *testing.T) {
	highstest.Require(t)
	// This brancher splits the nodes without an LP on their first free column.
	blind := plugin{branch: func(node *engine.Node) ([]engine.Child, bool, error) {
		for column := 0; column < 9 && node.X() == nil; column++ {
			if lower, upper := node.Bounds(column); lower < upper {
				return []engine.Child{{Columns: []engine.Bounds{{Index: column}}}, {Columns: []engine.Bounds{{Index: column, Lower: 1, Upper: 1}}}}, true, nil
			}
		}
		return nil, false, nil
	}}
	for seed := range uint64(18) {
		problem := knapsacks(seed, 9, 3, []engine.Plugins{{}, {Brancher: blind}}[seed%2])
		best, optimum := bestPacking(problem, nil)
		run := search.NewRun(t.Context(), search.Limits{})
		solver, err := engine.NewSolver(run, problem, engine.Settings{Debug: best, NoHeuristics: seed < 12})
		if err != nil {
			t.Fatal(err)
		}
		solver.FailLPs(1 + int64(seed%3))
		err = solver.Search(t.Context(), 2)
		if result := solver.Result(); err != nil || result.Status != engine.Optimal || result.Value != optimum {
			t.Errorf("seed %d: %v at %v, error %v; want %v", seed, result.Status, result.Value, err, optimum)
		}
		solver.Close()
		run.Close()
	}
}
