package engine

import (
	"math"
	"math/big"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/internal/exactlp"
)

const (
	// relativeTolerance and absoluteTolerance say when two values of an
	// objective without a step count as equal. The second shrinks with the costs.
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

// objectiveFloor returns the least difference of two values that counts.
func (g *program) objectiveFloor() float64 {
	smallest := 1.0
	for _, cost := range g.Costs {
		if cost != 0 {
			smallest = min(smallest, math.Abs(cost))
		}
	}
	return max(absoluteTolerance*smallest, roundingMargin*math.Abs(g.Offset))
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
	return max(g.leastGain, relativeTolerance*min(math.Abs(value), math.Abs(value-g.Offset)))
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
	var sum safe.Sum
	for column, cost := range g.Costs {
		sum = sum.Plus(cost, x[column])
	}
	if g.step > 0 && math.Abs(sum.Value-g.step*math.Round(sum.Value/g.step))+sum.Err <= feasibilityTolerance {
		return g.Offset + g.step*math.Round(sum.Value/g.step)
	}
	if value := sum.Plus(g.Offset, 1); value.Err <= 1e-11*math.Abs(value.Value) {
		return value.Value
	}
	// Large terms cancel, and would take the small ones with them.
	exact := exactlp.Number(g.Offset)
	for column, cost := range g.Costs {
		if cost != 0 && x[column] != 0 {
			exact.Add(exact, new(big.Rat).Mul(exactlp.Number(cost), exactlp.Number(x[column])))
		}
	}
	return exactlp.Nearest(exact)
}
