package cuts

import "math"

// sumError is the relative error allowed for in a right side.
const sumError = 1e-14

// item is a variable measured from one of its bounds, so that it is never negative.
type item struct {
	index int
	side  int
	// from is the variable bound that it is measured from; nil for the simple one.
	from          *variableBound
	weight        float64
	value, extent float64
}

// flip measures an item of finite extent from its other bound, and returns by
// how much that lowers the capacity.
func (it *item) flip() float64 {
	it.side, it.weight, it.value = 1-it.side, -it.weight, it.extent-it.value
	return -it.weight * it.extent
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
	k, size := &g.knapsack, 0.0
	k.integers, k.continuous, k.capacity = k.integers[:0], k.continuous[:0], 0
	g.work += len(g.sum.support)
	g.scratch.clear()
	place := func(index int, a float64) bool {
		it, bound := g.measure(index, a)
		k.capacity, size = k.capacity-a*bound, size+math.Abs(a*bound)
		if it.from != nil {
			g.scratch.add(it.from.column, a*it.from.factor)
		}
		if it.extent > 0 && g.variables[index].integer {
			k.integers = append(k.integers, it)
		} else if it.extent > 0 && it.weight < 0 {
			k.continuous = append(k.continuous, it)
		}
		return !math.IsInf(bound, 0)
	}
	for _, index := range g.sum.support {
		switch a := sign * g.sum.values[index]; {
		case g.sum.noise(index):
			reach := g.variables[index].reach()
			k.capacity, size = k.capacity+math.Abs(a)*reach, size+g.sum.sizes[index]*math.Abs(g.variables[index].value)
		case g.variables[index].integer:
			g.scratch.add(index, a)
		case !place(index, a):
			return false
		}
	}
	for _, index := range g.scratch.support {
		if a := g.scratch.values[index]; a != 0 && !place(index, a) {
			return false
		}
	}
	k.capacity += sumError * size
	return true
}

// measure returns the item for a variable with coefficient a, and the constant
// part of the bound that it is measured from. Between equally near bounds it
// takes the one that lets a continuous variable drop out.
func (g *Generator) measure(index int, a float64) (it item, bound float64) {
	v := &g.variables[index]
	simple, nearest := v.distance(below, g.x)
	simpleAbove, nearestAbove := v.distance(above, g.x)
	it, bound = item{index: index, side: below, weight: a, extent: v.upper - v.lower}, v.lower
	if nearestAbove < nearest-tolerance || (nearestAbove <= nearest+tolerance && a < 0) {
		it.side, it.weight, bound, simple, nearest = above, -a, v.upper, simpleAbove, nearestAbove
	}
	it.value = max(0, nearest)
	if b := v.tightest[it.side]; b != nil && it.extent > 0 && math.Abs(math.Abs(v.value-b.at(g.x))-it.value) <= tolerance {
		if it.weight > 0 || nearest < simple-tolerance {
			it.from, bound = b, b.constant
		}
	}
	return it, bound
}

// addItem adds factor × item to the cut in scratch, and returns its constant part.
func (g *Generator) addItem(it *item, factor float64) float64 {
	bound := g.variables[it.index].lower
	if it.side == above {
		factor, bound = -factor, g.variables[it.index].upper
	}
	g.addVariable(it.index, factor)
	if it.from != nil {
		g.scratch.add(it.from.column, -factor*it.from.factor)
		bound = it.from.constant
	}
	return -factor * bound
}

// addVariable adds factor × variable to the cut in scratch, in terms of columns.
func (g *Generator) addVariable(index int, factor float64) {
	if index < len(g.x) {
		g.scratch.add(index, factor)
	} else if factor != 0 {
		terms := g.lp.Row(index - len(g.x)).Terms
		for _, term := range terms {
			g.scratch.add(term.Column, factor*term.Value)
		}
		g.work += len(terms)
	}
}
