package branching

import (
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
)

// The sides of a branching.
const (
	Down = iota
	Up
)

// Candidate is a way to branch: below and above a fractional value.
type Candidate struct {
	Column int
	Value  float64
	// Gains guesses the rise of the LP's value on each side.
	Gains [2]float64
	// bounds holds what is proven for each side.
	bounds [2]float64
	// implied guesses how many bounds each side tightens, which breaks ties.
	implied  [2]float64
	reliable bool
	// blind means that the value is not the LP's, so it teaches no pseudocost.
	blind bool
}

// Change returns the bound that makes one side.
func (c *Candidate) Change(side int) domain.Change {
	if side == Down {
		return domain.AtMost(c.Column, math.Floor(c.Value))
	}
	return domain.AtLeast(c.Column, math.Ceil(c.Value))
}

// Distance returns how far the column must move on one side.
func (c *Candidate) Distance(side int) float64 { return math.Abs(c.Change(side).Value - c.Value) }

// FirstSide returns the more promising side. Raising a column tends to settle
// more than lowering it, so it wins near ties.
func (c *Candidate) FirstSide() int {
	if c.Gains[Up] <= 2*c.Gains[Down] {
		return Up
	}
	return Down
}

// Score rates the candidate by the product of its gains.
func (c *Candidate) Score() float64 {
	const floor = 1e-6
	return max(c.Gains[Down], floor*(1+c.implied[Down])) * max(c.Gains[Up], floor*(1+c.implied[Up]))
}
