// Package heuristic finds short schedules, without proof.
package heuristic

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/instance"
)

// Search looks for short schedules and offers them to an incumbent. Calls of its
// methods must not overlap.
type Search struct {
	in      *instance.Instance
	best    *search.Incumbent[int]
	seed    uint64
	counted bool
	chains  []*Improver
}

// New returns a search that has done no work yet.
func New(in *instance.Instance, best *search.Incumbent[int], seed uint64) *Search {
	return &Search{in: in, best: best, seed: seed}
}

// CountIterations has [Search.Run] count each iteration as a node of the run.
func (s *Search) CountIterations() { s.counted = true }

// Expect says about how long [Search.Run] will be given from now on, over all
// its calls.
func (s *Search) Expect(time.Duration) {}

// First offers a first schedule, even if ctx is already done.
func (s *Search) First(ctx context.Context) error {
	order := make([]int, s.in.Jobs())
	work := make([]int64, s.in.Jobs())
	for job := range order {
		order[job] = job
		for _, t := range s.in.Processing(job) {
			work[job] += t
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(work[b], work[a]) })
	chain := NewImprover(s.in, s.seed)
	var sequence []int
	for _, job := range order {
		if ctx.Err() != nil {
			sequence = append(sequence, job)
		} else {
			sequence, _ = chain.insert(sequence, job)
		}
	}
	_, err := s.best.Offer(sequence, "insertion")
	return err
}

// Polish improves the incumbent for that much work, shared among the threads. A
// unit is about one operation evaluated.
func (s *Search) Polish(ctx context.Context, threads int, work int64) error {
	return s.improve(ctx, threads, work/int64(threads), false)
}

// Run searches until ctx or the incumbent's run is done. A later call goes on.
func (s *Search) Run(ctx context.Context, threads int) error {
	return s.improve(ctx, threads, math.MaxInt64, s.counted)
}

// Close gives the search's memory back to the run's budget.
func (s *Search) Close() { s.chains = nil }

func (s *Search) improve(ctx context.Context, threads int, work int64, counted bool) error {
	if sequence, _ := s.best.Best(); sequence == nil {
		if err := s.First(ctx); err != nil {
			return err
		}
	}
	for len(s.chains) < threads {
		s.chains = append(s.chains, NewImprover(s.in, s.seed+uint64(len(s.chains))))
	}
	run := s.best.Run()
	return search.Parallel(ctx, threads, func(ctx context.Context, thread int) error {
		for left := work; left > 0 && ctx.Err() == nil && run.Context().Err() == nil; left -= 1 << 22 {
			sequence, _ := s.best.Best()
			sequence = slices.Clone(sequence)
			s.chains[thread].Improve(ctx, sequence, min(left, 1<<22))
			if _, err := s.best.Offer(sequence, "greedy"); err != nil {
				return err
			}
			if counted {
				run.Count(1)
			}
		}
		return nil
	})
}

// Improver polishes given sequences on one goroutine.
type Improver struct {
	in         *instance.Instance
	rng        *rand.Rand
	head, tail []int64
	work       int64
}

// NewImprover returns an improver for the shop.
func NewImprover(in *instance.Instance, seed uint64) *Improver {
	size := (in.Jobs() + 1) * in.Machines()
	return &Improver{in: in, rng: rand.New(rand.NewPCG(seed, 1)), head: make([]int64, size), tail: make([]int64, size)}
}

// Improve reorders a sequence of all jobs by local search and then iterated
// greedy, for that much work or until ctx is done, and returns its makespan.
func (im *Improver) Improve(ctx context.Context, sequence []int, work int64) (makespan int64) {
	im.work = work
	last := len(sequence) - 1
	trial, makespan := im.insert(slices.Clone(sequence[:last]), sequence[last])
	copy(sequence, trial)
	for value := makespan; im.work > 0 && ctx.Err() == nil; {
		for better := true; better; {
			better = false
			for _, job := range im.rng.Perm(len(trial)) {
				if im.work <= 0 {
					break
				}
				at, before := slices.Index(trial, job), value
				trial, value = im.insert(slices.Delete(trial, at, at+1), job)
				better = better || value < before
			}
		}
		if value <= makespan {
			copy(sequence, trial)
			makespan = value
		}
		copy(trial, sequence)
		var out []int
		for range min(4, len(trial)) {
			at := im.rng.IntN(len(trial))
			out = append(out, trial[at])
			trial = slices.Delete(trial, at, at+1)
		}
		for _, job := range out {
			trial, value = im.insert(trial, job)
		}
	}
	return makespan
}

// insert puts the job at its best place, and returns the makespan.
func (im *Improver) insert(sequence []int, job int) ([]int, int64) {
	in, m, n := im.in, im.in.Machines(), len(sequence)
	im.work -= int64(3 * (n + 1) * m)
	at := func(place int) int {
		if place < 0 || place >= n {
			return in.Dummy()
		}
		return sequence[place]
	}
	clear(im.tail[n*m : (n+1)*m])
	for t := range n {
		s, p := in.Setup(at(t-1), at(t)), in.Processing(at(t))
		for i, c := 0, int64(0); i < m; i++ {
			c = max(c, im.head[t*m+i]+s[i]) + p[i]
			im.head[(t+1)*m+i] = c
		}
		u := n - 1 - t
		s, p = in.Setup(at(u), at(u+1)), in.Processing(at(u))
		for i, c := m-1, int64(0); i >= 0; i-- {
			c = max(c, im.tail[(u+1)*m+i]+s[i]) + p[i]
			im.tail[u*m+i] = c
		}
	}
	best, place := int64(math.MaxInt64), 0
	for t := range n + 1 {
		before, after, p := in.Setup(at(t-1), job), in.Setup(job, at(t)), in.Processing(job)
		var c, value int64
		for i := range m {
			c = max(c, im.head[t*m+i]+before[i]) + p[i]
			value = max(value, c+after[i]+im.tail[t*m+i])
		}
		if value < best {
			best, place = value, t
		}
	}
	return slices.Insert(sequence, place, job), best
}
