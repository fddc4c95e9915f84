package separators

// zero is the value up to which an arc counts as unused.
const zero = 1e-9

// edge joins two cities with the value of the arcs between them.
type edge struct {
	a, b   int
	weight float64
}

// appendSupport appends the edges that x uses, with both directions added up.
// The edges of each city then weigh 2.
func (t Tour) appendSupport(edges []edge, x []float64) []edge {
	for a := range t.Cities {
		for b := range a {
			weight := 0.0
			there, back := t.link(a, b)
			if there >= 0 {
				weight += x[there]
			}
			if back >= 0 {
				weight += x[back]
			}
			if weight > zero {
				edges = append(edges, edge{a, b, weight})
			}
		}
	}
	return edges
}

// components returns the sets of cities that the edges connect.
func components(cities int, edges []edge) [][]int {
	parent := make([]int, cities)
	for city := range parent {
		parent[city] = city
	}
	root := func(city int) int {
		for parent[city] != city {
			parent[city] = parent[parent[city]]
			city = parent[city]
		}
		return city
	}
	for _, e := range edges {
		parent[root(e.a)] = root(e.b)
	}
	var sets [][]int
	setOf := make([]int, cities) // by root, from 1
	for city := range cities {
		r := root(city)
		if setOf[r] == 0 {
			sets = append(sets, nil)
			setOf[r] = len(sets)
		}
		sets[setOf[r]-1] = append(sets[setOf[r]-1], city)
	}
	return sets
}
