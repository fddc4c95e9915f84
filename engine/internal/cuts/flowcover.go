package cuts

import (
	"cmp"
	"math"
	"slices"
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
		if excess := chooseFlowCover(arcs, supply); excess > 0 {
			g.keepFlowCover(arcs, supply, excess)
		}
	})
}

// appendArcs turns sign × sum ≤ 0 into arcs whose net inflow is at most the
// supply. It appends none if no flow cover can cut.
func (g *Generator) appendArcs(arcs []arc, sign float64) (_ []arc, supply float64) {
	size, anyFractional, anyFlow := 0.0, false, false
	g.work += len(g.sum.support)
	for _, index := range g.sum.support {
		v, a := &g.variables[index], sign*g.sum.values[index]
		next, bound := arc{item: item{index: index, side: below, value: v.value - v.lower}, gate: -1, open: 1}, v.lower
		extent := v.upper - v.lower
		if b := v.tightest[above]; v.binary() && index < len(g.x) {
			next.gate = index
		} else if b != nil && g.variables[b.column].binary() && b.constant <= v.lower && b.factor+b.constant > v.lower {
			next.gate, extent, anyFlow = b.column, min(extent, b.factor+b.constant-v.lower), true
		} else if v.upper-v.value < next.value {
			next.side, next.value, bound = above, v.upper-v.value, v.upper
		}
		if math.IsInf(bound, 0) {
			return arcs[:0], 0
		}
		supply, size = supply-a*bound, size+math.Abs(a*bound)
		next.weight, next.inflow, next.capacity = math.Abs(a), (a > 0) == (next.side == below), math.Abs(a)*extent
		if next.gate >= 0 {
			next.open = g.x[next.gate]
		}
		anyFractional, anyFlow = anyFractional || fractional(next.open), anyFlow || (!v.integer && index < len(g.x))
		if extent > 0 {
			arcs = append(arcs, next)
		}
	}
	if !anyFractional || !anyFlow {
		return arcs[:0], 0
	}
	return arcs, supply + sumError*size
}

// chooseFlowCover marks a cover and returns its excess λ, or 0 without one. It
// starts from the cover of all inflows in use and no outflow, and uses up the
// excess greedily: by leaving out inflows that are nearly shut, and by taking in
// outflows that are nearly open.
func chooseFlowCover(arcs []arc, supply float64) (excess float64) {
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
	if excess < least {
		return 0
	}
	return excess
}

func (g *Generator) keepFlowCover(arcs []arc, supply, excess float64) {
	g.scratch.clear()
	limit := supply
	for k := range arcs {
		switch a := &arcs[k]; {
		case a.inflow && a.covered:
			limit -= g.addItem(&a.item, a.weight)
			if spare := a.capacity - excess; spare > 0 && a.gate >= 0 {
				g.scratch.add(a.gate, -spare)
				limit -= spare
			}
		case a.inflow:
		case a.covered:
			limit += a.capacity
		case excess*a.open >= a.weight*a.value+tolerance || (a.gate < 0 && excess >= a.weight*a.value) || (a.value < tolerance && a.capacity < excess):
			limit -= g.addItem(&a.item, -a.weight)
		case a.gate >= 0:
			g.scratch.add(a.gate, -excess)
		default:
			limit += excess
		}
	}
	g.keep(limit)
}
