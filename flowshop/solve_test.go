package flowshop_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func TestMain(m *testing.M) { highstest.Main(m) }

var provingMethods = []flowshop.Method{flowshop.BranchAndCut, flowshop.Exact, flowshop.Auto}

// solveChecked solves, and checks what must hold for any result.
func solveChecked(ctx context.Context, t *testing.T, in *instance.Instance, settings flowshop.Settings) flowshop.Result {
	t.Helper()
	result, err := flowshop.Solve(ctx, in, settings)
	if err != nil {
		t.Fatalf("%+v: %v", settings, err)
	}
	if settings.Model == "" && result.Bound < busiestMachine(in) {
		t.Fatalf("%+v: the bound %d is below the busiest machine's %d", settings, result.Bound, busiestMachine(in))
	}
	if result.Sequence == nil && settings.NoHeuristics && result.Status != search.Optimal {
		return result
	}
	makespan, err := in.Makespan(result.Sequence)
	if err != nil || makespan != result.Makespan || result.Bound > makespan || (result.Status == search.Optimal) != (result.Bound == makespan) {
		t.Fatalf("%+v: inconsistent result %+v (%v)", settings, result, err)
	}
	return result
}

func TestProofsAgainstEnumeration(t *testing.T) {
	highstest.Require(t)
	for seed := range uint64(90) {
		in := shoptest.Small(seed, 7)
		_, optimum := shoptest.Optimum(in)
		for _, method := range provingMethods {
			settings := flowshop.Settings{Method: method, Threads: []int{1, 2, 3, 16}[seed%4], NoHeuristics: seed%5 > 0, Seed: seed}
			settings.OnProgress = func(p search.Progress) {
				if p.Bound > float64(optimum) || p.Value < float64(optimum) {
					t.Errorf("seed %d, %s: progress %+v excludes the optimum %d", seed, method, p, optimum)
				}
			}
			if result := solveChecked(t.Context(), t, in, settings); result.Status != search.Optimal || result.Makespan != optimum {
				t.Fatalf("seed %d, %s: %+v, want the optimum %d", seed, method, result, optimum)
			}
		}
	}
}

// busiestMachine returns the most processing that any machine has, a bound that
// every method must reach.
func busiestMachine(in *instance.Instance) int64 {
	loads := make([]int64, in.Machines())
	for job := range in.Jobs() {
		for machine, t := range in.Processing(job) {
			loads[machine] += t
		}
	}
	return slices.Max(loads)
}

func TestHeuristicMethodGivesAValidBound(t *testing.T) {
	for seed := range uint64(45) {
		in := shoptest.Small(seed, 7)
		_, optimum := shoptest.Optimum(in)
		settings := flowshop.Settings{Method: flowshop.Heuristic, Threads: 1 + int(seed%3), Limits: search.Limits{Nodes: 3}}
		if result := solveChecked(t.Context(), t, in, settings); result.Bound > optimum {
			t.Fatalf("seed %d: bound %d, above the optimum %d", seed, result.Bound, optimum)
		}
	}
}

func TestHeuristicMethodSolvesTheRootRelaxation(t *testing.T) {
	const root = 3543
	settings := flowshop.Settings{Method: flowshop.Heuristic, Threads: 1, Limits: search.Limits{Nodes: 500}}
	if result := solveChecked(t.Context(), t, shoptest.Benchmark(t, "SDST50_ta041"), settings); result.Bound < root {
		t.Errorf("bound %d, want at least %d", result.Bound, root)
	}
}

func TestCommonDivisorChangesNothing(t *testing.T) {
	highstest.Require(t)
	const factor = 1440
	in, fine := shoptest.Random(0, 7, 4), shoptest.Random(0, 7, 4)
	multiply := func(times []int64) {
		for k := range times {
			times[k] *= factor
		}
	}
	for from := range in.Jobs() + 1 {
		multiply(fine.Processing(from))
		for to := range in.Jobs() {
			multiply(fine.Setup(from, to))
		}
	}
	settings := flowshop.Settings{Method: flowshop.BranchAndCut, Threads: 1, NoHeuristics: true}
	want, got := solveChecked(t.Context(), t, in, settings), solveChecked(t.Context(), t, fine, settings)
	if got.Bound != factor*want.Bound || got.Nodes != want.Nodes || !slices.Equal(got.Sequence, want.Sequence) {
		t.Errorf("got %+v in the fine unit, and %+v in the coarse", got, want)
	}
}

func TestEveryStopGivesASchedule(t *testing.T) {
	highstest.Require(t)
	in := shoptest.Benchmark(t, "SDST50_ta021")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range append(provingMethods, flowshop.Heuristic) {
		for want, limits := range map[search.Status]search.Limits{
			search.TimeLimit: {Time: 1}, search.NodeLimit: {Nodes: 30}, search.GapLimit: {Gap: 0.3}, search.Interrupted: {},
		} {
			ctx := t.Context()
			if want == search.Interrupted {
				ctx = cancelled
			}
			if result := solveChecked(ctx, t, in, flowshop.Settings{Method: method, Threads: 2, Limits: limits}); result.Status != want || result.Bound <= busiestMachine(in) {
				t.Errorf("%s: %+v, want %v", method, result, want)
			}
		}
	}
}

func TestStartIsTheFirstIncumbent(t *testing.T) {
	in, start := shoptest.Random(1, 4, 3), []int{2, 0, 3, 1}
	settings := flowshop.Settings{Start: start, NoHeuristics: true}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result := solveChecked(ctx, t, in, settings); !slices.Equal(result.Sequence, start) {
		t.Errorf("got %v, want the start %v", result.Sequence, start)
	}
}

func TestBadCallsAreRefused(t *testing.T) {
	in, negative := shoptest.Random(1, 3, 2), shoptest.Random(1, 3, 2)
	negative.Setup(0, 1)[1] = -1
	for want, c := range map[string]struct {
		in       *instance.Instance
		settings flowshop.Settings
	}{
		"empty":              {nil, flowshop.Settings{}},
		"invalid setup time": {negative, flowshop.Settings{}},
		"unknown method":     {in, flowshop.Settings{Method: "magic"}},
		"needs heuristics":   {in, flowshop.Settings{Method: flowshop.Heuristic, NoHeuristics: true}},
		"job 2 is repeated":  {in, flowshop.Settings{Start: []int{1, 1, 0}}},
		"job 3 is missing":   {in, flowshop.Settings{Start: []int{1, 0}}},
		"ouch":               {in, flowshop.Settings{OnProgress: func(search.Progress) { panic("ouch") }}},
	} {
		if result, err := flowshop.Solve(t.Context(), c.in, c.settings); err == nil || !strings.Contains(err.Error(), want) || result.Status == search.Optimal {
			t.Errorf("%v with the error %v, want one with %q", result.Status, err, want)
		}
	}
}
