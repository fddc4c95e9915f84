package lpworker_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/sdstpar/sdstpar/lpworker"
)

func Example() {
	// Minimise -3x - 2y with 2x + 2y ≤ 3, and both between 0 and 1.
	lp, err := lpworker.New(&lpworker.Model{
		Costs: []float64{-3, -2}, Lower: []float64{0, 0}, Upper: []float64{1, 1},
		Rows: []lpworker.Row{{Terms: []lpworker.Term{{Column: 0, Value: 2}, {Column: 1, Value: 2}}, Lower: math.Inf(-1), Upper: 3}},
	})
	if err != nil {
		log.Fatal(err)
	}
	defer lp.Close()
	for _, lower := range []float64{0, 1} {
		lp.SetColumnBounds(1, lower, 1)
		result, err := lp.Solve(context.Background(), lpworker.Request{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v, bound %.1f\n", result.X, result.Bound)
	}
	// Output:
	// [1 0.5], bound -4.0
	// [0.5 1], bound -3.5
}
