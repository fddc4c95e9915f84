package separators_test

import (
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
	"github.com/sdstpar/sdstpar/separators"
)

func orderOf(items int) (order separators.Order, columns int) {
	return separators.Order{Items: items, Column: func(a, b int) int { return b*(b-1)/2 + a }}, items * (items - 1) / 2
}

// allOrders returns the point of every linear order.
func allOrders(items int) (points [][]float64) {
	order, columns := orderOf(items)
	for place := range shoptest.Permutations(items) {
		x := make([]float64, columns)
		for b := range items {
			for a := range b {
				if place[a] < place[b] {
					x[order.Column(a, b)] = 1
				}
			}
		}
		points = append(points, x)
	}
	return points
}

// hasViolatedCycle tries every cycle of that length.
func hasViolatedCycle(order separators.Order, x []float64, length int) bool {
	if order.Items < length {
		return false
	}
	for items := range shoptest.Permutations(order.Items) {
		sum := 0.0
		for k, a := range items[:length] {
			if b := items[(k+1)%length]; a < b {
				sum += x[order.Column(a, b)]
			} else {
				sum += 1 - x[order.Column(b, a)]
			}
		}
		if sum > float64(length-1)+1e-3 {
			return true
		}
	}
	return false
}

// checkCuts requires each row to cut off x and none of the solutions.
func checkCuts(t *testing.T, rows []engine.Row, x []float64, solutions [][]float64) {
	t.Helper()
	for _, row := range rows {
		if row.Violation(x) < 1e-5 {
			t.Fatalf("%v does not cut off %v", row, x)
		}
		for _, solution := range solutions {
			if row.Violation(solution) > 0 {
				t.Fatalf("%v cuts off the solution %v", row, solution)
			}
		}
	}
}

func TestCycleSeparationIsExactAndValid(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	outcomes := map[[2]int]int{}
	for items := range 7 {
		order, columns := orderOf(items)
		solutions := allOrders(items)
		families := map[int]engine.Separator{3: separators.NewThreeCycles(order), 4: separators.NewFourCycles(order)}
		for range 150 {
			x := make([]float64, columns)
			for column := range x {
				x[column] = float64(rng.IntN(9)) / 8
			}
			for length, family := range families {
				rows, err := family.Separate(t.Context(), x)
				if want := hasViolatedCycle(order, x, length); err != nil || (len(rows) > 0) != want {
					t.Fatalf("%s at %v: %d rows, error %v; violated: %v", family.Name(), x, len(rows), err, want)
				}
				checkCuts(t, rows, x, solutions)
				outcomes[[2]int{length, min(len(rows), 1)}]++
			}
		}
	}
	if len(outcomes) != 4 {
		t.Errorf("the points did not meet and violate each family: %v", outcomes)
	}
}

func TestThreeCyclesAcceptExactlyTheOrders(t *testing.T) {
	order, columns := orderOf(5)
	family, solutions, accepted := separators.NewThreeCycles(order), allOrders(5), 0
	for bits := range 1 << columns {
		x := make([]float64, columns)
		for column := range x {
			x[column] = float64(bits >> column & 1)
		}
		rows, err := family.Enforce(t.Context(), x)
		if err != nil {
			t.Fatal(err)
		}
		if checkCuts(t, rows, x, solutions); len(rows) == 0 {
			accepted++
		}
	}
	if accepted != len(solutions) {
		t.Errorf("%d points were accepted, want %d", accepted, len(solutions))
	}
}
