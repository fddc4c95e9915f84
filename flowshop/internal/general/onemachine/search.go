// Package onemachine is the heuristic for one machine under the rules and objectives
// whose moves can be priced in about constant time: see [Suits]. Each thread runs an
// iterated local search that exchanges blocks of jobs, and breeds a pool of its results.
package onemachine

import (
	"context"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/incumbent"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
)

const (
	// source names the search in the log.
	source = "local search"
	// stint is the work that a thread does between two looks at the run.
	stint = 250_000
)

// Search is a method of a portfolio.
type Search struct {
	shop *timing.Shop
	best *incumbent.Best
	seed uint64

	problem *problem
	walkers []*walker
}

// New returns the search for a shop that [Suits] it.
func New(shop *timing.Shop, best *incumbent.Best, seed uint64) *Search {
	return &Search{shop: shop, best: best, seed: seed}
}

// Run improves the incumbent until ctx is done. It counts a node for each descent,
// and returns early only if the frozen jobs leave no choice.
func (s *Search) Run(ctx context.Context, threads int) error {
	if !s.prepare(ctx) {
		return nil
	}
	sequence, _ := s.best.Get()
	if s.problem.n < 2 {
		_, err := s.best.Offer(s.problem.sequenceOf(s.problem.orderOf(nil)), source)
		return err
	}
	for len(s.walkers) < threads {
		s.walkers = append(s.walkers, newWalker(s.problem, s.problem.orderOf(sequence), s.seed, uint64(len(s.walkers))))
	}
	if s.best.Run().Deterministic() {
		return s.runInRounds(ctx, s.walkers[:threads])
	}
	return search.Parallel(ctx, threads, func(ctx context.Context, thread int) (err error) {
		for w := s.walkers[thread]; err == nil && s.wanted(ctx); {
			w.advance(stint)
			err = s.confer(w)
		}
		return err
	})
}

func (s *Search) wanted(ctx context.Context) bool {
	return ctx.Err() == nil && s.best.Run().Context().Err() == nil
}

// prepare reports whether the problem's tables are complete.
func (s *Search) prepare(ctx context.Context) bool {
	if s.problem == nil {
		s.problem = newProblem(s.shop)
	}
	for p := s.problem; len(p.near) <= p.n; p.listNeighbours() {
		if !s.wanted(ctx) {
			return false
		}
		search.Spend(ctx, time.Duration(20*p.n))
	}
	return true
}

func (s *Search) runInRounds(ctx context.Context, walkers []*walker) error {
	for s.wanted(ctx) {
		err := s.best.Run().Round(ctx, len(walkers), func(_ context.Context, thread int) error {
			walkers[thread].advance(stint)
			return nil
		})
		if err != nil {
			return err
		}
		for _, w := range walkers {
			search.Spend(ctx, time.Duration(2*w.work))
			if err := s.confer(w); err != nil {
				return err
			}
		}
	}
	return nil
}

// confer hands in what a walker has found, and tells it what others have.
func (s *Search) confer(w *walker) error {
	if sequence := s.best.TakeSuggestion(); sequence != nil {
		w.startLong(s.problem.orderOf(sequence))
	}
	if w.news {
		if _, err := s.best.Offer(s.problem.sequenceOf(w.best.order), source); err != nil {
			return err
		}
	}
	s.best.Run().Count(w.descents)
	w.news, w.descents = false, 0
	if sequence, score := s.best.Get(); score != w.heard && sequence != nil {
		w.heard = score
		w.learn(s.problem.orderOf(sequence))
	}
	return nil
}
