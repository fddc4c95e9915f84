package separators

import (
	"cmp"
	"math"
	"slices"
)

// mergedGraph is a support graph whose vertices are sets of cities. The edges of
// each vertex weigh 2, as those of a city do.
type mergedGraph struct {
	// members is empty for a vertex that was merged into another.
	members [][]int
	edges   []edge
}

func newMergedGraph(cities int, edges []edge) *mergedGraph {
	g := &mergedGraph{members: make([][]int, cities), edges: edges}
	for city := range cities {
		g.members[city] = []int{city}
	}
	return g
}

// cities returns the members of the marked vertices.
func (g *mergedGraph) cities(marked []bool) (cities []int) {
	for v, members := range g.members {
		if marked[v] {
			cities = append(cities, members...)
		}
	}
	return cities
}

// mergeTightSets merges the ends of each whole edge to which a third vertex is
// joined with weight 1 (Padberg and Rinaldi), and reports whether there was any.
func (g *mergedGraph) mergeTightSets() (merged bool) {
	neighbours := make([]map[int]float64, len(g.members))
	for v := range neighbours {
		neighbours[v] = map[int]float64{}
	}
	for _, e := range g.edges {
		neighbours[e.a][e.b], neighbours[e.b][e.a] = e.weight, e.weight
	}
	for again := true; again; {
		again = false
		for u := range neighbours {
			for v := tightPartner(neighbours, u); v >= 0; v = tightPartner(neighbours, u) {
				g.merge(neighbours, u, v)
				merged, again = true, true
			}
		}
	}
	g.edges = nil
	for a, around := range neighbours {
		for b, weight := range around {
			if b < a {
				g.edges = append(g.edges, edge{a, b, weight})
			}
		}
	}
	slices.SortFunc(g.edges, func(e, f edge) int { return cmp.Or(e.a-f.a, e.b-f.b) })
	return merged
}

// tightPartner returns the least vertex that u can be merged with, or -1.
func tightPartner(neighbours []map[int]float64, u int) int {
	whole := func(weight float64) bool { return math.Abs(weight-1) < 1e-6 }
	partner := -1
	for v, weight := range neighbours[u] {
		if !whole(weight) || (partner >= 0 && v > partner) {
			continue
		}
		for third, weight := range neighbours[v] {
			if third != u && whole(weight+neighbours[u][third]) {
				partner = v
			}
		}
	}
	return partner
}

func (g *mergedGraph) merge(neighbours []map[int]float64, into, v int) {
	for third, weight := range neighbours[v] {
		delete(neighbours[third], v)
		if third != into {
			neighbours[into][third] += weight
			neighbours[third][into] += weight
		}
	}
	neighbours[v] = nil
	g.members[into], g.members[v] = append(g.members[into], g.members[v]...), nil
}
