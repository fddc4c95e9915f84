package model_test

import (
	"fmt"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// The debug solution makes any cut, fixing or child bound that loses the
// optimum an error, even where another optimum would hide it.
func TestStrongModelAgainstEnumeration(t *testing.T) {
	highstest.Require(t)
	for seed := range seeds(216) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			in, options := shoptest.Small(seed, 7), model.Options{Seed: seed}
			if seed%4 == 3 {
				_, options.Makespan = shoptest.Optimum(in)
			}
			m := build(t, in, model.KindStrong, options)
			if seed%7 < 3 {
				// As in a large shop, the arcs must be priced into the LP.
				m.Problem.Core = []int{len(m.Problem.Columns) - 1}
			}
			settings := m.Settings
			settings.Threads, settings.NoHeuristics = []int{1, 2, 5}[seed/9%3], seed%5 != 0
			checkOptimum(t, in, m, settings)
		})
	}
}

func TestGuidePicksTheFirstArcsButNotTheOptimum(t *testing.T) {
	highstest.Require(t)
	const jobs = 25
	in := paperShop(t, jobs, 1, 1)
	longestFirst := func(from, to int) float64 { return -float64(in.Setup(from, to)[0]) }
	var values []float64
	for _, guide := range []func(from, to int) float64{nil, longestFirst} {
		m := build(t, in, model.KindStrong, model.Options{Guide: guide})
		if core := len(m.Problem.Core); (core > 0) != (guide != nil) || core >= jobs*jobs {
			t.Fatalf("the core has %d columns", core)
		}
		settings := m.Settings
		settings.Threads, settings.NoHeuristics = 1, true
		result, err := engine.Solve(t.Context(), m.Problem, settings)
		if err != nil || result.Status != engine.Optimal {
			t.Fatalf("%v, error %v", result.Status, err)
		}
		values = append(values, result.Value)
	}
	if values[0] != values[1] {
		t.Errorf("the optimum is %v, but %v with a bad guide", values[0], values[1])
	}
}
