package main

import (
	"context"
	"slices"

	"github.com/sdstpar/sdstpar/engine"
)

// longEdge branches on the edge that is longest for how fractional it is.
type longEdge struct{ problem *engine.Problem }

func (l longEdge) Branch(_ context.Context, node *engine.Node) ([]engine.Child, bool, error) {
	best, bestScore := -1, 0.0
	for column, value := range node.X() {
		lower, upper := node.Bounds(column)
		fraction := min(value, 1-value)
		if score := fraction * l.problem.Columns[column].Cost; lower < upper && fraction > 0.01 && score > bestScore {
			best, bestScore = column, score
		}
	}
	if best < 0 {
		return nil, false, nil // the engine's own rule takes over
	}
	return []engine.Child{
		{Columns: []engine.Bounds{{Index: best, Lower: 1, Upper: 1}}},
		{Columns: []engine.Bounds{{Index: best, Lower: 0, Upper: 0}}},
	}, true, nil
}

// followLP builds a tour along the edges that the LP uses, and untangles it.
// Each worker has its own, so its count needs no lock.
type followLP struct {
	cities
	calls int
}

func (*followLP) Name() string { return "follow the LP" }

func (f *followLP) Search(ctx context.Context, node *engine.Node) error {
	f.calls++
	tour := f.follow(node.X(), f.calls%len(f.cities))
	for ctx.Err() == nil {
		if !f.untangle(tour) {
			break
		}
	}
	x := make([]float64, len(node.X()))
	for k, city := range tour {
		x[edge(city, tour[(k+1)%len(tour)])] = 1
	}
	_, err := node.Offer(x)
	return err
}

// follow goes on to the nearest city, with each edge shortened as far as x uses it.
func (c cities) follow(x []float64, start int) []int {
	tour := make([]int, len(c))
	for k := range tour {
		tour[k] = (start + k) % len(c)
	}
	for k := 1; k < len(tour); k++ {
		length := func(to int) float64 { return c.distance(tour[k-1], to) * (1 - x[edge(tour[k-1], to)]) }
		for other := k + 1; other < len(tour); other++ {
			if length(tour[other]) < length(tour[k]) {
				tour[k], tour[other] = tour[other], tour[k]
			}
		}
	}
	return tour
}

// untangle makes one pass of 2-opt moves, and reports whether it made any.
func (c cities) untangle(tour []int) (improved bool) {
	for i := range tour {
		for j := i + 2; j < len(tour); j++ {
			a, b, y, z := tour[i], tour[i+1], tour[j], tour[(j+1)%len(tour)]
			if c.distance(a, y)+c.distance(b, z) < c.distance(a, b)+c.distance(y, z) {
				slices.Reverse(tour[i+1 : j+1])
				improved = true
			}
		}
	}
	return improved
}
