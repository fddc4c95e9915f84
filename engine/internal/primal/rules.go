package primal

import (
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/branching"
	"github.com/sdstpar/sdstpar/engine/internal/program"
)

// roundingRule rates pushing a column to one side; the lowest rating is taken.
type roundingRule func(p *program.Program, candidate *branching.Candidate, side int) float64

// byDistance rounds the column with the least way to go, favouring the way up,
// which settles more.
func byDistance(_ *program.Program, candidate *branching.Candidate, side int) float64 {
	if side == branching.Down {
		return 0.3 + candidate.Distance(branching.Down)
	}
	return candidate.Distance(branching.Up)
}

// byPseudocost takes the side that is cheapest beside the other.
func byPseudocost(_ *program.Program, candidate *branching.Candidate, side int) float64 {
	const floor = 1e-6
	return math.Sqrt(candidate.Distance(side)) * (candidate.Gains[side] + floor) / (candidate.Gains[1-side] + floor)
}

// byLocks takes the side that endangers fewest rows.
func byLocks(p *program.Program, candidate *branching.Candidate, side int) float64 {
	locks := p.Locks()[candidate.Column]
	return float64([2]int32{branching.Down: locks.Down, branching.Up: locks.Up}[side]) + candidate.Distance(side)
}

// byCostPerRow pays the cost of the column that is cheapest for the rows it serves.
func byCostPerRow(p *program.Program, candidate *branching.Candidate, side int) float64 {
	cost, locks := p.Costs[candidate.Column], p.Locks()[candidate.Column]
	if (cost >= 0) != (side == branching.Up) {
		return math.Inf(1)
	}
	return (math.Abs(cost) + 1e-6) * candidate.Distance(side) / float64(1+locks.Down+locks.Up)
}

// towards returns the rule that rounds to a solution's values, the nearest first.
func towards(solution []float64) roundingRule {
	return func(_ *program.Program, candidate *branching.Candidate, side int) float64 {
		if (solution[candidate.Column] > candidate.Value) != (side == branching.Up) {
			return math.Inf(1)
		}
		return candidate.Distance(side)
	}
}

// likeBranching takes the column that branching would, and its cheaper side.
func likeBranching(_ *program.Program, candidate *branching.Candidate, side int) float64 {
	if side != candidate.FirstSide() {
		return math.Inf(1)
	}
	return -candidate.Score()
}
