package separators_test

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
	"github.com/sdstpar/sdstpar/separators"
)

// tourOf numbers the arcs as a square matrix, of which an undirected tour uses half.
func tourOf(cities int, directed bool) separators.Tour {
	return separators.Tour{Cities: cities, Column: func(from, to int) int {
		if !directed && from > to {
			from, to = to, from
		}
		return from*cities + to
	}}
}

func emptyPoint(tour separators.Tour) []float64 { return make([]float64, tour.Cities*tour.Cities) }

func addCycle(tour separators.Tour, x []float64, weight float64, cities ...int) {
	for k, city := range cities {
		x[tour.Column(city, cities[(k+1)%len(cities)])] += weight
	}
}

// allTours returns the point of every tour.
func allTours(tour separators.Tour) (points [][]float64) {
	for order := range shoptest.Permutations(tour.Cities - 1) {
		x := emptyPoint(tour)
		addCycle(tour, x, 1, append([]int{tour.Cities - 1}, order...)...)
		points = append(points, x)
	}
	return points
}

// mixedCovers returns the mean of random covers of the cities by cycles, which
// meets the degree rows.
func mixedCovers(rng *rand.Rand, tour separators.Tour, covers int) []float64 {
	x := emptyPoint(tour)
	for range covers {
		for rest := rng.Perm(tour.Cities); len(rest) > 0; {
			size := 2 + rng.IntN(len(rest)-1)
			if size == len(rest)-1 {
				size++
			}
			addCycle(tour, x, 1/float64(covers), rest[:size]...)
			rest = rest[size:]
		}
	}
	return x
}

// worstSubtour returns the largest violation of a subtour row, by trying every set.
func worstSubtour(tour separators.Tour, x []float64) float64 {
	worst := math.Inf(-1)
	for set := uint(1); set < 1<<tour.Cities-1; set++ {
		inside := 0.0
		for column, value := range x {
			if value != 0 && set>>(column/tour.Cities)&(set>>(column%tour.Cities))&1 == 1 {
				inside += value
			}
		}
		worst = max(worst, inside-float64(bits.OnesCount(set)-1))
	}
	return worst
}

func separate(t *testing.T, family engine.Separator, x []float64) []engine.Row {
	t.Helper()
	rows, err := family.Separate(t.Context(), x)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func deepest(rows []engine.Row, x []float64) (violation float64) {
	for _, row := range rows {
		violation = max(violation, row.Violation(x))
	}
	return violation
}

func TestSeparatorsHeedCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	tour := tourOf(6, true)
	order, _ := orderOf(6)
	x := allTours(tour)[0]
	for _, family := range []engine.Separator{
		separators.NewSubtours(tour), separators.NewCombs(tour), separators.NewLiftedCycles(tour),
		separators.NewThreeCycles(order), separators.NewFourCycles(order),
	} {
		if _, err := family.Separate(ctx, x); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: error %v, want cancellation", family.Name(), err)
		}
	}
}

// The families run in the engine on graphs that lack arcs, and the debug
// solution catches any row that would lose the best tour.
func TestTourFamiliesInTheEngine(t *testing.T) {
	highstest.Require(t)
	const cities = 8
	for _, directed := range []bool{true, false} {
		complete := tourOf(cities, directed)
		tours := allTours(complete)
		for seed := range uint64(25) {
			problem, tour, matrixColumns := sparseTSP(rand.New(rand.NewPCG(seed, 0)), complete)
			best, least := []float64(nil), math.Inf(1)
			for _, point := range tours {
				x, arcs, length := make([]float64, len(matrixColumns)), 0.0, 0.0
				for column, place := range matrixColumns {
					x[column], arcs, length = point[place], arcs+point[place], length+point[place]*problem.Columns[column].Cost
				}
				if arcs == cities && length < least {
					best, least = x, length
				}
			}
			problem.NewPlugins = func() engine.Plugins {
				subtours := separators.NewSubtours(tour)
				return engine.Plugins{
					Lazy:       []engine.LazyConstraint{subtours},
					Separators: []engine.Separator{subtours, separators.NewCombs(tour), separators.NewLiftedCycles(tour)},
				}
			}
			result, err := engine.Solve(t.Context(), problem, engine.Settings{Threads: 1 + int(seed%3), Debug: best, NoHeuristics: true})
			if err != nil || result.Status != engine.Optimal || result.Value != least {
				t.Fatalf("directed %v, seed %d: %v at %v, error %v; want %v", directed, seed, result.Status, result.Value, err, least)
			}
		}
	}
}

// sparseTSP drops a fifth of the arcs, but none of the tour 0, 1, 2, …. It also
// returns each column's place in the complete tour.
func sparseTSP(rng *rand.Rand, complete separators.Tour) (*engine.Problem, separators.Tour, []int) {
	n, problem, columns := complete.Cities, &engine.Problem{}, map[int]int{}
	var places []int
	in, out := make([][]int, n), make([][]int, n)
	for place := range n * n {
		from, to := place/n, place%n
		neighbours := (from+1)%n == to || (to+1)%n == from
		if from != to && complete.Column(from, to) == place && (neighbours || rng.IntN(5) > 0) {
			column := problem.AddBinary("", float64(rng.IntN(100)))
			columns[place], places = column, append(places, place)
			in[to], out[from] = append(in[to], column), append(out[from], column)
		}
	}
	for city := range n {
		problem.AddRow("", engine.Equal(2, engine.Sum(append(in[city], out[city]...)...)...))
		if complete.Column(0, 1) != complete.Column(1, 0) {
			problem.AddRow("", engine.Equal(1, engine.Sum(out[city]...)...))
		}
	}
	return problem, separators.Tour{Cities: n, Column: func(from, to int) int {
		if column, present := columns[complete.Column(from, to)]; present {
			return column
		}
		return -1
	}}, places
}
