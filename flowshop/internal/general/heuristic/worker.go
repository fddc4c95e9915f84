package heuristic

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/descent"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/moves"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
)

// worker is one thread's methods, and the best sequence that they know.
type worker struct {
	shop  *timing.Shop
	rules *moves.Rules

	lead  []int // keeps frozen jobs and precedences, and is never changed in place
	score timing.Score
	// source names the method that found the lead, until it has been offered.
	source string
	heard  timing.Score // the incumbent's, when last seen

	descent *descent.Search
	spent   time.Duration // in the last turn
}

func newWorker(s *Search, number int) *worker {
	w := &worker{shop: s.shop, rules: s.rules}
	random := rand.New(rand.NewPCG(s.seed, uint64(number)+1))
	w.descent = descent.New(s.shop, s.rules, random, func(sequence []int) { w.note(sequence, "descent") })
	return w
}

// note makes a sequence the lead if it is better.
func (w *worker) note(sequence []int, source string) bool {
	state, score := w.shop.Start(), timing.Score{}
	for _, job := range sequence {
		if w.shop.Append(&state, job) > w.shop.Rules.Deadline[job] {
			score.Broken++
		}
	}
	score.Broken, score.Overdue, score.Values = score.Broken+state.Forbidden, state.Overdue, w.shop.Values(w.shop.Close(&state))
	if w.lead != nil && score.Compare(w.score) >= 0 {
		return false
	}
	w.lead, w.score, w.source = slices.Clone(sequence), score, source
	return true
}

// follow takes up the incumbent if it is better than the lead.
func (w *worker) follow(sequence []int, score timing.Score) {
	if w.lead != nil && (score == w.heard || score == w.score) {
		return
	}
	if w.heard = score; w.note(w.rules.Repair(sequence), "repair") {
		w.descent.Adopt(w.lead)
	}
}

// takeUp searches from a sequence, even if the lead is better.
func (w *worker) takeUp(sequence []int) {
	w.note(sequence, "repair")
	w.descent.Adopt(sequence)
}

func (w *worker) work(allowed time.Duration) {
	for w.spent = 0; w.spent < allowed; {
		w.spent += w.descent.Step()
	}
}
