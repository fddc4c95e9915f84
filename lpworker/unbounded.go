package lpworker

import (
	"context"
	"math"
	"slices"
)

// primalRay looks for a direction in which the objective falls and no row or
// bound ever blocks the way.
func (lp *LP) primalRay(ctx context.Context) bool {
	// A direction may not move towards a bound, and open sides limit only its length.
	limit := func(bound, length float64) float64 {
		return choose(math.IsInf(bound, 0), math.Copysign(length, bound), 0)
	}
	cone := &Model{Costs: lp.model.Costs}
	for column := range lp.x {
		cone.Lower, cone.Upper = append(cone.Lower, limit(lp.columns.lower[column], 1)), append(cone.Upper, limit(lp.columns.upper[column], 1))
	}
	for row := range lp.duals {
		cone.Rows = append(cone.Rows, Row{Terms: lp.Row(row).Terms, Lower: limit(lp.rows.lower[row], math.Inf(1)), Upper: limit(lp.rows.upper[row], math.Inf(1))})
	}
	return lp.consult(ctx, cone, func(solved *LP) bool {
		return slices.ContainsFunc([]float64{0, 1e-13, 1e-9}, func(noise float64) bool { return cone.descendsAlong(solved.x, noise) })
	})
}

// descendsAlong checks a ray of a cone, after zeroing its entries up to noise.
func (m *Model) descendsAlong(ray []float64, noise float64) bool {
	var slope, slopeSize float64
	for column, cost := range m.Costs {
		if ray[column] = min(max(ray[column], m.Lower[column]), m.Upper[column]); math.Abs(ray[column]) <= noise {
			ray[column] = 0
		}
		slope, slopeSize = slope+cost*ray[column], slopeSize+math.Abs(cost*ray[column])
	}
	for _, row := range m.Rows {
		var s sizes
		for _, term := range row.Terms {
			s.add(term.Value * ray[term.Column])
		}
		if miss := row.Violation(ray); miss > -roundingLevel*s.size && !s.cancel(miss) {
			return false
		}
	}
	return slope < -1000*roundingLevel*slopeSize
}
