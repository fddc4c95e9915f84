package engine

import "math"

const (
	// relativeTolerance and absoluteTolerance say when two values of an
	// objective without a step count as equal.
	relativeTolerance, absoluteTolerance = 1e-7, 1e-9
	// roundingMargin covers the few operations between a safe bound and its use.
	roundingMargin = 0x1p-50
)

// objectiveStep returns the greatest common divisor of the costs if only
// integer columns have any, and 0 if values lie on no grid that it can find.
func (g *program) objectiveStep() float64 {
	const finestGrid = 1 << 10
	promised := 0.0
	if g.problem.IntegralObjective {
		promised = 1
	}
	divisor := 0.0
	for column, cost := range g.Costs {
		if cost == 0 {
			continue
		}
		// Only multiples of a power of two are exact in floating point.
		if scaled := cost * finestGrid; !g.integer[column] || scaled != math.Trunc(scaled) {
			return promised
		}
		for rest := math.Abs(cost); rest != 0; {
			divisor, rest = rest, math.Mod(divisor, rest)
		}
	}
	if divisor == 0 {
		return 1
	}
	return max(divisor, promised)
}

// roundUp raises a bound to the next value that a solution can have.
func (g *program) roundUp(bound float64) float64 {
	if g.step == 0 || math.IsInf(bound, 0) {
		return bound
	}
	return g.Offset + g.step*math.Ceil((bound-g.Offset-g.margin(bound))/g.step)
}

func (g *program) margin(value float64) float64 {
	return 1e-6*g.step + roundingMargin*(math.Abs(value)+math.Abs(g.Offset))
}

// tolerance returns by how much a solution must beat value to count as better.
func (g *program) tolerance(value float64) float64 {
	if g.step > 0 {
		return g.step / 2
	}
	return max(absoluteTolerance, relativeTolerance*math.Abs(value))
}

// lpCutoff returns the LP bound from which roundUp reaches the cutoff.
func (g *program) lpCutoff(cutoff float64) float64 {
	if g.step == 0 || math.IsInf(cutoff, 0) {
		return cutoff
	}
	lastWanted := g.Offset + g.step*(math.Ceil((cutoff-g.Offset)/g.step)-1)
	return lastWanted + 2*g.margin(lastWanted)
}

// value returns the objective at x.
func (g *program) value(x []float64) float64 {
	value := 0.0
	for column, cost := range g.Costs {
		value += cost * x[column]
	}
	if g.step > 0 && math.Abs(value-g.step*math.Round(value/g.step)) <= feasibilityTolerance {
		value = g.step * math.Round(value/g.step)
	}
	return g.Offset + value
}
