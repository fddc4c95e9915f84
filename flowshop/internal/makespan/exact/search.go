// Package exact proves bounds on a flow shop's makespan, and in the end its
// optimum, by searching from both ends of the sequence. It needs no LP.
//
// The search is a series of passes. Each looks for a schedule below a cutoff, and
// proves that cutoff if it finds none. Passes differ in how they bound the jobs
// that are not yet placed: by the duals of assignment problems, by the least that
// the other end is known to cost, by tables over the subsets of jobs, or by the
// order of product families. docs/exact.md gives the argument for each.
package exact

import (
	"context"
	"math"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
)

// Work is counted and not timed, in units of about a nanosecond of one thread.
const (
	microsecond = 1000
	millisecond = 1000 * microsecond

	shortestTurn, longestTurn = 200 * microsecond, 100 * millisecond
	// leaderShare is how many times more work goes to the method with the
	// better bound, and tablesShare how many times more to tables.
	leaderShare, tablesShare = 12, 32
	// rootTolerance is the share of the gap that is not worth more work at the root.
	rootTolerance = 0.002
)

// Search is the state of one shop's search. Calls of its methods must not
// overlap, except where they or [search.Method] say so.
type Search struct {
	*shop
	relaxation *relax.Relaxation
	relaxed    bool
	pairs      *pairs
	sweeps     *sweeps
	batches    *batches
	guest      guest
	forecast   forecast
}

// shop is what all parts of a search share.
type shop struct {
	in       *instance.Instance
	best     *search.Incumbent[int]
	run      *search.Run
	kernels  simd.Set
	rng      *rand.Rand
	root     *relax.Duals // the best duals for the whole shop
	searched int64        // the work done in trees
	charged  int64        // bytes taken from the budget

	// What other goroutines see, and the work from which they may borrow from a pass.
	shared   atomic.Pointer[share]
	latest   atomic.Pointer[progress]
	lendFrom int64
}

// method is one way to raise the bound.
type method interface {
	// advance does some work, and returns at about the quota if not before.
	advance(ctx context.Context, threads int, quota int64) error
	standing() *record
	// remaining estimates the work that a proof still takes; it may be +Inf.
	remaining() float64
}

// record is what a method has spent and achieved.
type record struct {
	work    int64
	bound   float64
	retired bool
}

func (r *record) standing() *record { return r }

// New returns a search that has done no work yet. It offers the schedules that
// it reaches to best, and proves its bounds to best's run. It first brings root,
// which others may share, to convergence, and charges the run's budget for it.
func New(in *instance.Instance, root *relax.Relaxation, best *search.Incumbent[int], seed uint64) *Search {
	s := &Search{relaxation: root}
	s.shop = &shop{in: in, best: best, run: best.Run(), kernels: simd.Best(), rng: rand.New(rand.NewPCG(seed, 0)), lendFrom: lendFrom}
	s.pairs, s.sweeps, s.batches = &pairs{shop: s.shop}, &sweeps{shop: s.shop}, &batches{shop: s.shop}
	s.charge(2 * relax.PricerBytes(in))
	return s
}

// Run searches on that many threads until ctx or the incumbent's run is done,
// which a proof brings about. A later call goes on from there. The search needs
// no incumbent, but a good one saves work.
func (s *Search) Run(ctx context.Context, threads int) error {
	ctx, cancel := s.within(ctx)
	defer cancel()
	for !s.halted(ctx) {
		// A first schedule comes before a better bound.
		if !s.relaxed && (s.root == nil || s.hasSchedule()) {
			s.relax(ctx)
		} else if err := s.turn(ctx, s.choose(), threads); err != nil {
			return err
		}
	}
	return nil
}

// within returns a context that also ends with the run.
func (s *shop) within(ctx context.Context) (context.Context, func()) {
	ctx, cancel := context.WithCancel(ctx)
	stop := context.AfterFunc(s.run.Context(), cancel)
	return ctx, func() { stop(); cancel() }
}

// halted asks the run too, because its end reaches ctx with a delay.
func (s *shop) halted(ctx context.Context) bool {
	return ctx.Err() != nil || s.run.Context().Err() != nil
}

func (s *Search) relax(ctx context.Context) {
	before := s.relaxation.Duals()
	if s.hasSchedule() {
		s.relaxation.Tolerate(min(s.run.Value()-before.Value, before.Value/10) * rootTolerance)
	}
	s.relaxed = s.relaxation.Improve(ctx, 1)
	if ctx.Err() == nil || s.relaxed || s.relaxation.Duals() != before {
		s.root = s.relaxation.Duals()
	}
	s.run.Prove(float64(s.relaxation.Bound()))
	search.Spend(ctx, time.Duration(s.pricingWork()))
}

// turn lets one method work for a while.
func (s *Search) turn(ctx context.Context, m method, threads int) error {
	threads = max(1, threads)
	quota := shortestTurn + min((s.pairs.work+s.sweeps.work+s.batches.work)/16, longestTurn*int64(threads))
	before, searched, began := m.standing().work, s.searched, time.Now()
	err := m.advance(ctx, threads, quota)
	work := m.standing().work - before
	// A tree spends its own work.
	search.Spend(ctx, time.Duration(max(0, work-(s.searched-searched))))
	s.forecast.update(m, work, time.Since(began)*time.Duration(threads))
	s.publish()
	return err
}

// choose shares the work between the methods by the bounds that they have
// reached, since neither is the better on all shops.
func (s *Search) choose() method {
	pairs, sweeps := s.pairs.work, s.sweeps.work
	s.sweeps.considerTables(pairs + sweeps)
	switch {
	case s.hasSchedule() && s.batchesAreDue():
		return s.batches
	case s.sweeps.retired || !s.hasSchedule():
		return s.pairs
	case s.sweeps.tables != nil:
		pairs *= tablesShare
	case s.sweeps.bound > s.pairs.bound:
		pairs *= leaderShare
	case s.sweeps.started() && s.sweeps.bound < s.pairs.bound:
		sweeps *= leaderShare
	}
	if pairs <= sweeps {
		return s.pairs
	}
	return s.sweeps
}

// batchesAreDue looks for families only where subtour cuts have paid.
func (s *Search) batchesAreDue() bool {
	b, others := s.batches, s.pairs.work+s.sweeps.work
	if b.retired || s.root.Cuts == nil {
		return false
	}
	if s.batchesLead() {
		return b.work <= others*leaderShare
	}
	return b.work*leaderShare <= others
}

func (s *Search) batchesLead() bool {
	return !s.batches.retired && s.sweeps.tables == nil && s.batches.bound >= max(s.pairs.bound, s.sweeps.bound)
}

// Close gives the search's memory back to the run's budget. The search must not
// be run afterwards.
func (s *Search) Close() {
	s.pairs.pass.close()
	s.batches.pass.close()
	s.sweeps.close()
	s.release(s.charged)
}

func (s *shop) hasSchedule() bool { return !math.IsInf(s.run.Value(), 1) }

// grain returns the mean time of an operation with its setup, the scale for
// whatever must not depend on the unit of time.
func (s *shop) grain() float64 {
	return max(1, s.root.Value/float64(s.in.Jobs()+s.in.Machines()-1))
}

// pricingWork returns the work of one assignment problem.
func (s *shop) pricingWork() int64 {
	size := int64(s.in.Jobs() + 1)
	return size * size * int64(s.in.Machines()+25)
}

func (s *shop) reserve(bytes int64) bool {
	fits := s.run.Budget().Reserve(bytes)
	if fits {
		s.charged += bytes
	}
	return fits
}

func (s *shop) charge(bytes int64) {
	s.run.Budget().Charge(bytes)
	s.charged += bytes
}

func (s *shop) release(bytes int64) { s.charge(-bytes) }
