// Package heuristic finds short schedules, without proof: by a beam search that
// grows wider with time, the same beam on windows of a sequence, and iterated
// greedy.
package heuristic

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/greedy"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/cores"
)

// Search looks for short schedules, offers them to an incumbent, and takes up
// the better ones that others offer. Calls of its methods must not overlap, and
// the last must be [Search.Close].
//
// In a deterministic run, what it finds for a given amount of work depends only on
// the shop, the seed, the number of threads and the vector instructions.
type Search struct {
	in   *instance.Instance
	best *search.Incumbent[int]
	seed uint64

	counted, counting bool // whether iterations are nodes in Run, and in this call
	clock             clock

	beam  *iterativeBeam
	queue *taskQueue // of the beam's tasks

	workers    []*worker
	greedyWork atomic.Int64
	charged    int64 // to the budget, for the workers
}

// New returns a search that has done no work yet.
func New(in *instance.Instance, best *search.Incumbent[int], seed uint64) *Search {
	s := &Search{in: in, best: best, seed: seed}
	s.beam = newIterativeBeam(in, best, seed, &s.clock, s.greedyWork.Load)
	s.queue = newTaskQueue(s.beam.run)
	return s
}

// CountIterations has [Search.Run] count each iteration of iterated greedy as a
// node of the run.
func (s *Search) CountIterations() { s.counted = true }

// Expect says about how long [Search.Run] will be given from now on, over all
// its calls. The widest beam is then fitted to end in time. It may be called
// again when that changes; 0 means that nothing is known. A deterministic run
// ignores it.
func (s *Search) Expect(total time.Duration) {
	if !s.best.Run().Deterministic() {
		s.clock.expect(total)
	}
}

// First offers a first schedule, even if ctx is already done. That cuts the work
// short only in a shop where it takes more than a few milliseconds.
func (s *Search) First(ctx context.Context) error {
	const negligible = 2_000_000
	n, patient := int64(s.in.Jobs()), ctx
	work := n * n * int64(s.in.Machines()+4)
	if work <= negligible {
		patient = context.WithoutCancel(ctx)
	}
	_, err := s.best.Offer(greedy.NEH(patient, window.Whole(s.in)), "insertion")
	spend(ctx, work)
	return err
}

// Polish is [Search.Run] for that much work, shared among the threads, and counts
// no nodes. A unit is about one operation evaluated, or a nanosecond.
func (s *Search) Polish(ctx context.Context, threads int, work int64) error {
	s.counting = false
	return s.work(ctx, threads, work)
}

// Run searches until ctx or the incumbent's run is done, and returns within
// milliseconds of that. A later call goes on where it stopped, with any number
// of threads. It uses no more threads than there are cores.
func (s *Search) Run(ctx context.Context, threads int) error {
	s.counting = s.counted
	return s.work(ctx, threads, math.MaxInt64)
}

// Close gives the search's memory back to the run's budget. It may be called again.
func (s *Search) Close() {
	s.queue.close()
	s.best.Run().Budget().Release(s.charged)
	s.workers, s.charged = nil, 0
}

func (s *Search) done() int64 { return s.greedyWork.Load() + s.beam.work.Load() }

func (s *Search) work(ctx context.Context, threads int, work int64) error {
	if sequence, _ := s.best.Best(); sequence == nil {
		if err := s.First(ctx); err != nil {
			return err
		}
		if sequence, _ = s.best.Best(); sequence == nil { // the incumbent turned it down
			return nil
		}
	}
	s.clock.start()
	defer s.clock.stop()
	end := s.done() + min(work, math.MaxInt64/2)
	if threads = max(1, threads); s.best.Run().Deterministic() {
		s.addWorkers(threads)
		return s.workInRounds(ctx, threads, end)
	}
	threads = min(threads, cores.Count())
	s.addWorkers(threads)
	return search.Parallel(ctx, threads, func(ctx context.Context, thread int) (err error) {
		for step := 1; err == nil && s.wanted(ctx) && s.done() < end; step++ {
			if step%16 == 0 { // with all cores busy, the timer that ends ctx would be late
				runtime.Gosched()
			}
			var helped bool
			if helped, err = s.queue.help(s.queue.due(s.greedyWork.Load())); !helped {
				_, err = s.iterate(thread)
			}
		}
		return err
	})
}

func (s *Search) wanted(ctx context.Context) bool {
	return ctx.Err() == nil && s.best.Run().Context().Err() == nil
}

// iterate has a worker do a quantum of iterated greedy, and returns its work. The
// first worker takes up the beam's results.
func (s *Search) iterate(thread int) (work int64, err error) {
	w := s.workers[thread]
	var start *[]int
	if thread == 0 {
		start = s.beam.takeResult()
	}
	work, iterations, err := w.step(start)
	s.greedyWork.Add(work)
	if s.counting {
		s.best.Run().Count(iterations)
	}
	return work, err
}

func (s *Search) addWorkers(threads int) {
	for k := len(s.workers); k < threads; k++ {
		im := newImprover(s.in, rand.New(rand.NewPCG(s.seed, uint64(k)+1)))
		s.workers = append(s.workers, &worker{Improver: im, best: s.best, eager: k%2 == 0})
		bytes := im.memory()
		s.best.Run().Budget().Charge(bytes)
		s.charged += bytes
	}
}
