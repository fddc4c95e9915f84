package model_test

import (
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/internal/highstest"
	"github.com/sdstpar/sdstpar/internal/shoptest"
)

// The debug solution makes any cut, fixing or child bound that loses the
// optimum an error, even where another optimum would hide it.
func TestStrongModelAgainstEnumeration(t *testing.T) {
	highstest.Require(t)
	for seed := range uint64(360) {
		in := shoptest.Small(seed, 7)
		best, optimum := shoptest.Optimum(in)
		options := model.Options{Seed: seed}
		if seed%4 == 3 {
			options.Makespan = optimum + 1
		}
		m, err := model.Strong(t.Context(), in, options)
		if err != nil {
			t.Fatal(err)
		}
		settings := engine.Settings{Threads: []int{1, 2, 5}[seed/9%3], NoHeuristics: seed%5 != 0}
		if settings.Debug, err = m.Point(best); err != nil {
			t.Fatal(err)
		}
		result, err := engine.Solve(t.Context(), m.Problem, settings)
		if err != nil || result.Status != engine.Optimal || result.Value != float64(optimum) || result.Bound != result.Value {
			t.Fatalf("seed %d: %v, %v..%v, error %v; want the optimum %d", seed, result.Status, result.Bound, result.Value, err, optimum)
		}
		sequence, err := m.Sequence(result.X)
		if makespan, _ := in.Makespan(sequence); err != nil || makespan != optimum {
			t.Fatalf("seed %d: sequence %v has makespan %d, error %v; want %d", seed, sequence, makespan, err, optimum)
		}
	}
}
