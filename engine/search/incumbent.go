package search

import (
	"fmt"
	"math"
	"slices"
	"sync"
)

// Incumbent keeps the best solution of a run, a slice of E. Its methods are
// safe for concurrent use. Methods that write solutions in different forms may
// each keep one on the same run.
type Incumbent[E any] struct {
	run   *Run
	check func([]E) (float64, error)

	mu    sync.Mutex
	best  []E
	value float64
}

// NewIncumbent returns an incumbent without a solution. The check returns a
// solution's true value, +Inf to turn it down, or an error if the caller is at
// fault. It runs on the goroutines that offer, so several calls may overlap.
func NewIncumbent[E any](run *Run, check func(solution []E) (float64, error)) *Incumbent[E] {
	return &Incumbent[E]{run: run, check: check, value: math.Inf(1)}
}

// Run returns the run that the incumbent belongs to.
func (in *Incumbent[E]) Run() *Run { return in.run }

// Offer checks a solution and, if it is the best so far, keeps a copy and
// publishes its value to the run. The source names the finder in the log.
func (in *Incumbent[E]) Offer(solution []E, source string) (improved bool, err error) {
	value, err := in.check(solution)
	if err != nil {
		return false, fmt.Errorf("solution from %s: %w", source, err)
	}
	return in.Accept(solution, value, source), nil
}

// Accept is [Incumbent.Offer] for a caller that has checked the solution itself
// and knows its true value.
func (in *Incumbent[E]) Accept(solution []E, value float64, source string) (improved bool) {
	in.mu.Lock()
	improved = value < in.value
	if improved {
		in.best, in.value = slices.Clone(solution), value
	}
	in.mu.Unlock()
	if improved {
		in.run.improve(value, source)
	}
	return improved
}

// Best returns the best solution, which must not be changed, and its value; or
// nil and +Inf.
func (in *Incumbent[E]) Best() (solution []E, value float64) {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.best, in.value
}
