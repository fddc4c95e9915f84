package program

import (
	"math"
	"math/big"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/internal/exactlp"
)

const (
	// relativeTolerance and absoluteTolerance say when two values of an
	// objective without a step count as equal. The second shrinks with the costs.
	relativeTolerance, absoluteTolerance = 1e-7, 1e-9
	// RoundingMargin covers the few operations between a safe bound and its use.
	RoundingMargin = 0x1p-50
)

// objectiveStep returns the greatest common divisor of the costs if only
// integer columns have any, and 0 if values lie on no grid that it can find.
func (p *Program) objectiveStep(integral bool) float64 {
	const finestGrid = 1 << 10
	promised := 0.0
	if integral {
		promised = 1
	}
	divisor := 0.0
	for column, cost := range p.Costs {
		if cost == 0 {
			continue
		}
		// Only multiples of a power of two are exact in floating point.
		if scaled := cost * finestGrid; !p.Integer[column] || scaled != math.Trunc(scaled) {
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

// leastGain returns the least difference of two values that counts.
func (p *Program) leastGain() float64 {
	smallest := 1.0
	for _, cost := range p.Costs {
		if cost != 0 {
			smallest = min(smallest, math.Abs(cost))
		}
	}
	return max(absoluteTolerance*smallest, RoundingMargin*math.Abs(p.Offset))
}

// RoundUp raises a bound to the next value that a solution can have.
func (p *Program) RoundUp(bound float64) float64 {
	if p.step == 0 || math.IsInf(bound, 0) {
		return bound
	}
	return p.Offset + p.step*math.Ceil((bound-p.Offset-p.margin(bound))/p.step)
}

func (p *Program) margin(value float64) float64 {
	return 1e-6*p.step + RoundingMargin*(math.Abs(value)+math.Abs(p.Offset))
}

// Tolerance returns by how much a solution must beat value to count as better.
func (p *Program) Tolerance(value float64) float64 {
	if p.step > 0 {
		return p.step / 2
	}
	return max(p.LeastGain, relativeTolerance*min(math.Abs(value), math.Abs(value-p.Offset)))
}

// LPCutoff returns the LP bound from which RoundUp reaches the cutoff.
func (p *Program) LPCutoff(cutoff float64) float64 {
	if p.step == 0 || math.IsInf(cutoff, 0) {
		return cutoff
	}
	lastWanted := p.Offset + p.step*(math.Ceil((cutoff-p.Offset)/p.step)-1)
	return lastWanted + 2*p.margin(lastWanted)
}

// RoughValue returns the objective at x quickly, with the errors of a plain sum.
func (p *Program) RoughValue(x []float64) float64 {
	value := p.Offset
	for column, cost := range p.Costs {
		value += cost * x[column]
	}
	return value
}

// Value returns the objective at x, rounded once.
func (p *Program) Value(x []float64) float64 {
	var sum safe.Sum
	for column, cost := range p.Costs {
		sum = sum.Plus(cost, x[column])
	}
	if p.step > 0 && math.Abs(sum.Value-p.step*math.Round(sum.Value/p.step))+sum.Err <= domain.FeasibilityTolerance {
		return p.Offset + p.step*math.Round(sum.Value/p.step)
	}
	if value := sum.Plus(p.Offset, 1); value.Err == 0 {
		return value.Value
	}
	exact := exactlp.Number(p.Offset)
	for column, cost := range p.Costs {
		if cost != 0 && x[column] != 0 {
			exact.Add(exact, new(big.Rat).Mul(exactlp.Number(cost), exactlp.Number(x[column])))
		}
	}
	return exactlp.Nearest(exact)
}
