package separators_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
	"github.com/sdstpar/sdstpar/separators"
)

// worstLiftedCycle returns the largest violation of a D_k+ row on the given
// arcs, or 0, by trying every sequence.
func worstLiftedCycle(cities int, arc func(from, to int) float64) (worst float64) {
	for c := range shoptest.Permutations(cities) {
		for k := 3; k < cities; k++ {
			sum := arc(c[0], c[k-1])
			for h := 1; h < k; h++ {
				sum += arc(c[h], c[h-1])
			}
			for h := 1; h < k-1; h++ {
				sum += arc(c[0], c[h])
				for _, lower := range c[:h] {
					sum += arc(lower, c[h])
				}
			}
			worst = max(worst, sum-float64(k-1))
		}
	}
	return worst
}

func TestLiftedCycleSeparationIsExactAndValid(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 0))
	var onlyPlus, onlyMinus int
	for cities := 3; cities <= 6; cities++ {
		tour := tourOf(cities, true)
		family, solutions := separators.NewLiftedCycles(tour), allTours(tour)
		for range 1500 {
			x := mixedCovers(rng, tour, 2+rng.IntN(3))
			rows := separate(t, family, x)
			if checkCuts(t, rows, x, solutions); worstSubtour(tour, x) > 1e-9 {
				continue
			}
			plus := worstLiftedCycle(cities, func(from, to int) float64 { return x[tour.Column(from, to)] })
			minus := worstLiftedCycle(cities, func(from, to int) float64 { return x[tour.Column(to, from)] })
			if math.Abs(deepest(rows, x)-max(plus, minus)) > 1e-9 {
				t.Fatalf("at %v the deepest row is violated by %v, want %v", x, deepest(rows, x), max(plus, minus))
			}
			if plus > minus+0.01 {
				onlyPlus++
			} else if minus > plus+0.01 {
				onlyMinus++
			}
		}
	}
	if onlyPlus == 0 || onlyMinus == 0 {
		t.Errorf("D_k+ was deeper at %d points and D_k− at %d: want some of each", onlyPlus, onlyMinus)
	}
}

// The point shows that degree and subtour rows do not describe the tours'
// polytope, even on four cities.
func TestLiftedCyclesCutOffAPointThatMeetsAllSubtourRows(t *testing.T) {
	tour := tourOf(4, true)
	x := emptyPoint(tour)
	for _, arc := range [][2]int{{0, 1}, {1, 0}, {0, 2}, {2, 1}, {1, 3}, {3, 0}, {2, 3}, {3, 2}} {
		x[tour.Column(arc[0], arc[1])] = 0.5
	}
	rows := separate(t, separators.NewLiftedCycles(tour), x)
	if worstSubtour(tour, x) > 0 || deepest(rows, x) != 0.5 {
		t.Fatalf("the deepest row is violated by %v, want 0.5", deepest(rows, x))
	}
	checkCuts(t, rows, x, allTours(tour))
}

func TestUndirectedToursHaveNoLiftedCycles(t *testing.T) {
	tour := tourOf(5, false)
	if rows := separate(t, separators.NewLiftedCycles(tour), allTours(tour)[0]); len(rows) > 0 {
		t.Errorf("got %v", rows)
	}
}
