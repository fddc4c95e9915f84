package heuristic

import (
	"context"
	"runtime"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/cores"
)

// A round grows with the work done so far, within these limits for each thread.
const shortestRound, longestRound = 200_000, 10_000_000

// spend tells a deterministic run's allowances of work that was done.
func spend(ctx context.Context, work int64) { search.Spend(ctx, time.Duration(work*3/2)) }

// workInRounds works up to the given total so that timing has no effect: each
// round goes either to the beam or to iterated greedy, and ends by work alone.
func (s *Search) workInRounds(ctx context.Context, threads int, end int64) (err error) {
	for err == nil && s.wanted(ctx) && s.done() < end {
		before := s.done()
		each := min(max(before/int64(16*threads), shortestRound), longestRound, (end-before)/int64(threads)+1)
		if s.queue.due(s.greedyWork.Load()) != nil {
			err = s.beamRound(ctx, threads, each*int64(threads))
		} else {
			err = s.greedyRound(ctx, threads, each)
		}
		spend(ctx, s.done()-before)
	}
	return err
}

// beamRound runs the beam's tasks until it yields or has done that much work. The
// tasks do not depend on which thread does a task.
func (s *Search) beamRound(ctx context.Context, threads int, work int64) error {
	end := s.beam.work.Load() + work
	return s.best.Run().Round(ctx, min(threads, cores.Count()), func(ctx context.Context, _ int) error {
		for s.wanted(ctx) {
			current := s.queue.due(s.greedyWork.Load())
			if current == nil || current.postedAt >= end {
				break
			}
			if helped, err := s.queue.help(current); err != nil {
				return err
			} else if !helped {
				runtime.Gosched()
			}
		}
		return nil
	})
}

func (s *Search) greedyRound(ctx context.Context, threads int, work int64) error {
	return s.best.Run().Round(ctx, threads, func(ctx context.Context, thread int) error {
		for left := work; left > 0 && s.wanted(ctx); {
			done, err := s.iterate(thread)
			if err != nil {
				return err
			}
			left -= done
		}
		return nil
	})
}
