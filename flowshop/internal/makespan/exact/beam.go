package exact

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
)

// beam places so many jobs, at the two ends in turn, and leaves the cheapest
// ways that it finds in the scout's level.
func (s *scout) beam(d *relax.Duals, side side, depth int) {
	// A round cannot be interrupted, so it is kept short in a large shop.
	width := max(1, min(beamWidth*s.layout.machines, int(2*millisecond/(int64(depth)*s.layout.stepWork()))))
	gauges := [2]*gauge{s.layout.newGauge(s.shop, front, d), s.layout.newGauge(s.shop, back, d)}
	s.begin(0)
	for range depth {
		g, worst := gauges[side], math.Inf(1)
		s.face(side, g.weights)
		for parent := range s.level {
			from := &s.level[parent]
			inner := from.inner[side]
			base := from.carried + g.leaving[inner] + weighted(d.Weights, from.times[side.other()])
			step := s.stepFrom(from)
			step.Price, step.Limit = g.price[inner], above(worst-base)
			kernel.Extend(s.kernels, step)
			for group, within := range step.Within {
				for within &= from.rest[group]; within != 0; within &= within - 1 {
					column := bits.TrailingZeros32(within)
					job := group*kernel.Width + column
					s.leads = append(s.leads, lead{parent, job, base + float64(step.Cost[group][column]), from.carried + g.priceOf(inner, job)})
				}
			}
			if len(s.leads) >= 2*width {
				worst = s.keepCheapest(width)
			}
		}
		s.keepCheapest(width)
		s.follow()
		side = side.other()
	}
}

// keepCheapest drops all leads but so many, and returns the last one's cost.
func (s *scout) keepCheapest(width int) float64 {
	s.work += 30 * int64(len(s.leads))
	slices.SortFunc(s.leads, func(a, b lead) int { return cmp.Compare(a.rank, b.rank) })
	s.leads = s.leads[:min(width, len(s.leads))]
	return s.leads[len(s.leads)-1].rank
}
