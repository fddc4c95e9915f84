package cuts

import (
	"cmp"
	"math"
	"slices"
)

const (
	// maxTableauRows is how many rows of the tableau one call rounds.
	maxTableauRows = 200
	// negligible is the share of the largest weight below which a row is left out.
	negligible = 1e-12
)

// gomory rounds the rows of the simplex tableau whose basic variables are
// integer and fractional. With the divisor 1 and simple bounds that gives
// Gomory's mixed-integer cut; other choices are taken where they cut deeper.
func (g *Generator) gomory() {
	type source struct {
		position int
		distance float64
	}
	var sources []source
	for position, index := range g.lp.Basics() {
		v := &g.variables[index]
		if distance := math.Abs(v.value - math.Round(v.value)); v.integer && distance > minFraction {
			if index >= len(g.x) {
				distance /= 2
			}
			sources = append(sources, source{position, distance})
		}
	}
	slices.SortStableFunc(sources, func(a, b source) int { return cmp.Compare(b.distance, a.distance) })
	weights := make([]float64, g.lp.Rows())
	for _, s := range sources[:min(len(sources), maxTableauRows)] {
		if g.tired() || !g.lp.InverseRow(s.position, weights) {
			return
		}
		g.work += len(weights)
		divisor := clearDenominators(weights)
		g.sumRows(weights)
		for _, sign := range [2]float64{1, -1} {
			if g.loadKnapsack(sign) {
				g.round(divisor)
			}
		}
	}
}

// sumRows loads the sum with the weighted rows, leaving out negligible weights.
func (g *Generator) sumRows(weights []float64) {
	largest := 0.0
	for _, weight := range weights {
		largest = max(largest, math.Abs(weight))
	}
	g.sum.clear()
	for row, weight := range weights {
		if math.Abs(weight) > negligible*largest {
			g.addRow(row, weight)
		}
	}
}
