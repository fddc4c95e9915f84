package separators_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/separators"
)

// The deepest row must be that of a minimum cut.
func TestSubtourSeparationIsExactAndValid(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	var met, fractional int
	for cities := 3; cities <= 10; cities++ {
		for _, directed := range []bool{true, false} {
			tour := tourOf(cities, directed)
			family := separators.NewSubtours(tour)
			var solutions [][]float64
			if cities <= 7 {
				solutions = allTours(tour)
			}
			for range 100 {
				x := mixedCovers(rng, tour, 1+rng.IntN(4))
				rows, worst := separate(t, family, x), worstSubtour(tour, x)
				if math.Abs(deepest(rows, x)-worst) > 1e-9 {
					t.Fatalf("at %v the deepest row is violated by %v, want %v", x, deepest(rows, x), worst)
				}
				checkCuts(t, rows, x, solutions)
				if len(rows) == 0 {
					met++
				} else if worst < 0.9 {
					fractional++
				}
			}
		}
	}
	if met < 100 || fractional < 100 {
		t.Errorf("only %d points met all rows and %d needed a minimum cut", met, fractional)
	}
}

func TestSubtoursAcceptExactlyTheTours(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for cities := 2; cities <= 7; cities++ {
		tour := tourOf(cities, true)
		family, solutions := separators.NewSubtours(tour), allTours(tour)
		for range 50 {
			x := mixedCovers(rng, tour, 1)
			rows, err := family.Enforce(t.Context(), x)
			if broken := worstSubtour(tour, x) > 0; err != nil || (len(rows) > 0) != broken {
				t.Fatalf("at %v: %d rows, error %v; has a subtour: %v", x, len(rows), err, broken)
			}
			checkCuts(t, rows, x, solutions)
		}
	}
}
