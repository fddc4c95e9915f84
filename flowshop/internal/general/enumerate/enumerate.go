// Package enumerate is a depth-first branch-and-bound over the starts of a sequence,
// for any rules and any objective. It settles small shops, as optimal or infeasible.
//
// A node has a bound for each level, and is dropped unless those, compared by
// priority, beat the incumbent. No sequence below it is better in any one level than
// its bound, so none is better by priority either.
package enumerate

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/bound"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/incumbent"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
)

// The work between two looks at the context, and that of a step which bounds nothing.
const batchWork, stepWork = 100 * time.Microsecond, 20 * time.Nanosecond

// Search is a method of a portfolio, on one thread.
type Search struct {
	shop    *timing.Shop
	best    *incumbent.Best
	bounder *bound.Bounder
	// before lists, by job, those that must stand before it.
	before [][]int

	mu sync.Mutex // lets a checkpoint in between two batches
	// path holds the nodes from the root down, and is empty once the search is over.
	path     []node
	sequence []int
	placed   []bool
	rest     []int
	trial    timing.State
}

// node is a start of the sequence.
type node struct {
	state timing.State
	bound timing.Values
	// untried are the jobs that may come next and have no bound yet.
	untried []int
	// children are the others, the most promising last once all are tried.
	children []child
}

type child struct {
	job   int
	bound timing.Values
}

// New returns a search that has done no work yet. It takes over the bounder.
func New(shop *timing.Shop, best *incumbent.Best, bounder *bound.Bounder) *Search {
	s := &Search{shop: shop, best: best, bounder: bounder, before: make([][]int, shop.Jobs), placed: make([]bool, shop.Jobs)}
	for _, p := range shop.Rules.Precedences {
		s.before[p.After] = append(s.before[p.After], p.Before)
	}
	s.path = make([]node, 1, shop.Jobs+1)
	s.path[0].state = shop.Start()
	s.open(&s.path[0])
	return s
}

// Serial reports that the search has no use for a second thread.
func (*Search) Serial() bool { return true }

// Run searches until ctx is done or the shop is settled. A later call goes on from there.
func (s *Search) Run(ctx context.Context, _ int) error {
	for over := false; !over && ctx.Err() == nil; {
		var err error
		if over, err = s.batch(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (s *Search) batch(ctx context.Context) (over bool, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	var work time.Duration
	for cutoff := s.cutoff(); work < batchWork && len(s.path) > 0; work += stepWork {
		switch at := &s.path[len(s.path)-1]; {
		case len(s.sequence) == s.shop.Jobs:
			if _, err := s.best.Offer(s.sequence, "enumeration"); err != nil {
				return false, err
			}
			cutoff = s.cutoff()
			s.ascend()
		case len(at.untried) > 0:
			s.try(at, cutoff)
			work += s.bounder.Work(len(s.rest))
		case len(at.children) > 0 && at.children[len(at.children)-1].bound.Compare(cutoff) < 0:
			next := at.children[len(at.children)-1]
			at.children = at.children[:len(at.children)-1]
			s.descend(next)
			if s.best.Run().Count(1); ctx.Err() != nil {
				return false, nil
			}
		default:
			s.ascend()
		}
	}
	search.Spend(ctx, work)
	s.prove()
	return len(s.path) == 0, nil
}

// cutoff returns the values that a sequence must beat.
func (s *Search) cutoff() timing.Values {
	if sequence, score := s.best.Get(); sequence != nil && score.Feasible() {
		return score.Values
	}
	return timing.Values{math.MaxInt64}
}

// prove hands in what the open nodes say of the first level, or that none is left.
func (s *Search) prove() {
	if len(s.path) == 0 {
		s.best.Exhaust()
		return
	}
	least := min(s.cutoff()[0], s.path[len(s.path)-1].bound[0])
	for k := range s.path {
		if at := &s.path[k]; len(at.untried) > 0 {
			least = min(least, at.bound[0])
		} else if len(at.children) > 0 {
			least = min(least, at.children[len(at.children)-1].bound[0])
		}
	}
	s.best.Prove(timing.Values{least})
}

// open lists the jobs that the frozen start and the precedences allow next.
func (s *Search) open(at *node) {
	at.untried, at.children = at.untried[:0], at.children[:0]
	for job := range s.shop.Jobs {
		if s.allows(job) {
			at.untried = append(at.untried, job)
		}
	}
}

func (s *Search) allows(job int) bool {
	if frozen := s.shop.Rules.Frozen; s.placed[job] || len(s.sequence) < len(frozen) && frozen[len(s.sequence)] != job {
		return false
	}
	return !slices.ContainsFunc(s.before[job], func(other int) bool { return !s.placed[other] })
}

// try bounds one of the node's untried jobs.
func (s *Search) try(at *node, cutoff timing.Values) {
	job := at.untried[len(at.untried)-1]
	at.untried, s.rest = at.untried[:len(at.untried)-1], s.rest[:0]
	for other, placed := range s.placed {
		if !placed && other != job {
			s.rest = append(s.rest, other)
		}
	}
	s.trial.Set(&at.state)
	s.shop.Append(&s.trial, job)
	if measures, feasible := s.bounder.After(&s.trial, s.rest); feasible {
		s.keep(at, job, measures, cutoff)
	}
	if len(at.untried) == 0 {
		r := &s.shop.Rules
		slices.SortFunc(at.children, func(a, b child) int {
			return cmp.Or(b.bound.Compare(a.bound), cmp.Compare(r.Deadline[b.job], r.Deadline[a.job]), cmp.Compare(r.Due[b.job], r.Due[a.job]), b.job-a.job)
		})
	}
}

// keep adds a child, unless its bounds or its parent's reach the cutoff.
func (s *Search) keep(at *node, job int, measures instance.Measures, cutoff timing.Values) {
	values := s.shop.Values(measures)
	for k := range values {
		values[k] = max(values[k], at.bound[k])
	}
	if values.Compare(cutoff) < 0 {
		at.children = append(at.children, child{job, values})
	}
}

func (s *Search) descend(next child) {
	depth := len(s.path)
	s.path, s.sequence, s.placed[next.job] = s.path[:depth+1], append(s.sequence, next.job), true
	at := &s.path[depth]
	at.bound = next.bound
	at.state.Set(&s.path[depth-1].state)
	s.shop.Append(&at.state, next.job)
	s.open(at)
}

func (s *Search) ascend() {
	if s.path = s.path[:len(s.path)-1]; len(s.path) > 0 {
		s.placed[s.sequence[len(s.path)-1]] = false
		s.sequence = s.sequence[:len(s.path)-1]
	}
}
