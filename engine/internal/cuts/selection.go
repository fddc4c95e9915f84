package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/lpworker"
)

const (
	// maxParallelism is the largest cosine between two cuts of one round.
	maxParallelism = 0.7
	// densityPenalty is the power of its length by which a cut's efficacy is divided.
	densityPenalty = 0.1
)

// Select returns the indices of at most limit rows to add to an LP at x: the
// deepest and sparsest first, and none nearly parallel to one before it.
func Select(rows []*lpworker.Row, x []float64, limit int) []int {
	type candidate struct {
		index       int
		score, norm float64
	}
	candidates := make([]candidate, len(rows))
	for index, row := range rows {
		length := norm(row.Terms)
		score := row.Violation(x) / length / math.Pow(float64(len(row.Terms)), densityPenalty)
		if row.Activity(x) < row.Lower {
			length = -length
		}
		candidates[index] = candidate{index, score, length}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	var chosen []int
	direction := make([]float64, len(x))
	for len(candidates) > 0 && len(chosen) < limit {
		best := candidates[0]
		chosen = append(chosen, best.index)
		for _, term := range rows[best.index].Terms {
			direction[term.Column] = term.Value / best.norm
		}
		candidates = slices.DeleteFunc(candidates[1:], func(c candidate) bool {
			return rows[c.index].Activity(direction)/c.norm > maxParallelism
		})
		for _, term := range rows[best.index].Terms {
			direction[term.Column] = 0
		}
	}
	return chosen
}
