package main

import (
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

// Without separators the tree is large enough to need the rule and the heuristic.
func TestOwnPluginsReachTheEnginesOptimum(t *testing.T) {
	highstest.Require(t)
	random, found := rand.New(rand.NewPCG(1, 2)), 0
	for size := 3; size < 30; size += 2 {
		c := make(cities, size)
		for k := range c {
			c[k] = [2]float64{100 * random.Float64(), 100 * random.Float64()}
		}
		solve := func(keep func(engine.Plugins) engine.Plugins, debug []float64) engine.Result {
			problem := c.model()
			all := problem.NewPlugins
			problem.NewPlugins = func() engine.Plugins { return keep(all()) }
			result, err := engine.Solve(t.Context(), problem, engine.Settings{Threads: 2, Cuts: []string{}, Debug: debug,
				OnIncumbent: func(s engine.Solution) error {
					if s.Source == "follow the LP" {
						found++
					}
					return nil
				}})
			if err != nil || result.Status != engine.Optimal {
				t.Fatalf("%d cities: %v, %v", size, result.Status, err)
			}
			return result
		}
		want := solve(func(p engine.Plugins) engine.Plugins { return engine.Plugins{Lazy: p.Lazy} }, nil)
		got := solve(func(p engine.Plugins) engine.Plugins { p.Separators = nil; return p }, want.X)
		if got.Value != want.Value {
			t.Errorf("%d cities: got %v, want %v", size, got.Value, want.Value)
		}
	}
	if found == 0 {
		t.Error("the heuristic found nothing")
	}
}

func TestTSPLIB(t *testing.T) {
	highstest.Require(t)
	c, err := read(dataset.Path(t, "tsp", "ch150.tsp"))
	if err != nil {
		t.Fatal(err)
	}
	result, err := engine.Solve(t.Context(), c.model(), engine.Settings{})
	if err != nil || result.Status != engine.Optimal || result.Value != 6528 {
		t.Errorf("got %v at %v, %v", result.Status, result.Value, err)
	}
}
