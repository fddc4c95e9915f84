// Package incumbent keeps the best sequence of a solve under rules, and its bounds.
// Unlike a run's own incumbent it ranks by all levels of the objective, and until a
// sequence is feasible it keeps the one that comes nearest.
package incumbent

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
)

// Best is safe for concurrent use. In a deterministic run, call it only between the
// rounds of [search.Run.Round], never from their threads.
type Best struct {
	shop *timing.Shop
	// first gives the run the value of the first level.
	first *search.Incumbent[int]

	mu       sync.Mutex
	sequence []int
	score    timing.Score
	hint     []int
	bounds   timing.Values
}

// New returns an incumbent without a sequence.
func New(run *search.Run, shop *timing.Shop) *Best {
	return &Best{shop: shop, first: search.NewIncumbent[int](run, nil)}
}

// Run returns the run that the incumbent belongs to.
func (b *Best) Run() *search.Run { return b.first.Run() }

// Offer scores a sequence by the plain evaluator, and keeps a copy if it is the best
// so far. One that breaks a rule is no error. The source names the finder in the log.
func (b *Best) Offer(sequence []int, source string) (improved bool, err error) {
	e, err := b.shop.In.Evaluate(sequence)
	if err != nil {
		return false, fmt.Errorf("sequence from %s: %w", source, err)
	}
	score := timing.Score{Broken: int64(len(e.Violations)), Values: b.shop.Values(e.Measures)}
	for _, v := range e.Violations {
		if v.Rule == instance.DeadlineRule {
			score.Overdue += v.By
		}
	}
	b.mu.Lock()
	if improved = b.sequence == nil || score.Compare(b.score) < 0; improved {
		b.sequence, b.score = slices.Clone(sequence), score
	}
	b.mu.Unlock()
	if improved && score.Feasible() {
		_, err = b.first.Accept(sequence, float64(score.Values[0]), source)
		b.Prove(timing.Values{})
	}
	return improved, err
}

// Prove records, for each level, a value that no feasible sequence can beat which is
// as good as the best in the earlier levels.
//
// A run ends when its one bound meets its one value. So with priorities it hears of
// no bound until all levels are proven.
func (b *Best) Prove(bounds timing.Values) {
	b.mu.Lock()
	for k, bound := range bounds {
		b.bounds[k] = max(b.bounds[k], bound)
	}
	first, tell := b.bounds[0], len(b.shop.Levels) == 1 || b.within(0)
	b.mu.Unlock()
	if tell {
		b.Run().Prove(float64(first))
	}
}

// Exhaust records that no feasible sequence is better than the best. Without a feasible
// one, that makes the shop infeasible.
func (b *Best) Exhaust() {
	if sequence, score := b.Get(); sequence != nil && score.Feasible() {
		b.Prove(score.Values)
	} else {
		b.Run().Prove(math.Inf(1))
	}
}

// Bounds returns what has been proven of each level.
func (b *Best) Bounds() timing.Values {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.bounds
}

// Within reports whether a sequence is feasible, and within that gap at every level.
func (b *Best) Within(gap float64) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.within(gap)
}

func (b *Best) within(gap float64) bool {
	for k, value := range b.score.Values {
		if search.Gap(float64(value), float64(b.bounds[k])) > gap {
			return false
		}
	}
	return b.sequence != nil && b.score.Feasible()
}

// Get returns the best sequence, which must not be changed, and its score. The
// sequence is nil before the first offer.
func (b *Best) Get() ([]int, timing.Score) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.sequence, b.score
}

// Suggest leaves a sequence for the heuristics to repair, in place of any earlier
// one: a start, or a good one for a shop with fewer rules. It must not change afterwards.
func (b *Best) Suggest(sequence []int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.hint = sequence
}

// TakeSuggestion returns the sequence of [Best.Suggest] once, and else nil.
func (b *Best) TakeSuggestion() (sequence []int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	sequence, b.hint = b.hint, nil
	return sequence
}
