package main

import (
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

func wantOrder(t *testing.T, weight [][]float64, want float64) {
	t.Helper()
	highstest.Require(t)
	result, items, err := solve(t.Context(), weight, engine.Settings{Threads: 2})
	sum := 0.0
	for k, later := range items {
		for _, earlier := range items[:k] {
			sum += weight[earlier-1][later-1]
		}
	}
	if err != nil || result.Status != engine.Optimal || result.Value != want || sum != want {
		t.Errorf("got %v at %v, %v, the order %v worth %v; want %v", result.Status, result.Value, err, items, sum, want)
	}
}

// bestOrder finds the best order of each set of items from those of its subsets.
func bestOrder(weight [][]float64) float64 {
	best := make([]float64, 1<<len(weight))
	for set := range best {
		for last := range weight {
			sum := best[set]
			for item := range weight {
				sum += float64(set>>item&1) * weight[item][last]
			}
			if set>>last&1 == 0 {
				best[set|1<<last] = max(best[set|1<<last], sum)
			}
		}
	}
	return best[len(best)-1]
}

func TestAgainstDynamicProgramming(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for size := 2; size <= 14; size++ {
		weight := make([][]float64, size)
		for k := range size * size {
			weight[k/size] = append(weight[k/size], float64(random.IntN(5)))
		}
		wantOrder(t, weight, bestOrder(weight))
	}
}

func TestLOLIB(t *testing.T) {
	for name, want := range map[string]float64{"N-t59b11xx": 209320, "N-be75oi": 111171} {
		weight, err := read(dataset.Path(t, "lolib", name))
		if err != nil {
			t.Fatal(err)
		}
		wantOrder(t, weight, want)
	}
}
