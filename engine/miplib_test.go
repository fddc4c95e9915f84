package engine_test

import (
	"math"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/mipfile"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

// Each model is solved twice: the second time without heuristics, and with the
// first optimum guarded.
func TestQuickMIPLIBModels(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds, on one thread")
	}
	highstest.Require(t)
	quick := []string{"egout", "flugpl", "gen", "khb05250", "lseu", "p0033", "p0548", "rgn"}
	for _, optimum := range dataset.Optima(t, "mps") {
		if !slices.Contains(quick, optimum.Name) {
			continue
		}
		problem, err := mipfile.ReadFile(dataset.Path(t, "mps", optimum.Name+".mps"))
		if err != nil {
			t.Fatal(err)
		}
		settings := engine.Settings{Threads: 1}
		for range 2 {
			result, err := engine.Solve(t.Context(), problem, settings)
			if err != nil || result.Status != engine.Optimal || math.Abs(result.Value/optimum.Value-1) > 1e-6 {
				t.Errorf("%s: got %v at %v, %v; want %v", optimum.Name, result.Status, result.Value, err, optimum.Value)
			}
			settings.NoHeuristics, settings.Debug = true, result.X
		}
	}
}
