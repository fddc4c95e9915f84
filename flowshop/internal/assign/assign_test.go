package assign_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/assign"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func cheapest(cost []float64, size int) float64 {
	best := math.Inf(1)
	for columns := range shoptest.Permutations(size) {
		total := 0.0
		for row, column := range columns {
			total += cost[row*size+column]
		}
		best = min(best, total)
	}
	return best
}

func TestWarmSolvesMatchEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for size := 1; size <= 6; size++ {
		solver, cost := assign.New(size), make([]float64, size*size)
		for range 300 {
			spread := 1 + rng.IntN(30)
			for k := range cost {
				if cost[k] = float64(rng.IntN(spread) - 3); rng.IntN(5) == 0 {
					cost[k] = math.Inf(1)
				}
			}
			got, err := solver.Solve(t.Context(), cost)
			want := cheapest(cost, size)
			if math.IsInf(want, 1) && errors.Is(err, assign.ErrInfeasible) {
				continue
			}
			if err != nil || got != want {
				t.Fatalf("%v: got %v, %v; want %v", cost, got, err, want)
			}
			if certified := solver.Certify(cost); certified != want {
				t.Fatalf("%v: the duals add up to %v, want %v", cost, certified, want)
			}
			for k, c := range cost {
				reduced := c - solver.RowDual[k/size] - solver.ColumnDual[k%size]
				if reduced < 0 || (reduced != 0 && solver.Column[k/size] == k%size) {
					t.Fatalf("%v: pair %d has reduced cost %v", cost, k, reduced)
				}
			}
		}
	}
}

func TestCancelledSolveGoesOn(t *testing.T) {
	cost := []float64{1, 5, 9, 1, 7, 4, 1, 3, 8}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	solver := assign.New(3)
	if _, err := solver.Solve(ctx, cost); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want cancellation", err)
	}
	if got, err := solver.Solve(t.Context(), cost); err != nil || got != 8 {
		t.Fatalf("got %v, %v; want 8", got, err)
	}
}
