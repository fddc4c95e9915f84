package separators

import (
	"cmp"
	"context"
	"slices"

	"github.com/sdstpar/sdstpar/engine"
)

// Combs has the comb inequalities of a tour, directed or not. A comb is a handle
// H and an odd number t ≥ 3 of disjoint teeth T, each partly in H:
//
//	arcs in H + Σ arcs in T ≤ |H| + Σ (|T| − 1) − (t + 1)/2.
//
// Separation is heuristic. Handles are the components of the fractional edges,
// and teeth are heavy edges that leave them (Padberg and Hong). If that finds
// nothing, it is tried again with tight sets of cities merged, which gives
// larger teeth.
type Combs struct {
	tour  Tour
	edges []edge
}

var _ engine.Separator = (*Combs)(nil)

// NewCombs returns the family for a tour.
func NewCombs(tour Tour) *Combs { return &Combs{tour: tour} }

// Name returns "comb".
func (*Combs) Name() string { return "comb" }

// Separate returns the violated rows that it finds.
func (c *Combs) Separate(ctx context.Context, x []float64) ([]engine.Row, error) {
	c.edges = c.tour.appendSupport(c.edges[:0], x)
	graph := newMergedGraph(c.tour.Cities, c.edges)
	rows := c.rows(graph)
	if len(rows) == 0 && ctx.Err() == nil && graph.mergeTightSets() {
		rows = c.rows(graph)
	}
	return rows, ctx.Err()
}

// rows counts ever more edges as whole, until a handle gives a violated comb.
func (c *Combs) rows(graph *mergedGraph) (rows []engine.Row) {
	for _, margin := range []float64{1e-6, 0.1, 0.2, 0.3} {
		fractional := slices.DeleteFunc(slices.Clone(graph.edges), func(e edge) bool {
			return e.weight < margin || e.weight > 1-margin
		})
		var done [][]int
		for _, component := range components(len(graph.members), fractional) {
			if len(component) < 3 {
				continue
			}
			inside := graph.handle(component)
			teeth := graph.teeth(inside)
			if teeth == nil {
				continue
			}
			handle := smallerSide(c.tour.Cities, graph.cities(inside))
			if !slices.ContainsFunc(done, func(other []int) bool { return slices.Equal(other, handle) }) {
				rows, done = append(rows, c.row(handle, teeth)), append(done, handle)
			}
		}
		if len(rows) > 0 {
			break
		}
	}
	return rows
}

func (c *Combs) row(handle []int, teeth [][]int) engine.Row {
	terms, limit := c.tour.appendInside(nil, handle), len(handle)-(len(teeth)+1)/2
	for _, tooth := range teeth {
		terms, limit = c.tour.appendInside(terms, tooth), limit+len(tooth)-1
	}
	return engine.AtMost(float64(limit), terms...)
}

// handle marks the component, and each vertex that has most of its weight
// towards it: two teeth would meet there.
func (g *mergedGraph) handle(component []int) []bool {
	inside, pull := make([]bool, len(g.members)), make([]float64, len(g.members))
	for _, v := range component {
		inside[v] = true
	}
	for _, e := range g.edges {
		if inside[e.a] {
			pull[e.b] += e.weight
		}
		if inside[e.b] {
			pull[e.a] += e.weight
		}
	}
	for v, weight := range pull {
		inside[v] = inside[v] || weight > 1+minViolation
	}
	return inside
}

// teeth returns the cities of teeth that make a violated comb with the handle,
// or nil. The comb is violated if the other edges that leave the handle, and
// what the teeth lack of being whole, add up to less than 1.
func (g *mergedGraph) teeth(inside []bool) [][]int {
	leaving := slices.DeleteFunc(slices.Clone(g.edges), func(e edge) bool { return inside[e.a] == inside[e.b] })
	slices.SortStableFunc(leaving, func(a, b edge) int { return cmp.Compare(b.weight, a.weight) })
	sum := 0.0
	for _, e := range leaving {
		sum += e.weight
	}
	var teeth [][]int
	taken, count, least := make([]bool, len(inside)), 0, 1-2*minViolation
	for _, e := range leaving {
		if taken[e.a] || taken[e.b] {
			continue
		}
		taken[e.a], taken[e.b] = true, true
		teeth, sum = append(teeth, slices.Concat(g.members[e.a], g.members[e.b])), sum+1-2*e.weight
		if len(teeth) >= 3 && len(teeth)%2 == 1 && sum < least {
			count, least = len(teeth), sum
		}
	}
	if count == 0 {
		return nil
	}
	return teeth[:count]
}
