package lpworker

import "math"

// roundingLevel is the share of the size of its terms up to which a sum cannot be
// told from zero: a reduced cost of a column that lacks a bound, or a row along a ray.
const roundingLevel = 1e-13

// epsilon is twice the relative error of one floating-point operation.
const epsilon = 0x1p-52

// price is a column's reduced cost, with the sizes of its terms.
type price struct {
	reduced float64
	sizes
}

// sizes follows the terms of a sum: the total of their sizes, which limits its
// rounding error, and the least that is not zero.
type sizes struct{ size, least float64 }

func (s *sizes) add(term float64) {
	if term = math.Abs(term); s.size == 0 || (term < s.least && term != 0) {
		s.least = term
	}
	s.size += term
}

// cancel reports whether terms with that sum cancel as far as floating point can
// tell. It cannot tell if one of them is so small that rounding may have hidden it.
func (s sizes) cancel(sum float64) bool {
	return math.Abs(sum) <= roundingLevel*s.size && s.least >= 10*roundingLevel*s.size
}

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
		for column, cost := range lp.model.Costs {
			prices[column] = price{cost, sizes{math.Abs(cost), math.Abs(cost)}}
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
			p.reduced -= product
			p.add(product)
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
		case (math.IsInf(term, -1) || lp.careful && withCosts) && p.cancel(p.reduced):
			if withCosts {
				term = max(term, -(math.Abs(p.reduced)+unit*p.size)*math.Abs(lp.x[column]))
			} else {
				term = 0
			}
			p.reduced = 0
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
	bound := sum - (terms+2)*epsilon*size
	if offset := lp.model.Offset; withCosts && offset != 0 {
		bound = math.Nextafter(bound+offset, math.Inf(-1))
	}
	if math.IsNaN(bound) || math.IsInf(bound, 1) {
		return math.Inf(-1)
	}
	return bound
}

// mendedBound is [LP.dualBound], which it tries again with more accurate duals if
// their errors have met a column without a bound.
func (lp *LP) mendedBound(withCosts bool) float64 {
	bound := lp.dualBound(withCosts)
	if math.IsInf(bound, -1) || lp.careful {
		if lp.refineDuals(withCosts) {
			bound = lp.dualBound(withCosts)
		}
	}
	for _, noise := range [...]float64{1e-15, 1e-12, 1e-9} {
		if (math.IsInf(bound, -1) || lp.careful && noise < 1e-12) && lp.dropDuals(noise) {
			bound = lp.dualBound(withCosts)
		}
	}
	return bound
}

// refineDuals takes a step of iterative refinement, which brings the reduced costs
// of the basic columns nearer to zero. In a ray, one of them may be far from it.
func (lp *LP) refineDuals(withCosts bool) bool {
	basics := lp.Basics()
	residuals, steps := make([]float64, len(basics)), make([]float64, len(basics))
	largest := 0.0
	for position, column := range basics {
		if column < len(lp.x) && (withCosts || math.Abs(lp.prices[column].reduced) < 1e-6*lp.prices[column].size) {
			residuals[position] = lp.prices[column].reduced
			largest = max(largest, math.Abs(residuals[position]))
		}
	}
	if largest == 0 {
		return false
	}
	for position := range residuals {
		residuals[position] /= largest // HiGHS takes small numbers for zero
	}
	if !lp.solver.TransposeSolve(residuals, steps) || !lp.unscale(steps, largest) {
		return false
	}
	for row, step := range steps {
		if lp.duals[row] != 0 {
			lp.duals[row] += step
		}
	}
	return true
}

// dropDuals zeroes the duals below a share of the largest, and reports whether
// there were any.
func (lp *LP) dropDuals(share float64) (dropped bool) {
	largest := 0.0
	for row, y := range lp.duals {
		largest = max(largest, math.Abs(y)/lp.rowScales[row])
	}
	for row, y := range lp.duals {
		if y != 0 && math.Abs(y)/lp.rowScales[row] < share*largest {
			lp.duals[row], dropped = 0, true
		}
	}
	return dropped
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
