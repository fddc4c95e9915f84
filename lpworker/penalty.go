package lpworker

import (
	"math"
	"slices"
)

// maxFlips is how many variables one dual step may carry to their other bound.
const maxFlips = 8

// Step is the first step of the dual simplex after a basic column is pushed
// past a bound. Working it out costs a small part of a solve.
type Step struct {
	// Gain is the rise of the objective: a guide, and no bound.
	Gain float64
	// length is the multiple of the tableau's row that the duals move by.
	length float64
}

// lever is a nonbasic variable that can push a basic one: by at most reach, at a
// price for each unit.
type lever struct{ price, reach float64 }

// stepper holds the tableau's row of the last call of [LP.Steps].
type stepper struct {
	weights, entries []float64
	levers           [2][]lever // those that push down, and up
	duals            []float64
	prices           []price
}

// Steps returns the steps that round a column down and up. The column is basic
// at that position of [LP.Basics]. Bounds may have been set since the solve.
func (lp *LP) Steps(column, position int) (steps [2]Step) {
	s := &lp.stepper
	s.weights = slices.Grow(s.weights[:0], lp.Rows())[:lp.Rows()]
	if s.entries == nil {
		s.entries, s.prices = make([]float64, len(lp.x)), make([]price, len(lp.x))
	}
	if !lp.InverseRow(position, s.weights) {
		return steps
	}
	s.levers[0], s.levers[1] = s.levers[0][:0], s.levers[1][:0]
	for row, weight := range s.weights {
		if weight == 0 {
			continue
		}
		for _, term := range lp.Row(row).Terms {
			s.entries[term.Column] += weight * term.Value
		}
		y, lower, upper := lp.duals[row], lp.rows.lower[row], lp.rows.upper[row]
		s.addLevers(weight, math.Abs(y), upper-lower, y > 0 || (y == 0 && !math.IsInf(lower, 0)), y < 0 || (y == 0 && !math.IsInf(upper, 0)))
	}
	s.entries[column] = 0
	for k, entry := range s.entries {
		if entry != 0 {
			x, lower, upper := lp.x[k], lp.columns.lower[k], lp.columns.upper[k]
			s.addLevers(-entry, math.Abs(lp.prices[k].reduced), upper-lower, x < upper, x > lower)
			s.entries[k] = 0
		}
	}
	fraction := lp.x[column] - math.Floor(lp.x[column])
	steps = [2]Step{cheapestPush(s.levers[0], fraction), cheapestPush(s.levers[1], 1-fraction)}
	steps[1].length = -steps[1].length
	return steps
}

// addLevers notes a variable that moves the basic one by effect for each unit
// that it rises.
func (s *stepper) addLevers(effect, price, width float64, mayRise, mayFall bool) {
	const negligible = 1e-9
	if effect < 0 {
		effect, mayRise, mayFall = -effect, mayFall, mayRise
	}
	if effect < negligible || width <= 0 {
		return
	}
	if mayFall {
		s.levers[0] = append(s.levers[0], lever{price / effect, width * effect})
	}
	if mayRise {
		s.levers[1] = append(s.levers[1], lever{price / effect, width * effect})
	}
}

// cheapestPush covers the distance with the cheapest levers.
func cheapestPush(levers []lever, distance float64) (step Step) {
	for flips := 0; distance > 0 && len(levers) > 0 && flips < maxFlips; flips++ {
		cheapest := 0
		for k := range levers {
			if levers[k].price < levers[cheapest].price {
				cheapest = k
			}
		}
		l := levers[cheapest]
		step = Step{step.Gain + (l.price-step.length)*distance, l.price}
		distance -= l.reach
		levers[cheapest], levers = levers[len(levers)-1], levers[:len(levers)-1]
	}
	return step
}

// BoundAfter returns the safe bound that a step of the last call of [LP.Steps]
// proves if its column lies between lower and upper.
func (lp *LP) BoundAfter(step Step, column int, lower, upper float64) float64 {
	s := &lp.stepper
	s.duals = s.duals[:0]
	for row, y := range lp.duals {
		s.duals = append(s.duals, y+step.length*s.weights[row])
	}
	swap := func() {
		lp.duals, s.duals, lp.prices, s.prices = s.duals, lp.duals, s.prices, lp.prices
		lp.columns.lower[column], lower = lower, lp.columns.lower[column]
		lp.columns.upper[column], upper = upper, lp.columns.upper[column]
	}
	swap()
	defer swap()
	return lp.dualBound(true)
}
