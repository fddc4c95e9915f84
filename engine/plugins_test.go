package engine_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

// plugin is every kind of plug-in at once, made of the functions that are set.
type plugin struct {
	rows   func(x []float64) ([]engine.Row, error)
	search func(node *engine.Node) error
	check  func(x []float64) (bool, error)
	branch func(node *engine.Node) ([]engine.Child, bool, error)
}

func (plugin) Name() string { return "mine" }

func (p plugin) Separate(_ context.Context, x []float64) ([]engine.Row, error) { return p.rows(x) }

func (p plugin) Enforce(_ context.Context, x []float64) ([]engine.Row, error) { return p.rows(x) }

func (p plugin) Search(_ context.Context, node *engine.Node) error { return p.search(node) }

func (p plugin) Check(_ context.Context, x []float64) (bool, error) { return p.check(x) }

func (p plugin) Branch(_ context.Context, node *engine.Node) ([]engine.Child, bool, error) {
	return p.branch(node)
}

// knapsacks returns a maximisation over binary columns with a few capacity rows.
func knapsacks(seed uint64, items, rows int, plugins engine.Plugins) *engine.Problem {
	rng := rand.New(rand.NewPCG(seed, 7))
	problem := &engine.Problem{Maximize: true, NewPlugins: func() engine.Plugins { return plugins }}
	for range items {
		problem.AddBinary("", float64(500+rng.IntN(500)))
	}
	for range rows {
		terms := make([]engine.Term, items)
		for item := range terms {
			terms[item] = engine.Times(float64(500+rng.IntN(500)), item)
		}
		problem.AddRow("", engine.AtMost(float64(370*items), terms...))
	}
	return problem
}

// bestPacking enumerates the points of a knapsacks problem that are allowed.
func bestPacking(problem *engine.Problem, allowed func(x []float64) bool) (best []float64, value float64) {
	value = math.Inf(-1)
	for set := range 1 << len(problem.Columns) {
		x, sum := make([]float64, len(problem.Columns)), 0.0
		for item := range x {
			x[item] = float64(set >> item & 1)
			sum += x[item] * problem.Columns[item].Cost
		}
		fits := allowed == nil || allowed(x)
		for _, row := range problem.Rows {
			fits = fits && row.Violation(x) <= 0
		}
		if fits && sum > value {
			best, value = x, sum
		}
	}
	return best, value
}

func wantOptimal(t *testing.T, problem *engine.Problem, settings engine.Settings, value float64) {
	t.Helper()
	highstest.Require(t)
	result, err := engine.Solve(t.Context(), problem, settings)
	if err != nil || result.Status != engine.Optimal || result.Value != value || result.Bound != value {
		t.Fatalf("%v, value %v, bound %v, error %v; want the optimum %v", result.Status, result.Value, result.Bound, err, value)
	}
}

func TestPointThatFailsTheCheckIsBranchedOn(t *testing.T) {
	allowed := func(x []float64) bool {
		sum := 0
		for item, value := range x {
			sum += item * int(value)
		}
		return sum%7 == 3
	}
	for seed := range uint64(12) {
		checker := plugin{check: func(x []float64) (bool, error) { return allowed(x), nil }}
		problem := knapsacks(seed, 9, int(seed%3), engine.Plugins{Checker: checker})
		best, value := bestPacking(problem, allowed)
		wantOptimal(t, problem, engine.Settings{Threads: 1 + int(seed%4), Debug: best}, value)
	}
}

func TestPointThatIsWorseThanItsLPIsBranchedOn(t *testing.T) {
	// The rows know nothing of the penalty: only the checker does.
	problem := &engine.Problem{}
	a, b := problem.AddBinary("a", 1), problem.AddBinary("b", 2)
	penalty := problem.AddContinuous("penalty", 0, 100, 1)
	checker := plugin{check: func(x []float64) (bool, error) {
		x[penalty] = [2][2]float64{{50, 4}, {9, 7}}[int(x[a])][int(x[b])]
		return true, nil
	}}
	problem.NewPlugins = func() engine.Plugins { return engine.Plugins{Checker: checker} }
	wantOptimal(t, problem, engine.Settings{}, 6)
}

func TestBrancherSplitsOnRowsWithDataAtAnyPoint(t *testing.T) {
	const items = 8
	for seed := range uint64(12) {
		var children, wrong atomic.Int32
		// The root gets a child for each number of items packed.
		brancher := plugin{branch: func(node *engine.Node) (parts []engine.Child, branched bool, _ error) {
			if node.Depth() > 0 {
				count := 0.0
				for _, value := range node.X() {
					count += value
				}
				if children.Add(1); math.Abs(count-float64(node.Data()[0])) > 1e-6 {
					wrong.Add(1)
				}
				return nil, false, nil
			}
			for count := range items + 1 {
				rows := []engine.Bounds{{Index: 2, Lower: float64(count), Upper: float64(count)}}
				parts = append(parts, engine.Child{Rows: rows, Data: []byte{byte(count)}, Estimate: float64(count)})
			}
			return parts, true, nil
		}}
		even := func(x []float64) bool { return x[0] == x[1] && x[2] != x[3] }
		checker := plugin{check: func(x []float64) (bool, error) { return even(x), nil }}
		problem := knapsacks(seed, items, 2, engine.Plugins{Brancher: brancher, Checker: checker})
		problem.AddRow("count", engine.AtMost(items, engine.Sum(0, 1, 2, 3, 4, 5, 6, 7)...))
		best, value := bestPacking(problem, even)
		wantOptimal(t, problem, engine.Settings{Threads: 2, Debug: best, NoHeuristics: true, Cuts: []string{}}, value)
		if wrong.Load() > 0 || (seed == 0 && children.Load() == 0) {
			t.Fatalf("seed %d: %d of %d nodes ignored their row bounds", seed, wrong.Load(), children.Load())
		}
	}
}

func TestFailingPluginGivesAnErrorAndTheIncumbent(t *testing.T) {
	highstest.Require(t)
	broken := errors.New("broken")
	for how, fail := range map[string]func() error{"error": func() error { return broken }, "panic": func() error { panic(broken) }} {
		var started atomic.Bool
		failLater := func() error {
			if started.Load() {
				return fail()
			}
			return nil
		}
		p := plugin{
			rows:   func([]float64) ([]engine.Row, error) { return nil, failLater() },
			search: func(*engine.Node) error { return failLater() },
			check:  func([]float64) (bool, error) { return true, failLater() },
			branch: func(*engine.Node) ([]engine.Child, bool, error) { return nil, false, failLater() },
		}
		for kind, plugins := range map[string]engine.Plugins{
			"separator": {Separators: []engine.Separator{p}}, "lazy": {Lazy: []engine.LazyConstraint{p}},
			"heuristic": {Heuristics: []engine.Heuristic{p}}, "checker": {Checker: p}, "brancher": {Brancher: p},
		} {
			started.Store(false)
			problem := knapsacks(1, 12, 3, plugins)
			_, optimum := bestPacking(problem, nil)
			result, err := engine.Solve(t.Context(), problem, engine.Settings{
				Threads: 3, Starts: [][]float64{make([]float64, 12)}, Cuts: []string{}, NoPresolve: true,
				OnIncumbent: func(engine.Solution) error { started.Store(true); return nil },
			})
			if err == nil || !strings.Contains(err.Error(), "broken") || (how == "error" && !errors.Is(err, broken)) {
				t.Errorf("%s in a %s: got the error %v", how, kind, err)
			}
			if result.Status != engine.Failed || result.X == nil || result.Bound < optimum {
				t.Errorf("%s in a %s: %v, solution %v, bound %v", how, kind, result.Status, result.X, result.Bound)
			}
		}
	}
}

func TestDebugSolutionNamesTheCulprit(t *testing.T) {
	highstest.Require(t)
	best, _ := bestPacking(knapsacks(1, 12, 3, engine.Plugins{}), nil)
	all := engine.Sum(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)
	tooDeep := plugin{rows: func([]float64) ([]engine.Row, error) { return []engine.Row{engine.AtMost(1, all...)}, nil }}
	branch := func(child engine.Child) plugin {
		return plugin{branch: func(*engine.Node) ([]engine.Child, bool, error) { return []engine.Child{child}, true, nil }}
	}
	for _, c := range []struct {
		culprit string
		plugins engine.Plugins
	}{
		{`separator "mine"`, engine.Plugins{Separators: []engine.Separator{tooDeep}}},
		{`lazy constraint "mine"`, engine.Plugins{Lazy: []engine.LazyConstraint{tooDeep}}},
		{"brancher", engine.Plugins{Brancher: branch(engine.Child{Gain: 1e6})}},
		{"brancher", engine.Plugins{Brancher: branch(engine.Child{Columns: []engine.Bounds{{Lower: 1 - best[0], Upper: 1 - best[0]}}})}},
	} {
		_, err := engine.Solve(t.Context(), knapsacks(1, 12, 3, c.plugins), engine.Settings{Debug: best, NoHeuristics: true, Cuts: []string{}, NoPresolve: true})
		if err == nil || !strings.Contains(err.Error(), c.culprit) || !strings.Contains(err.Error(), "debug solution") {
			t.Errorf("got %v, want the %s blamed", err, c.culprit)
		}
	}
}
