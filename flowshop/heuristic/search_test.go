package heuristic_test

import (
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/heuristic"
	"github.com/sdstpar/sdstpar/internal/shoptest"
)

func TestPolishFindsTheOptimumOfSmallShops(t *testing.T) {
	for seed := range uint64(50) {
		in := shoptest.Small(seed, 6)
		run := search.NewRun(t.Context(), search.Limits{})
		best := search.NewIncumbent(run, func(sequence []int) (float64, error) {
			makespan, err := in.Makespan(sequence)
			return float64(makespan), err
		})
		if err := heuristic.New(in, best, seed).Polish(t.Context(), 2, 200_000); err != nil {
			t.Fatal(err)
		}
		if _, want := shoptest.Optimum(in); run.Value() != float64(want) {
			t.Errorf("seed %d: makespan %v, want %d", seed, run.Value(), want)
		}
		run.Close()
	}
}
