package engine_test

import (
	"context"
	"math"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

func TestLimitsAreStatuses(t *testing.T) {
	highstest.Require(t)
	for want, limits := range map[engine.Status]engine.Limits{
		engine.NodeLimit: {Nodes: 20}, engine.GapLimit: {Gap: 0.5}, engine.TimeLimit: {Time: 20 * time.Millisecond}, engine.Interrupted: {},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		settings := engine.Settings{Threads: 3, Limits: limits}
		if want == engine.Interrupted {
			settings.OnIncumbent = func(engine.Solution) error { cancel(); return nil }
		}
		result, err := engine.Solve(ctx, knapsacks(1, 120, 15, engine.Plugins{}), settings)
		cancel()
		if err != nil || result.Status != want || !(result.Bound > result.Value) || want == engine.NodeLimit && math.IsInf(result.Bound, 1) {
			t.Errorf("%v, value %v, bound %v, error %v; want %v with a gap", result.Status, result.Value, result.Bound, err, want)
		}
	}
}

func TestCutoff(t *testing.T) {
	problem := knapsacks(2, 12, 3, engine.Plugins{})
	_, optimum := bestPacking(problem, nil)
	wantOptimal(t, problem, engine.Settings{Cutoff: new(optimum - 1)}, optimum)
	for _, cutoff := range []float64{optimum, optimum + 40} {
		result, err := engine.Solve(t.Context(), problem, engine.Settings{Cutoff: &cutoff})
		if err != nil || result.Status != engine.Cutoff || result.X != nil || result.Bound != cutoff {
			t.Errorf("cutoff %v: %v, solution %v, bound %v, error %v", cutoff, result.Status, result.X, result.Bound, err)
		}
	}
}

func TestBoundIsValidAtEveryNodeLimit(t *testing.T) {
	problem := knapsacks(3, 14, 4, engine.Plugins{})
	_, optimum := bestPacking(problem, nil)
	wantOptimal(t, problem, engine.Settings{Threads: 4, Limits: engine.Limits{Memory: 1}}, optimum)
	for nodes := int64(1); nodes < 60; nodes += 3 {
		result, err := engine.Solve(t.Context(), problem, engine.Settings{Threads: 4, NoHeuristics: true, Limits: engine.Limits{Nodes: nodes}})
		if err != nil || result.Bound < optimum || result.Bound > 1.15*optimum || result.Value > optimum {
			t.Fatalf("after %d nodes: value %v, bound %v, error %v; the optimum is %v", nodes, result.Value, result.Bound, err, optimum)
		}
	}
}
