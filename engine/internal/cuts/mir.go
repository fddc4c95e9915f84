package cuts

import (
	"math"
	"slices"
)

const (
	// maxAggregated is how many rows one sum may have.
	maxAggregated = 6
	// maxMultiplier limits the weights of those rows, and their inverses.
	maxMultiplier = 1e4
)

// aggregatedRounding rounds each tight row. While that gives no cut, it adds a
// further row that cancels a continuous column far from its bounds.
func (g *Generator) aggregatedRounding() {
	var used []int
	for start := range g.model.Rows {
		if g.tired() {
			return
		}
		if g.slack(start) > tolerance {
			continue
		}
		g.sum.clear()
		used = used[:0]
		for row, weight := start, 1.0; row >= 0 && len(used) < maxAggregated; row, weight = g.nextRow(used) {
			g.addRow(row, weight)
			used = append(used, row)
			found := g.loadKnapsack(1) && g.round()
			if (g.loadKnapsack(-1) && g.round()) || found {
				break
			}
		}
	}
}

func (g *Generator) slack(row int) float64 {
	v := &g.variables[len(g.x)+row]
	return min(v.value-v.lower, v.upper-v.value)
}

// nextRow returns the tight row, with its weight, that cancels the continuous
// column of the sum that lies deepest inside its bounds; or -1.
func (g *Generator) nextRow(used []int) (row int, weight float64) {
	row, deepest := -1, tolerance
	for _, column := range g.sum.support {
		v := &g.variables[column]
		if column >= len(g.x) || v.integer || g.sum.noise(column) {
			continue
		}
		_, fromBelow := v.distance(below, g.x)
		_, fromAbove := v.distance(above, g.x)
		depth := min(fromBelow, fromAbove)
		if depth <= deepest {
			continue
		}
		shortest := math.MaxInt
		g.work += len(g.entries[column])
		for _, entry := range g.entries[column] {
			w, length := -g.sum.values[column].Value/entry.Value, len(g.model.Rows[entry.Row].Terms)
			usable := math.Abs(w) < maxMultiplier && math.Abs(w) > 1/maxMultiplier && g.slack(entry.Row) <= tolerance
			if usable && length < shortest && !slices.Contains(used, entry.Row) {
				row, weight, deepest, shortest = entry.Row, w, depth, length
			}
		}
	}
	return row, weight
}
