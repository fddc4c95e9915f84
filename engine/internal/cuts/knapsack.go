package cuts

import (
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
)

// maxNoisyExtent is the widest range over which a coefficient that is mere noise is
// moved into the capacity.
const maxNoisyExtent = 1e9

// item is a variable measured from one of its bounds, so that it is never negative.
type item struct {
	index int
	side  int
	// from is the variable bound that it is measured from; nil for the simple one.
	from          *variableBound
	weight        float64
	value, extent float64
}

// flip measures an integer item of finite extent from its other bound, and returns
// what becomes of the capacity.
func (it *item) flip(capacity float64) float64 {
	it.side, it.weight, it.value = 1-it.side, -it.weight, it.extent-it.value
	return safe.Of(capacity).Plus(it.weight, it.extent).Up()
}

// knapsack says that the weighted items add up to at most the capacity. Its
// continuous items have negative weights: the others can only be left out.
type knapsack struct {
	integers, continuous []item
	capacity             float64
}

// loadKnapsack turns sign × sum ≤ 0 into a knapsack, with each variable measured
// from its nearest bound. It fails if one has no bound.
func (g *Generator) loadKnapsack(sign float64) bool {
	k := &g.knapsack
	k.integers, k.continuous = k.integers[:0], k.continuous[:0]
	g.work += len(g.sum.support)
	g.scratch.clear()
	var capacity safe.Sum
	place := func(index int, a safe.Sum) bool {
		it, bound := g.measure(index, a)
		capacity = capacity.PlusSum(a, -bound)
		if it.from != nil {
			g.scratch.addSum(it.from.column, a, it.from.factor)
		}
		if it.extent > 0 && g.variables[index].integer {
			k.integers = append(k.integers, it)
		} else if it.extent > 0 && it.weight < 0 {
			k.continuous = append(k.continuous, it)
		}
		return !math.IsInf(bound, 0)
	}
	for _, index := range g.sum.support {
		v, a := &g.variables[index], g.sum.values[index]
		switch a.Value *= sign; {
		case a == safe.Sum{}:
		case g.sum.noise(index) && v.upper-v.lower < maxNoisyExtent:
			capacity = capacity.PlusSum(safe.Replace(a, 0, v.lower, v.upper), 1)
		case v.integer:
			g.scratch.addSum(index, a, 1)
		case !place(index, a):
			return false
		}
	}
	for _, index := range g.scratch.support {
		if a := g.scratch.values[index]; a != (safe.Sum{}) && !place(index, a) {
			return false
		}
	}
	k.capacity = capacity.Up()
	return true
}

// measure returns the item for a variable with coefficient a, and the constant
// part of the bound that it is measured from. Between equally near bounds it
// takes the one that lets a continuous variable drop out. Items are never negative,
// so their weights are rounded down.
func (g *Generator) measure(index int, a safe.Sum) (it item, bound float64) {
	v := &g.variables[index]
	simple, nearest := v.distance(below, g.x)
	simpleAbove, nearestAbove := v.distance(above, g.x)
	it, bound = item{index: index, side: below, weight: a.Down(), extent: v.upper - v.lower}, v.lower
	if nearestAbove < nearest-tolerance || (nearestAbove <= nearest+tolerance && a.Value < 0) {
		it.side, it.weight, bound, simple, nearest = above, -a.Up(), v.upper, simpleAbove, nearestAbove
	}
	it.value = max(0, nearest)
	if b := v.tightest[it.side]; b != nil && it.extent > 0 && math.Abs(math.Abs(v.value-b.at(g.x))-it.value) <= tolerance {
		if it.weight > 0 || nearest < simple-tolerance {
			it.from, bound = b, b.constant
		}
	}
	return it, bound
}

// addItem adds factor × item to the cut in scratch, and returns the cut's limit
// after the item's constant part has gone into it.
func (g *Generator) addItem(it *item, factor float64, limit safe.Sum) safe.Sum {
	bound := g.variables[it.index].lower
	if it.side == above {
		factor, bound = -factor, g.variables[it.index].upper
	}
	g.addVariable(it.index, factor)
	if it.from != nil {
		g.scratch.add(it.from.column, -factor, it.from.factor)
		bound = it.from.constant
	}
	return limit.Plus(factor, bound)
}

// addVariable adds factor × variable to the cut in scratch, in terms of columns.
func (g *Generator) addVariable(index int, factor float64) {
	if index < len(g.x) {
		g.scratch.add(index, factor, 1)
	} else if factor != 0 {
		terms := g.lp.Row(index - len(g.x)).Terms
		g.scratch.addTerms(factor, terms)
		g.work += len(terms)
	}
}
