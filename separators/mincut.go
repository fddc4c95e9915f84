package separators

import (
	"context"
	"slices"
)

// cutFinder finds light cuts in a connected graph by merging its vertices. It
// looks at every merged vertex as a cut, and one of those is a minimum cut.
type cutFinder struct {
	weight  [][]float64
	degree  []float64
	members [][]int
	alive   []int
	limit   float64
	found   [][]int
}

// lightCuts returns sets of vertices whose boundary weighs less than limit: at
// least one, if there is any.
func (f *cutFinder) lightCuts(ctx context.Context, vertices int, edges []edge, limit float64) ([][]int, error) {
	f.load(vertices, edges)
	f.limit, f.found = limit, nil
	for len(f.alive) > 2 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !f.shrink() {
			f.merge(f.lastTwo())
		}
	}
	return f.found, nil
}

func (f *cutFinder) load(vertices int, edges []edge) {
	if len(f.weight) != vertices {
		f.weight, f.degree, f.members = make([][]float64, vertices), make([]float64, vertices), make([][]int, vertices)
		for v := range f.weight {
			f.weight[v] = make([]float64, vertices)
		}
	}
	f.alive = f.alive[:0]
	for v := range vertices {
		clear(f.weight[v])
		f.degree[v], f.members[v], f.alive = 0, append(f.members[v][:0], v), append(f.alive, v)
	}
	for _, e := range edges {
		f.weight[e.a][e.b], f.weight[e.b][e.a] = e.weight, e.weight
		f.degree[e.a] += e.weight
		f.degree[e.b] += e.weight
	}
}

// shrink merges vertices that have half their weight on one edge, and reports
// whether there were any. Moving such a vertex to its neighbour's side makes no
// cut heavier (Padberg and Rinaldi).
func (f *cutFinder) shrink() (merged bool) {
	for k := len(f.alive) - 1; k >= 0 && len(f.alive) > 2; k-- {
		v := f.alive[k]
		for _, u := range f.alive {
			if 2*f.weight[v][u] >= f.degree[v]-zero && u != v {
				f.merge(u, v)
				merged = true
				break
			}
		}
	}
	return merged
}

// lastTwo orders the vertices by their weight to those before. No cut between
// the last two is lighter than the last one alone (Stoer and Wagner).
func (f *cutFinder) lastTwo() (before, last int) {
	rest, pull := slices.Clone(f.alive[1:]), make([]float64, len(f.weight))
	for last = f.alive[0]; len(rest) > 0; {
		best := 0
		for k, v := range rest {
			if pull[v] += f.weight[last][v]; pull[v] > pull[rest[best]] {
				best = k
			}
		}
		before, last = last, rest[best]
		rest[best], rest = rest[len(rest)-1], rest[:len(rest)-1]
	}
	return before, last
}

func (f *cutFinder) merge(into, v int) {
	f.degree[into] += f.degree[v] - 2*f.weight[into][v]
	f.members[into] = append(f.members[into], f.members[v]...)
	f.alive = slices.DeleteFunc(f.alive, func(u int) bool { return u == v })
	for _, u := range f.alive {
		if w := f.weight[v][u]; w != 0 && u != into {
			f.weight[into][u] += w
			f.weight[u][into] += w
		}
	}
	if f.degree[into] < f.limit {
		f.found = append(f.found, slices.Clone(f.members[into]))
	}
}
