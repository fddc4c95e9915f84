package engine

import (
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
)

// Solution is a point that passed every check.
type Solution struct {
	X     []float64
	Value float64
	// Source names the finder.
	Source string
}

// Result is the outcome of a solve. It is valid beside an error too, and its
// status is then [Failed].
type Result struct {
	Status Status
	// X is the best solution, or nil. Its integer columns are whole numbers, and
	// it meets every row and bound to within 1e-6; a row whose coefficients are all
	// below 1 to within 1e-6 of the largest.
	X []float64
	// Value is the objective at X; without one, the worst infinity.
	Value float64
	// Bound is a value that no solution beats. It is exact if the objective is
	// integral, and otherwise holds to a relative 1e-7.
	Bound   float64
	Nodes   int64
	Pivots  int64
	Elapsed time.Duration
	// Cuts has an entry for each family of cuts or lazy rows that was called.
	Cuts []CutStats
}

// Gap returns the distance from Value to Bound over the larger of their sizes.
func (r Result) Gap() float64 { return search.Gap(r.Value, r.Bound) }

// CutStats counts the work of one family of cuts, over all workers.
type CutStats struct {
	Family string
	Calls  int64
	// Cuts counts the violated rows that went into LPs.
	Cuts int64
	// Duplicates counts those of them that the pool already had, and Cached
	// those duplicates that its cache turned away without the lock.
	Duplicates, Cached int64
	Time               time.Duration
}
