package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
)

// arc is a term of a row, seen as a flow into or out of one node: its item,
// weighted, is at most the capacity while the gate is open, and else zero.
type arc struct {
	item
	inflow   bool
	capacity float64
	// gate is a binary column, or -1 for an arc that is always open.
	gate int
	open float64
	// covered says that the arc belongs to the cover.
	covered bool
}

// flowCovers separates generalised flow cover inequalities. With the inflows N+,
// the outflows N− and a cover C+, C− whose capacities u exceed the supply b by λ,
//
//	Σ_C+ [z + (u − λ)⁺(1 − x)] ≤ b + Σ_C− u + Σ_L λx + Σ_(N− \ C− \ L) z
//
// holds for any L in N− \ C−. For an empty C− this is Proposition 1 of
// Ríos-Mercado and Bard, after Nemhauser and Wolsey.
func (g *Generator) flowCovers() {
	var arcs []arc
	g.eachTightSide(func(sign float64) {
		var supply float64
		if arcs, supply = g.appendArcs(arcs[:0], sign); len(arcs) == 0 {
			return
		}
		if chooseFlowCover(arcs, supply) {
			g.keepFlowCover(arcs, supply)
		}
	})
}

// appendArcs turns sign × sum ≤ 0 into arcs whose net inflow is at most the
// supply. It appends none if no flow cover can cut.
func (g *Generator) appendArcs(arcs []arc, sign float64) (_ []arc, supply float64) {
	var net safe.Sum
	anyFractional, anyFlow := false, false
	g.work += len(g.sum.support)
	for _, index := range g.sum.support {
		v, a := &g.variables[index], g.sum.values[index]
		a.Value *= sign
		next, bound := arc{item: item{index: index, side: below, value: v.value - v.lower}, gate: -1, open: 1}, v.lower
		extent := safe.Of(v.upper).Plus(v.lower, -1).Up()
		if b := v.tightest[above]; v.binary() && index < len(g.x) {
			next.gate = index
		} else if b != nil && g.variables[b.column].binary() && b.constant <= v.lower && b.factor+b.constant > v.lower {
			next.gate, extent, anyFlow = b.column, min(extent, safe.Of(b.factor).Plus(b.constant, 1).Plus(v.lower, -1).Up()), true
		} else if v.upper-v.value < next.value {
			next.side, next.value, bound = above, v.upper-v.value, v.upper
		}
		if math.IsInf(bound, 0) {
			return arcs[:0], 0
		}
		weight := a.Down()
		if net = net.PlusSum(a, -bound); next.side == above {
			weight = -a.Up()
		}
		next.weight, next.inflow, next.capacity = math.Abs(weight), weight > 0, safe.Sum{}.Plus(math.Abs(weight), extent).Up()
		if next.gate >= 0 {
			next.open = g.x[next.gate]
		}
		anyFractional, anyFlow = anyFractional || fractional(next.open), anyFlow || (!v.integer && index < len(g.x))
		if v.lower < v.upper {
			arcs = append(arcs, next)
		}
	}
	if !anyFractional || !anyFlow {
		return arcs[:0], 0
	}
	return arcs, net.Up()
}

// chooseFlowCover marks a cover, and reports whether it has an excess λ. It
// starts from the cover of all inflows in use and no outflow, and uses up the
// excess greedily: by leaving out inflows that are nearly shut, and by taking in
// outflows that are nearly open.
func chooseFlowCover(arcs []arc, supply float64) bool {
	gain := func(a *arc) float64 {
		if a.inflow {
			return 1 - a.open
		}
		return a.open
	}
	excess, largest := -supply, 0.0
	for k := range arcs {
		a := &arcs[k]
		if a.covered = a.inflow && a.value > tolerance && !math.IsInf(a.capacity, 1); a.covered {
			excess, largest = excess+a.capacity, max(largest, a.capacity)
		}
	}
	slices.SortStableFunc(arcs, func(a, b arc) int { return cmp.Compare(gain(&b)/b.capacity, gain(&a)/a.capacity) })
	least := 10 * tolerance * max(1, largest)
	for k := range arcs {
		a := &arcs[k]
		full := a.weight*a.value > a.capacity*a.open/2
		if a.inflow == a.covered && excess-a.capacity > least && gain(a) > tolerance && (a.inflow || full) {
			a.covered, excess = !a.covered, excess-a.capacity
		}
	}
	return excess >= least
}

// keepFlowCover rounds λ up, which weakens the cut.
func (g *Generator) keepFlowCover(arcs []arc, supply float64) {
	g.scratch.clear()
	limit, over := safe.Of(supply), safe.Of(-supply)
	for _, a := range arcs {
		if a.covered && a.inflow {
			over = over.Plus(a.capacity, 1)
		} else if a.covered {
			over = over.Plus(a.capacity, -1)
		}
	}
	excess := over.Up()
	if !(over.Down() > 0) {
		return
	}
	for k := range arcs {
		switch a := &arcs[k]; {
		case a.inflow && a.covered:
			limit = g.addItem(&a.item, a.weight, limit)
			if spare := safe.Of(a.capacity).Plus(excess, -1).Down(); spare > 0 && a.gate >= 0 {
				g.scratch.add(a.gate, -spare, 1)
				limit = limit.Plus(spare, -1)
			}
		case a.inflow:
		case a.covered:
			limit = limit.Plus(a.capacity, 1)
		case excess*a.open >= a.weight*a.value+tolerance || (a.gate < 0 && excess >= a.weight*a.value) || (a.value < tolerance && a.capacity < excess):
			limit = g.addItem(&a.item, -a.weight, limit)
		case a.gate >= 0:
			g.scratch.add(a.gate, -excess, 1)
		default:
			limit = limit.Plus(excess, 1)
		}
	}
	g.keep(limit)
}
