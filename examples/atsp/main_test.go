package main

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

func wantTour(t *testing.T, distance [][]float64, want float64) {
	t.Helper()
	highstest.Require(t)
	result, cities, err := solve(t.Context(), distance, engine.Settings{Threads: 2})
	length := 0.0
	for k, city := range cities {
		length += distance[city-1][cities[(k+1)%len(cities)]-1]
	}
	visited := len(slices.Compact(slices.Sorted(slices.Values(cities))))
	if err != nil || result.Status != engine.Optimal || length != want || visited != len(distance) {
		t.Errorf("got %v, %v, the tour %v of length %v; want %v", result.Status, err, cities, length, want)
	}
}

// shortest returns the length of the best way home through the cities not seen.
func shortest(distance [][]float64, from, seen int) float64 {
	if seen == 1<<len(distance)-1 {
		return distance[from][0]
	}
	best := math.Inf(1)
	for to := range distance {
		if seen>>to&1 == 0 {
			best = min(best, distance[from][to]+shortest(distance, to, seen|1<<to))
		}
	}
	return best
}

func TestAgainstEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 32 {
		distance := make([][]float64, 2+trial%8)
		for from := range distance {
			for to := range distance {
				// Neighbours are close, which makes for subtours.
				distance[from] = append(distance[from], float64(random.IntN(9)+10*min(from/2^to/2, 2)))
			}
		}
		wantTour(t, distance, shortest(distance, 0, 1))
	}
}

func TestTSPLIB(t *testing.T) {
	for name, want := range map[string]float64{"br17": 39, "ftv35": 1473, "ft53": 6905} {
		distance, err := read(dataset.Path(t, "atsp", name+".atsp"))
		if err != nil {
			t.Fatal(err)
		}
		wantTour(t, distance, want)
	}
}
