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
	"github.com/sdstpar/sdstpar/flowshop/internal/general/lanes"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/moves"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/internal/cores"
	"github.com/sdstpar/sdstpar/internal/simd"
)

// A turn is a thread's work between two looks at the incumbent, and counts as one node.
// It is longer in a large shop, where an offer takes long to check.
const shortestTurn, longestTurn = 500 * time.Microsecond, 4 * time.Millisecond

// beamMemory is the most that one beam may take, in bytes.
const beamMemory = 128 << 20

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

	// model is nil if it does not fit in memory, or if there is nothing to order.
	model    *lanes.Model
	reserved int64 // from the run's budget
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
	if !s.prepare(ctx, threads) {
		return nil
	}
	if run.Deterministic() {
		return s.runInRounds(ctx, s.workers[:threads])
	}
	var offering sync.Mutex // keeps the log's values in order
	return search.Parallel(ctx, threads, func(ctx context.Context, thread int) (err error) {
		for w := s.workers[thread]; err == nil && s.wanted(ctx); {
			s.brief(w)
			w.work(threads)
			offering.Lock()
			err = s.collect(w)
			offering.Unlock()
			runtime.Gosched() // with all cores busy, the timer that ends ctx would be late
		}
		return err
	})
}

// prepare fills the model and makes the workers, unless ctx ends first.
func (s *Search) prepare(ctx context.Context, threads int) bool {
	if s.model == nil && s.workers == nil && s.shop.Jobs > len(s.rules.Frozen)+1 {
		if model := lanes.NewModel(s.shop, simd.Best()); s.reserve(model.Bytes()) {
			s.model = model
		}
	}
	for s.model != nil && !s.model.Fill() {
		if search.Spend(ctx, time.Duration(s.shop.Jobs*(10+2*s.shop.Machines))); !s.wanted(ctx) {
			return false
		}
	}
	for len(s.workers) < threads {
		w := newWorker(s, len(s.workers))
		if memory := min(beamMemory, s.best.Run().Budget().Free()/int64(8*threads)); s.model != nil && s.reserve(max(0, 2*memory)) {
			w.equip(s.model, memory)
		}
		s.workers = append(s.workers, w)
	}
	return true
}

// reserve takes memory from the run's budget, if that leaves as much for other methods.
func (s *Search) reserve(bytes int64) bool {
	budget := s.best.Run().Budget()
	if bytes > budget.Free()/2 || !budget.Reserve(bytes) {
		return false
	}
	s.reserved += bytes
	return true
}

// Close gives the search's memory back to the run's budget.
func (s *Search) Close() {
	s.best.Run().Budget().Release(s.reserved)
	s.workers, s.model, s.reserved = nil, nil, 0
}

// runInRounds lets the workers meet the incumbent only between rounds, and in order.
func (s *Search) runInRounds(ctx context.Context, workers []*worker) (err error) {
	for err == nil && s.wanted(ctx) {
		for _, w := range workers {
			s.brief(w)
		}
		err = s.best.Run().Round(ctx, len(workers), func(_ context.Context, thread int) error {
			workers[thread].work(len(workers))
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
