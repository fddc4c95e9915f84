package flowshop_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func seeds(count uint64) uint64 {
	if testing.Short() {
		return count / 5
	}
	return count
}

// optimum returns the best values by enumeration, or nil if the shop is infeasible.
func optimum(t *testing.T, in *instance.Instance, objective instance.Objective) []int64 {
	t.Helper()
	levels, err := in.Levels(objective)
	if err != nil {
		t.Fatal(err)
	}
	_, values := shoptest.Best(in, levels)
	return values
}

func valuesAndBounds(result flowshop.Result) (values, bounds []int64) {
	for _, level := range result.Levels {
		values, bounds = append(values, level.Value), append(bounds, level.Bound)
	}
	return values, bounds
}

// solveUnderRules solves, and checks what must hold for any result.
func solveUnderRules(t *testing.T, in *instance.Instance, settings flowshop.Settings) flowshop.Result {
	t.Helper()
	result, err := flowshop.Solve(t.Context(), in, settings)
	if err != nil {
		t.Fatalf("%+v: %v", settings, err)
	}
	if result.Sequence == nil {
		if e, _ := in.Evaluate(result.Nearest); result.Status == search.Optimal || !settings.NoHeuristics && len(e.Violations) == 0 {
			t.Fatalf("%+v: no sequence in %+v", settings, result)
		}
		return result
	}
	e, err := in.Evaluate(result.Sequence)
	values, bounds := valuesAndBounds(result)
	sound := err == nil && len(e.Violations) == 0 && result.Nearest == nil && e.Measures[instance.Makespan] == result.Makespan &&
		result.Bound >= busiestMachine(in) && result.Bound <= result.Makespan && (result.Status == search.Optimal) == slices.Equal(values, bounds)
	for _, level := range result.Levels {
		sound = sound && level.Value == level.Level.Value(e.Measures) && level.Bound <= level.Value
	}
	if !sound {
		t.Fatalf("%+v: inconsistent result %+v (%v)", settings, result, err)
	}
	return result
}

func checkProven(t *testing.T, name string, result flowshop.Result, want []int64) {
	t.Helper()
	values, _ := valuesAndBounds(result)
	if want == nil && result.Status != search.Infeasible || want != nil && (result.Status != search.Optimal || !slices.Equal(values, want)) {
		t.Fatalf("%s: %+v, want a proof of %v", name, result, want)
	}
}

func TestRulesAgainstEnumeration(t *testing.T) {
	for seed := range seeds(200) {
		in, objective := shoptest.WithRules(seed, 7)
		if seed%3 == 0 {
			objective = "makespan"
		}
		want, shortest := optimum(t, in, objective), optimum(t, in, "makespan")
		for k, method := range []flowshop.Method{flowshop.Auto, flowshop.Exact, flowshop.Auto, flowshop.Exact} {
			settings := flowshop.Settings{
				Objective: objective, Method: method, NoHeuristics: k < 2, Seed: seed,
				Threads: []int{1, 2, 3, 16}[seed%4], Deterministic: seed%5 == 0,
			}
			if seed%7 == 0 {
				settings.Start = rand.New(rand.NewPCG(seed, 0)).Perm(in.Jobs())
			}
			settings.OnProgress = func(p search.Progress) {
				if want == nil && !math.IsInf(p.Value, 1) || want != nil && (p.Bound > float64(want[0]) || p.Value < float64(want[0])) {
					t.Errorf("seed %d, %s: progress %+v excludes the optimum %v", seed, method, p, want)
				}
			}
			result := solveUnderRules(t, in, settings)
			if checkProven(t, fmt.Sprint("seed ", seed, ", run ", k), result, want); want != nil && result.Bound > shortest[0] {
				t.Fatalf("seed %d: the bound %d is above the shortest makespan %d", seed, result.Bound, shortest[0])
			}
		}
	}
}

func TestHeuristicsFindSmallOptimaUnderRules(t *testing.T) {
	var reached, counted float64
	for seed := range seeds(60) {
		in, objective := shoptest.WithRules(seed, 7)
		want := optimum(t, in, objective)
		result := solveUnderRules(t, in, flowshop.Settings{
			Objective: objective, Method: flowshop.Heuristic, Threads: 1 + int(seed%3), Deterministic: true, Limits: search.Limits{Nodes: 20},
		})
		values, bounds := valuesAndBounds(result)
		if (want == nil) != (result.Sequence == nil) || want != nil && !slices.Equal(values, want) {
			t.Errorf("seed %d: %+v, want %v", seed, result, want)
		} else if want != nil && want[0] > 0 {
			reached, counted = reached+float64(bounds[0])/float64(want[0]), counted+1
		}
	}
	if reached < 0.6*counted {
		t.Errorf("the bounds reach only %.2f of the optima", reached/counted)
	}
}

// withRules returns a shop with the rules.
func withRules(t *testing.T, in *instance.Instance, rules instance.Rules) *instance.Instance {
	t.Helper()
	if err := in.SetRules(rules); err != nil {
		t.Fatal(err)
	}
	return in
}

// Branch-and-cut refuses the general path, so these shops must be reduced.
func TestExactReductions(t *testing.T) {
	highstest.Require(t)
	for seed := range seeds(60) {
		in, random := shoptest.Random(seed, 1+int(seed%6), 1+int(seed%4)), rand.New(rand.NewPCG(seed, 0))
		rules := instance.Rules{Frozen: random.Perm(in.Jobs())[:random.IntN(in.Jobs()+1)/(1+random.IntN(3))]}
		for range in.Machines() {
			rules.Available = append(rules.Available, random.Int64N(100)*int64(seed%2))
		}
		if seed%3 > 0 {
			rules.Flow = instance.NoWait
		}
		settings := flowshop.Settings{Objective: "3*makespan", Method: flowshop.BranchAndCut, Threads: 1, Start: random.Perm(in.Jobs())}
		withRules(t, in, rules)
		checkProven(t, fmt.Sprint("seed ", seed), solveUnderRules(t, in, settings), optimum(t, in, settings.Objective))
	}
}

// dated returns a shop of so many jobs on five machines, each due at the same time.
func dated(t *testing.T, jobs int, due int64) *instance.Instance {
	t.Helper()
	whole := shoptest.Benchmark(t, "SDST50_ta031")
	in, err := instance.New(jobs, whole.Machines())
	if err != nil {
		t.Fatal(err)
	}
	for from := range jobs {
		copy(in.Processing(from), whole.Processing(from))
		for to := range jobs {
			copy(in.Setup(from, to), whole.Setup(from, to))
		}
	}
	return withRules(t, in, instance.Rules{Due: slices.Repeat([]int64{due}, jobs)})
}

func TestLaterLevelsGoOnOnceTheFirstIsProven(t *testing.T) {
	in := dated(t, 30, 1e6)
	settings := flowshop.Settings{Objective: "tardiness,completion", Threads: 1, Deterministic: true, Limits: search.Limits{Nodes: 1}}
	first := solveUnderRules(t, in, settings)
	settings.Limits.Nodes = 100
	later := solveUnderRules(t, in, settings)
	if first.Levels[0].Value != 0 || later.Status != search.NodeLimit || later.Levels[1].Value >= first.Levels[1].Value || later.Levels[1].Bound < later.Levels[1].Value/2 {
		t.Errorf("went from %+v to %+v", first, later)
	}
	settings.Limits = search.Limits{Gap: 0.4}
	if result := solveUnderRules(t, in, settings); result.Status != search.GapLimit {
		t.Errorf("within a gap: %+v", result)
	}
}

func TestAFewRulesKeepTheMethodsOfTheMakespan(t *testing.T) {
	in := dated(t, 16, 0)
	plain := solveUnderRules(t, in, flowshop.Settings{})
	withRules(t, in, instance.Rules{Precedences: []instance.Precedence{{Before: plain.Sequence[2], After: plain.Sequence[9]}}})
	in.Forbid(plain.Sequence[5], plain.Sequence[3], 1)
	result := solveUnderRules(t, in, flowshop.Settings{Deterministic: true, Threads: 2, Limits: search.Limits{Nodes: 1e6}})
	checkProven(t, "under rules", result, []int64{plain.Makespan})
}

func TestWindowsMendARepair(t *testing.T) {
	in, mended := dated(t, 50, 0), false
	withRules(t, in, instance.Rules{Precedences: []instance.Precedence{{Before: 1, After: 2}, {Before: 3, After: 4}, {Before: 5, After: 6}, {Before: 7, After: 8}}})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := flowshop.Solve(ctx, in, flowshop.Settings{Threads: 1, Deterministic: true, Limits: search.Limits{Nodes: 1e6}, OnProgress: func(p search.Progress) {
		if p.Source == "mending" {
			mended = true
			cancel()
		}
	}})
	if err != nil || !mended {
		t.Errorf("no window improved the sequence (%v)", err)
	}
}

func TestDeterministicRunsRepeatUnderRules(t *testing.T) {
	in := withRules(t, dated(t, 24, 0), instance.Rules{Due: slices.Repeat([]int64{900}, 24), Precedences: []instance.Precedence{{Before: 1, After: 2}}})
	for _, objective := range []instance.Objective{"makespan,tardiness", "tardiness"} {
		settings := flowshop.Settings{Objective: objective, Threads: 3, Deterministic: true, Limits: search.Limits{Nodes: 300}}
		first, second := solveUnderRules(t, in, settings), solveUnderRules(t, in, settings)
		if first.Elapsed, first.Cuts, second.Elapsed, second.Cuts = 0, nil, 0, nil; !reflect.DeepEqual(first, second) {
			t.Errorf("%s: first %+v, then %+v", objective, first, second)
		}
	}
}

type unwantedSharer struct{ t *testing.T }

func (s unwantedSharer) Share(context.Context, *search.Run, search.Portable) error {
	s.t.Error("the solve was shared")
	return nil
}

func TestWhatRulesLeaveOut(t *testing.T) {
	in := withRules(t, dated(t, 5, 0), instance.Rules{Precedences: []instance.Precedence{{Before: 1, After: 0}}})
	var notices string
	solveUnderRules(t, in, flowshop.Settings{Sharer: unwantedSharer{t}, Start: []int{0, 1, 2, 3, 4}, OnNotice: func(text string) { notices += text }})
	if !strings.Contains(notices, "remote workers cannot help") || !strings.Contains(notices, "the start breaks") {
		t.Errorf("notices: %q", notices)
	}
	for want, settings := range map[string]flowshop.Settings{
		"branch-and-cut cannot": {Method: flowshop.BranchAndCut}, "model A is for": {Model: model.KindA},
		"needs due dates": {Objective: "tardiness"}, "job 3 is missing": {Start: []int{0, 1}},
	} {
		if _, err := flowshop.Solve(t.Context(), in, settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for _, kind := range []model.Kind{model.KindStrong, model.KindA, model.KindB} {
		_, built := model.New(t.Context(), in, kind, model.Options{})
		_, completed := model.Complete(t.Context(), in, kind)
		if _, err := model.NewParameters(t.Context(), in); built == nil || completed == nil || err == nil {
			t.Errorf("model %s dropped the rules: %v, %v, %v", kind, built, completed, err)
		}
	}
}

func TestCancelledSolveUnderRulesHasAScheduleAndABound(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := flowshop.Solve(ctx, dated(t, 40, 500), flowshop.Settings{Objective: "tardiness+makespan"})
	if err != nil || result.Status != search.Interrupted || result.Sequence == nil || result.Levels[0].Bound < result.Levels[0].Value/4 {
		t.Errorf("got %+v, %v", result, err)
	}
}
