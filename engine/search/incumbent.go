package search

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"
)

// Incumbent keeps the best solution of a run, a slice of E. Its methods are
// safe for concurrent use. Methods that write solutions in different forms may
// each keep one on the same run.
type Incumbent[E cmp.Ordered] struct {
	run   *Run
	check func([]E) (float64, error)
	// OnImprove, if set before the first offer, gets each better solution before
	// its value is published. It must not change the solution. Calls never overlap.
	OnImprove func(solution []E, value float64, source string) error

	publishing sync.Mutex
	mu         sync.Mutex
	// staged is the best of the current round; see [Run.Round].
	best, staged found[E]
}

type found[E any] struct {
	solution []E
	value    float64
	source   string
}

// NewIncumbent returns an incumbent without a solution. The check returns a
// solution's true value, +Inf to turn it down, or an error if the caller is at
// fault. It runs on the goroutines that offer, so several calls may overlap.
func NewIncumbent[E cmp.Ordered](run *Run, check func(solution []E) (float64, error)) *Incumbent[E] {
	none := found[E]{value: math.Inf(1)}
	in := &Incumbent[E]{run: run, check: check, best: none, staged: none}
	run.onRoundEnd(in.publishStaged)
	return in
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
	return in.Accept(solution, value, source)
}

// Accept is [Incumbent.Offer] for a caller that has checked the solution itself
// and knows its true value.
func (in *Incumbent[E]) Accept(solution []E, value float64, source string) (improved bool, err error) {
	if _, best := in.Best(); !(value < best) {
		return false, nil
	}
	offered := found[E]{slices.Clone(solution), value, source}
	if !in.run.inRound.Load() {
		return in.publish(offered)
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	// Ties go by the solution, so that the order of the offers does not matter.
	if cmp.Or(cmp.Compare(value, in.staged.value), slices.Compare(solution, in.staged.solution)) < 0 {
		in.staged = offered
	}
	return true, nil
}

func (in *Incumbent[E]) publishStaged() error {
	in.mu.Lock()
	staged := in.staged
	in.staged = found[E]{value: math.Inf(1)}
	in.mu.Unlock()
	_, err := in.publish(staged)
	return err
}

func (in *Incumbent[E]) publish(offered found[E]) (improved bool, err error) {
	in.publishing.Lock()
	defer in.publishing.Unlock()
	if _, best := in.Best(); offered.value >= best {
		return false, nil
	}
	in.mu.Lock()
	in.best = offered
	in.mu.Unlock()
	defer in.run.improve(offered.value, offered.source)
	if in.OnImprove != nil {
		err = in.OnImprove(offered.solution, offered.value, offered.source)
	}
	return true, err
}

// Best returns the best solution, which must not be changed, and its value; or
// nil and +Inf.
func (in *Incumbent[E]) Best() (solution []E, value float64) {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.best.solution, in.best.value
}
