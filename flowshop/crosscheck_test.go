package flowshop_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// justAbove returns the shortest sequence near best that is longer than it, or
// nil if it finds none.
func justAbove(in *instance.Instance, best []int, optimum int64) (above []int) {
	rng, least := rand.New(rand.NewPCG(1, 1)), int64(-1)
	for range 2000 {
		trial := slices.Clone(best)
		for range 1 + rng.IntN(2) {
			a, b := rng.IntN(len(trial)), rng.IntN(len(trial))
			trial[a], trial[b] = trial[b], trial[a]
		}
		if makespan, _ := in.Makespan(trial); makespan > optimum && (least < 0 || makespan < least) {
			above, least = trial, makespan
		}
	}
	return above
}

// These shops are beyond enumeration. The two searches share no bound, and no
// heuristic helps either to the optimum.
func TestExactSearchAndBranchAndCutAgree(t *testing.T) {
	highstest.Require(t)
	shops := uint64(15)
	if testing.Short() {
		shops = 2
	}
	for seed := range shops {
		in := shoptest.Random(seed, 10+int(seed%5), 3-int(seed%5)/3)
		settings := flowshop.Settings{Method: flowshop.Exact, Threads: 1 + int(seed%3), NoHeuristics: true}
		first := solveChecked(t.Context(), t, in, settings)
		above := justAbove(in, first.Sequence, first.Makespan)
		for _, c := range []struct {
			method flowshop.Method
			start  []int
		}{{flowshop.BranchAndCut, nil}, {flowshop.BranchAndCut, above}, {flowshop.Exact, above}} {
			settings.Method, settings.Start = c.method, c.start
			if result := solveChecked(t.Context(), t, in, settings); result.Status != search.Optimal || result.Makespan != first.Bound {
				t.Errorf("seed %d, %s from %v: %+v, but the exact search proved %d", seed, c.method, c.start, result, first.Bound)
			}
		}
	}
}
