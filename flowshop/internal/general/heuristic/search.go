// Package heuristic finds good sequences, without proof, for any mix of rules and
// objectives. docs/rule-heuristics.md describes its methods.
package heuristic

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/incumbent"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/moves"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/internal/cores"
)

// A turn is a thread's work between two looks at the incumbent, and counts as one node.
const turn = 500 * time.Microsecond

// Search looks for good sequences, offers them to an incumbent, and takes up the
// better ones that others offer. Calls of its methods must not overlap.
//
// In a deterministic run, what it finds for a given amount of work depends only on
// the shop, the seed and the number of threads.
type Search struct {
	shop  *timing.Shop
	rules *moves.Rules
	best  *incumbent.Best
	seed  uint64

	started bool
	workers []*worker
}

// New returns a search that has done no work yet.
func New(shop *timing.Shop, best *incumbent.Best, seed uint64) *Search {
	return &Search{shop: shop, rules: moves.NewRules(shop), best: best, seed: seed}
}

// Run searches until ctx or the incumbent's run is done, and returns within
// milliseconds of that. A later call goes on where it stopped, with any number of threads.
func (s *Search) Run(ctx context.Context, threads int) error {
	if !s.started {
		if err := s.First(ctx); err != nil {
			return err
		}
	}
	run := s.best.Run()
	if threads = max(1, threads); !run.Deterministic() {
		threads = min(threads, cores.Count())
	}
	for len(s.workers) < threads {
		s.workers = append(s.workers, newWorker(s, len(s.workers)))
	}
	if run.Deterministic() {
		return s.runInRounds(ctx, s.workers[:threads])
	}
	var offering sync.Mutex // keeps the log's values in order
	return search.Parallel(ctx, threads, func(ctx context.Context, thread int) (err error) {
		for w := s.workers[thread]; err == nil && s.wanted(ctx); {
			s.brief(w)
			w.work(turn)
			offering.Lock()
			err = s.collect(w)
			offering.Unlock()
			runtime.Gosched() // with all cores busy, the timer that ends ctx would be late
		}
		return err
	})
}

// runInRounds lets the workers meet the incumbent only between rounds, and in order.
func (s *Search) runInRounds(ctx context.Context, workers []*worker) (err error) {
	for err == nil && s.wanted(ctx) {
		for _, w := range workers {
			s.brief(w)
		}
		err = s.best.Run().Round(ctx, len(workers), func(_ context.Context, thread int) error {
			workers[thread].work(turn)
			return nil
		})
		for _, w := range workers {
			search.Spend(ctx, w.spent)
			err = errors.Join(err, s.collect(w))
		}
	}
	return err
}

func (s *Search) wanted(ctx context.Context) bool {
	return ctx.Err() == nil && s.best.Run().Context().Err() == nil
}

// brief tells a worker of the incumbent, and of any suggestion.
func (s *Search) brief(w *worker) {
	w.follow(s.best.Get())
	if wish := s.best.TakeSuggestion(); wish != nil {
		w.takeUp(s.rules.Repair(wish))
	}
}

// collect offers what a worker has found in its turn.
func (s *Search) collect(w *worker) (err error) {
	if w.source != "" {
		_, err = s.best.Offer(w.lead, w.source)
		w.source = ""
	}
	s.best.Run().Count(1)
	return err
}
