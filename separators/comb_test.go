package separators_test

import (
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/separators"
)

// pointOf spreads the weight of each edge over its two directions.
func pointOf(tour separators.Tour, labels []int, halves, wholes [][2]int) []float64 {
	x := emptyPoint(tour)
	for _, e := range halves {
		addCycle(tour, x, 0.25, labels[e[0]], labels[e[1]])
	}
	for _, e := range wholes {
		addCycle(tour, x, 0.5, labels[e[0]], labels[e[1]])
	}
	return x
}

func TestCombsCutOffPointsThatMeetAllSubtourRows(t *testing.T) {
	prism := [][2]int{{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}}
	rng := rand.New(rand.NewPCG(4, 0))
	for name, c := range map[string]struct {
		cities         int
		halves, wholes [][2]int
	}{
		"blossom":   {6, prism, [][2]int{{0, 3}, {1, 4}, {2, 5}}},
		"long path": {8, prism, [][2]int{{0, 3}, {1, 4}, {2, 6}, {6, 7}, {7, 5}}},
		"tooth of three": {
			7, [][2]int{{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {6, 3}, {2, 5}, {2, 6}}, [][2]int{{0, 3}, {1, 4}, {5, 6}},
		},
	} {
		for _, directed := range []bool{true, false} {
			tour := tourOf(c.cities, directed)
			solutions := allTours(tour)
			for range 10 {
				x := pointOf(tour, rng.Perm(c.cities), c.halves, c.wholes)
				rows := separate(t, separators.NewCombs(tour), x)
				if worstSubtour(tour, x) > 0 || deepest(rows, x) != 0.5 {
					t.Fatalf("%s, directed %v: %v is violated by %v, want 0.5", name, directed, x, deepest(rows, x))
				}
				checkCuts(t, rows, x, solutions)
			}
		}
	}
}

func TestCombsAreValid(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 0))
	found := 0
	for cities := 3; cities <= 8; cities++ {
		for _, directed := range []bool{true, false} {
			tour := tourOf(cities, directed)
			family, solutions := separators.NewCombs(tour), allTours(tour)
			for range 4000 {
				x := mixedCovers(rng, tour, 2+rng.IntN(2))
				rows := separate(t, family, x)
				checkCuts(t, rows, x, solutions)
				found += len(rows)
			}
		}
	}
	if found < 20 {
		t.Errorf("only %d combs were found", found)
	}
}
