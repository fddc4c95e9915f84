package separators_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sdstpar/sdstpar/separators"
)

// Two triangles meet the degree rows of six cities, but are no tour.
func ExampleSubtours() {
	const cities = 6
	tour := separators.Tour{Cities: cities, Column: func(from, to int) int { return from*cities + to }}
	x := make([]float64, cities*cities)
	for from, to := range []int{1, 2, 0, 4, 5, 3} {
		x[tour.Column(from, to)] = 1
	}
	rows, err := separators.NewSubtours(tour).Separate(context.Background(), x)
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range rows {
		fmt.Printf("at most %v of %d arcs, but x uses %v\n", row.Upper, len(row.Terms), row.Activity(x))
	}
	// Output: at most 2 of 6 arcs, but x uses 3
}

// Item 0 comes before 1 and 1 before 2, yet 0 does not come before 2.
func ExampleThreeCycles() {
	order := separators.Order{Items: 3, Column: func(a, b int) int { return b*(b-1)/2 + a }}
	x := make([]float64, 3)
	x[order.Column(0, 1)], x[order.Column(1, 2)] = 1, 1
	rows, err := separators.NewThreeCycles(order).Enforce(context.Background(), x)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rows[0].Terms, "≤", rows[0].Upper)
	// Output: [{0 1} {2 1} {1 -1}] ≤ 1
}
