package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
)

// maxCoverLimit ends the lifting of a cover whose right side has grown past it.
const maxCoverLimit = 500

// covers separates lifted cover inequalities from each row's binary columns,
// with all other variables at the bounds that leave most room.
func (g *Generator) covers() {
	g.eachTightSide(func(sign float64) {
		if !g.loadBinaries(sign) {
			return
		}
		// One order favours what the LP uses, the other what is heavy for its cost.
		for _, key := range [2]func(it *item) float64{
			func(it *item) float64 { return -it.value },
			func(it *item) float64 { return (1 - it.value) / it.weight },
		} {
			slices.SortStableFunc(g.knapsack.integers, func(a, b item) int {
				return cmp.Or(cmp.Compare(key(&a), key(&b)), cmp.Compare(b.weight, a.weight))
			})
			if cover, rest := g.knapsack.minimalCover(); cover != nil && g.liftCover(cover, rest) {
				return
			}
		}
	})
}

// loadBinaries turns sign × sum ≤ 0 into a knapsack of binary items with
// positive weights, and reports whether a cover of it may be violated.
func (g *Generator) loadBinaries(sign float64) bool {
	k := &g.knapsack
	k.integers, k.capacity = k.integers[:0], 0
	size, anyFractional := 0.0, false
	for _, index := range g.sum.support {
		v, a := &g.variables[index], sign*g.sum.values[index].Value
		it, bound := item{index: index, side: below, weight: a, value: v.value - v.lower, extent: 1}, v.lower
		if a < 0 {
			it.side, it.weight, it.value, bound = above, -a, v.upper-v.value, v.upper
		}
		k.capacity, size = k.capacity-a*bound, size+math.Abs(a*bound)+it.weight
		if v.integer && v.upper-v.lower == 1 && index < len(g.x) {
			k.integers, anyFractional = append(k.integers, it), anyFractional || fractional(it.value)
		}
	}
	// This covers every later sum of weights too, so whatever truly fits is seen to fit.
	k.capacity += tolerance + safe.Error*float64(4+2*len(g.sum.support))*size
	g.work += len(g.sum.support)
	return anyFractional && k.capacity > 0 && !math.IsInf(k.capacity, 1)
}

// minimalCover takes the items that the LP uses, in their order, until they do
// not fit, and then gives back those that it can spare. It returns nil if all fit.
func (k *knapsack) minimalCover() (cover, rest []item) {
	excess := -k.capacity
	for _, it := range k.integers {
		if excess <= 0 && it.value > tolerance {
			cover, excess = append(cover, it), excess+it.weight
		} else {
			rest = append(rest, it)
		}
	}
	if excess <= 0 {
		return nil, nil
	}
	slices.SortStableFunc(cover, func(a, b item) int { return cmp.Compare(b.value, a.value) })
	for i := len(cover) - 1; i >= 0; i-- {
		if it := cover[i]; it.weight < excess {
			cover, rest, excess = slices.Delete(cover, i, i+1), append(rest, it), excess-it.weight
		}
	}
	slices.SortStableFunc(rest, func(a, b item) int { return cmp.Compare(b.value, a.value) })
	return cover, rest
}

// profits holds, for each value of an inequality's left side, the least weight
// with which its items reach that value.
type profits []float64

func (p profits) with(profit int, weight float64) profits {
	for range profit {
		p = append(p, math.Inf(1))
	}
	for value := len(p) - 1; value > 0 && profit > 0; value-- {
		p[value] = min(p[value], p[max(0, value-profit)]+weight)
	}
	return p
}

// most returns the largest value that fits the capacity, or 0.
func (p profits) most(capacity float64) int {
	tooHeavy, _ := slices.BinarySearch(p, math.Nextafter(capacity, math.Inf(1)))
	return max(0, tooHeavy-1)
}

// liftCover lifts exactly, in the order of Gu, Nemhauser and Savelsbergh: it
// starts with the cover's items at 1 held there, lifts the other items that the
// LP uses, releases the held ones, and lifts the rest.
func (g *Generator) liftCover(cover, rest []item) bool {
	g.scratch.clear()
	table, capacity, limit, activity := profits{0}, g.knapsack.capacity, -1, 0.0
	var shift safe.Sum
	enter := func(it item, profit int) {
		table, activity = table.with(profit, it.weight), activity+float64(profit)*it.value
		shift = g.addItem(&it, float64(profit), shift)
		g.work += len(table)
	}
	held := 0
	for held < len(cover)-1 && cover[held].value > 1-tolerance {
		capacity, held = capacity-cover[held].weight, held+1
	}
	for _, it := range cover[held:] {
		enter(it, 1)
		limit++
	}
	for ; len(rest) > 0 && rest[0].value > tolerance; rest = rest[1:] {
		enter(rest[0], max(0, limit-table.most(capacity-rest[0].weight)))
	}
	if activity < float64(limit)+minEfficacy {
		return false
	}
	for _, it := range cover[:held] {
		capacity += it.weight
		profit := max(0, table.most(capacity)-limit)
		if limit += profit; limit > maxCoverLimit {
			return false
		}
		enter(it, profit)
	}
	for _, it := range rest {
		table = table[:min(len(table), limit+1)]
		enter(it, limit-table.most(capacity-it.weight))
	}
	return g.keep(shift.Plus(float64(limit), 1))
}
