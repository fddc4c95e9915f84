package flowshop_test

import (
	"fmt"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// The second run of each pair has one core, stalls at each report, and has a time
// limit that it does not reach.
func TestDeterministicRunsRepeat(t *testing.T) {
	highstest.Require(t)
	in := shoptest.Benchmark(t, "SDST50_ta011")
	for method, nodes := range map[flowshop.Method]int64{
		flowshop.Auto: 30_000, flowshop.Exact: 30_000, flowshop.BranchAndCut: 30, flowshop.Heuristic: 2000,
	} {
		if testing.Short() {
			nodes /= 10
		}
		for _, threads := range []int{1, 3} {
			settings := flowshop.Settings{Method: method, Threads: threads, Seed: 7, Deterministic: true, Limits: search.Limits{Nodes: nodes}}
			outcome := func() string {
				r := solveChecked(t.Context(), t, in, settings)
				return fmt.Sprint(r.Status, r.Bound, r.Nodes, r.Sequence)
			}
			calm := outcome()
			settings.Limits.Time, settings.OnProgress = time.Hour, func(search.Progress) { time.Sleep(10 * time.Millisecond) }
			procs := runtime.GOMAXPROCS(1)
			disturbed := outcome()
			if runtime.GOMAXPROCS(procs); calm != disturbed {
				t.Errorf("%s on %d threads: %s, and then %s", method, threads, calm, disturbed)
			}
		}
	}
}

func TestResumedRunsAgainstEnumeration(t *testing.T) {
	highstest.Require(t)
	resumed := 0
	for seed := range uint64(36) {
		in := shoptest.Random(seed, 6, 4)
		_, optimum := shoptest.Optimum(in)
		settings := flowshop.Settings{NoHeuristics: true, Limits: search.Limits{Nodes: 7}}
		settings.Checkpoint = search.Checkpoint{Path: filepath.Join(t.TempDir(), "saved"), OnResume: func(search.Progress) { resumed++ }}
		var result flowshop.Result
		for leg := int(seed); result.Status != search.Optimal; leg++ {
			// A tree that one method saved must outlast the runs of the others.
			settings.Method, settings.Threads = provingMethods[leg%len(provingMethods)], 1+leg%4
			if seed%4 == 0 {
				settings.Method, settings.Model, settings.Limits.Nodes = flowshop.BranchAndCut, model.KindB, 60
			}
			settings.Deterministic = seed%3 == 0
			if result = solveChecked(t.Context(), t, in, settings); result.Bound > optimum || leg > 1000 {
				t.Fatalf("seed %d, leg %d: %+v, but the optimum is %d", seed, leg, result, optimum)
			}
		}
	}
	if resumed < 36 {
		t.Errorf("only %d runs went on from a checkpoint", resumed)
	}
}
