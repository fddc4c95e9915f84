package lpworker

import "math"

// dualTolerance is the reduced cost, relative to the size of the terms that it
// is the sum of, that counts as zero for a column that lacks a bound.
const dualTolerance = 1e-7

// dualNoise is a reduced cost that counts as zero however small its terms are. It
// must stay far below one over any big M.
const dualNoise = 1e-12

// epsilon is twice the relative error of one floating-point operation.
const epsilon = 0x1p-52

// price is a column's reduced cost, and the sum of the sizes of its terms,
// which limits its rounding error.
type price struct{ reduced, size float64 }

// dualBound returns a value that the objective cannot fall below within the
// bounds, from lp.duals, whatever they are. Without costs the objective is
// zero, so a positive bound proves infeasibility.
//
// For any y, c·x = y·(Ax) + (c − yA)·x, and each term on the right is least at
// one of its bounds.
func (lp *LP) dualBound(withCosts bool) float64 {
	var sum, size, terms float64
	add := func(term float64) { sum, size, terms = sum+term, size+math.Abs(term), terms+1 }
	prices := lp.prices
	if withCosts {
		add(lp.model.Offset)
		for column, cost := range lp.model.Costs {
			prices[column] = price{cost, math.Abs(cost)}
		}
	} else {
		clear(prices)
	}
	for row, y := range lp.duals {
		if y == 0 {
			continue
		}
		side := lp.rows.lower[row]
		if y < 0 {
			side = lp.rows.upper[row]
		}
		if term := y * side; math.IsInf(term, 0) || math.IsNaN(term) {
			lp.duals[row] = 0
			continue
		}
		add(y * side)
		for _, term := range lp.Row(row).Terms {
			p, product := &prices[term.Column], y*term.Value
			p.reduced, p.size = p.reduced-product, p.size+math.Abs(product)
		}
	}

	unit := (terms + 2) * epsilon
	lower, upper := lp.columns.lower[:len(prices)], lp.columns.upper[:len(prices)]
	for column := range prices {
		p := &prices[column]
		low, high := p.reduced-unit*p.size, p.reduced+unit*p.size
		if low >= 0 && lower[column] == 0 {
			p.reduced = low
			continue
		}
		term := min(leastProduct(low, lower[column], upper[column]), leastProduct(high, lower[column], upper[column]))
		switch {
		case math.IsInf(term, -1) && math.Abs(p.reduced) <= lp.dualTolerance(p.size, withCosts):
			term, p.reduced = -math.Abs(p.reduced*lp.x[column]), 0
			if !withCosts {
				term = 0
			}
		case low > 0:
			p.reduced = low
		case high < 0:
			p.reduced = high
		default:
			p.reduced = 0
		}
		if term != 0 {
			add(term)
		}
	}
	if bound := sum - (terms+2)*epsilon*size; !math.IsNaN(bound) && !math.IsInf(bound, 1) {
		return bound
	}
	return math.Inf(-1)
}

func (lp *LP) dualTolerance(size float64, withCosts bool) float64 {
	if withCosts {
		return max(dualTolerance*size, dualNoise/lp.costScale)
	}
	return dualTolerance * size
}

// leastProduct returns the least of factor × x for x between lower and upper.
func leastProduct(factor, lower, upper float64) float64 {
	switch {
	case factor > 0:
		return factor * lower
	case factor < 0:
		return factor * upper
	}
	return factor // zero, or NaN to void the bound
}

// ReducedCost returns by how much the last solve's bound rises, at least, for
// each unit that the column lies above its lower bound. If negative, it is the
// rise for each unit below the upper bound, negated. These rises, and those of
// [LP.RowDual], add up.
func (lp *LP) ReducedCost(column int) float64 { return lp.prices[column].reduced }

// RowDual returns by how much the last solve's bound rises, at least, for each
// unit that the row's lower bound is raised. If negative, it is the rise for
// each unit that its upper bound is lowered, negated.
func (lp *LP) RowDual(row int) float64 { return lp.duals[row] }
