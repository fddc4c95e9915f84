package separators

import (
	"context"
	"slices"

	"github.com/sdstpar/sdstpar/engine"
)

// minViolation is by how much a point must violate a cut for it to be reported.
const minViolation = 1e-4

// Subtours eliminates subtours: a set S of cities, short of all, holds at most
// |S| − 1 arcs. Separation is exact, by connected components and then by minimum
// cut. It serves as a lazy constraint and as a separator.
type Subtours struct {
	tour   Tour
	edges  []edge
	finder cutFinder
}

var (
	_ engine.Separator      = (*Subtours)(nil)
	_ engine.LazyConstraint = (*Subtours)(nil)
)

// NewSubtours returns the family for a tour.
func NewSubtours(tour Tour) *Subtours { return &Subtours{tour: tour} }

// Name returns "sec".
func (*Subtours) Name() string { return "sec" }

// Enforce returns a row for each subtour of an integral point.
func (s *Subtours) Enforce(_ context.Context, x []float64) ([]engine.Row, error) {
	return s.rows(s.pieces(x)), nil
}

// Separate returns violated rows: at least one, if there is any.
func (s *Subtours) Separate(ctx context.Context, x []float64) (_ []engine.Row, err error) {
	sets := s.pieces(x)
	if sets == nil {
		sets, err = s.finder.lightCuts(ctx, s.tour.Cities, s.edges, 2-2*minViolation)
	}
	return s.rows(sets), err
}

// pieces returns the components of the support of x, or nil if it is connected.
func (s *Subtours) pieces(x []float64) [][]int {
	s.edges = s.tour.appendSupport(s.edges[:0], x)
	if sets := components(s.tour.Cities, s.edges); len(sets) > 1 {
		return sets
	}
	return nil
}

func (s *Subtours) rows(sets [][]int) []engine.Row {
	var rows []engine.Row
	var done [][]int
	for _, set := range sets {
		set = smallerSide(s.tour.Cities, set)
		if !slices.ContainsFunc(done, func(other []int) bool { return slices.Equal(other, set) }) {
			terms := s.tour.appendInside(make([]engine.Term, 0, len(set)*(len(set)-1)), set)
			rows, done = append(rows, engine.AtMost(float64(len(set)-1), terms...)), append(done, set)
		}
	}
	return rows
}

// smallerSide returns, sorted, the set or its complement: both give the same
// cut, and the smaller has fewer terms. Of equal halves it returns city 0's.
func smallerSide(cities int, set []int) []int {
	inside := make([]bool, cities)
	for _, city := range set {
		inside[city] = true
	}
	wanted := 2*len(set) < cities || (2*len(set) == cities && inside[0])
	var side []int
	for city := range cities {
		if inside[city] == wanted {
			side = append(side, city)
		}
	}
	return side
}
