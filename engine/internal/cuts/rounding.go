package cuts

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
)

const (
	// minFraction keeps the divided capacity away from whole numbers, near which
	// rounding gives weak or ill-conditioned cuts.
	minFraction = 0.01
	// maxDivisors is how many weights are tried as the divisor.
	maxDivisors = 8
	// maxFlips is how many items are tried from their other bound.
	maxFlips = 20
)

// rounding is the mixed-integer rounding of a knapsack that was divided. It rounds
// the scaled capacity up and all else down, which can only weaken the cut.
type rounding struct {
	scale float64
	limit float64
	// stretch is at least 1 / (1 − the fraction of the scaled capacity).
	stretch float64
}

func newRounding(capacity, divisor float64) (r rounding, ok bool) {
	r.scale = 1 / divisor
	scaled := safe.Sum{}.Plus(capacity, r.scale).Up()
	r.limit = math.Floor(scaled)
	rest := r.limit + 1 - scaled
	r.stretch = (1 + safe.Error) / rest
	return r, rest > minFraction && rest < 1-minFraction && math.Abs(r.limit) < 1e8
}

// integer returns an integer item's coefficient. It is measured down from the next
// whole number, since a small negative weight would be lost beside the one below.
func (r *rounding) integer(weight float64) float64 {
	scaled := weight * r.scale
	scaled -= safe.Error * math.Abs(scaled)
	whole := math.Ceil(scaled)
	short := (whole - scaled) * r.stretch
	return max(math.Floor(scaled), whole-short-safe.Error*(math.Abs(whole)+short))
}

func (r *rounding) continuous(weight float64) float64 {
	return weight * r.scale * r.stretch * (1 + safe.Error)
}

// round finds the best mixed-integer rounding of the knapsack, by the search of
// Marchand and Wolsey for a divisor and for the bounds to measure from. It tries
// the given divisors too, and reports whether it found a cut.
func (g *Generator) round(divisors ...float64) bool {
	k := &g.knapsack
	var inside []*item
	for i := range k.integers {
		if it := &k.integers[i]; it.value > tolerance {
			inside = append(inside, it)
			size := math.Abs(it.weight)
			if size > tolerance && len(divisors) < maxDivisors && !slices.ContainsFunc(divisors, func(d float64) bool { return math.Abs(d-size) < tolerance*size }) {
				divisors = append(divisors, size)
			}
		}
	}
	efficacy := g.roundingEfficacy(inside)
	best, divisor := 0.0, 0.0
	try := func(candidate float64) bool {
		e := efficacy(candidate)
		if e <= best*(1+tolerance) {
			return false
		}
		best, divisor = e, candidate
		return true
	}
	for _, candidate := range divisors {
		try(candidate)
	}
	if best == 0 {
		return false
	}
	for _, candidate := range [3]float64{divisor / 2, divisor / 4, divisor / 8} {
		try(candidate)
	}
	for _, it := range inside[:min(len(inside), maxFlips)] {
		if capacity := k.capacity; it.extent < 1e6 {
			if k.capacity = it.flip(capacity); !try(divisor) {
				it.flip(0)
				k.capacity = capacity
			}
		}
	}
	if isWhole(divisor) && k.whole() {
		return g.keepWholeRounding(divisor)
	}
	return g.keepRounding(divisor)
}

// roundingEfficacy returns a function that rates a divisor in the knapsack's own
// space. Only the items inside their bounds bear on the violation.
func (g *Generator) roundingEfficacy(inside []*item) func(divisor float64) float64 {
	k := &g.knapsack
	var flow, flowSquares float64
	for _, it := range k.continuous {
		flow, flowSquares = flow+it.weight*it.value, flowSquares+it.weight*it.weight
	}
	return func(divisor float64) float64 {
		r, ok := newRounding(k.capacity, divisor)
		if !ok {
			return 0
		}
		violation := r.continuous(flow) - r.limit
		for _, it := range inside {
			violation += r.integer(it.weight) * it.value
		}
		if violation < 10*tolerance {
			return 0
		}
		squares := r.continuous(r.continuous(flowSquares))
		for i := range k.integers {
			a := r.integer(k.integers[i].weight)
			squares += a * a
		}
		g.work += len(k.integers) / 4
		return violation / math.Sqrt(squares+tolerance)
	}
}

func (g *Generator) keepRounding(divisor float64) bool {
	k := &g.knapsack
	r, _ := newRounding(k.capacity, divisor)
	g.scratch.clear()
	limit := safe.Of(r.limit)
	for i := range k.integers {
		limit = g.addItem(&k.integers[i], r.integer(k.integers[i].weight), limit)
	}
	for i := range k.continuous {
		limit = g.addItem(&k.continuous[i], r.continuous(k.continuous[i].weight), limit)
	}
	return g.keep(limit)
}
