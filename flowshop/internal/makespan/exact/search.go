// Package exact proves bounds on a flow shop's makespan, and in the end its optimum,
// without an LP.
//
// Four bounds do the work, each in a package whose comment argues why it is valid:
// [twosided], [onesided], [subset] and [family]. All search by passes of package [dfs].
// This package gives them time slices by how well they do, saves their state, and lends
// the leading pass to remote workers. docs/exact.md is the overview.
package exact

import (
	"context"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/family"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/layout"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/onesided"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/subset"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/twosided"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
)

const (
	shortestSlice, longestSlice = 200 * dfs.Microsecond, 100 * dfs.Millisecond
	// leaderShare is how many times more work goes to the better bound, and
	// subsetShare how many times more to subset tables.
	leaderShare, subsetShare = 12, 32
	// rootTolerance is the share of the gap that is not worth more work at the root.
	rootTolerance = 0.002
)

// bound is one way to raise the lower bound.
type bound interface {
	// Advance does some work, and returns at about the quota if not before.
	Advance(ctx context.Context, threads int, quota int64) error
	Stats() dfs.Stats
	// Remaining estimates the work that a proof still takes; it may be +Inf.
	Remaining() float64
	// Workers returns those of a restored pass, or nil if ctx ends before they are ready.
	Workers(ctx context.Context) *dfs.Workers
}

// kind names a bound. Its values are stored.
type kind int

const (
	byTwoSided kind = iota
	byOneSided
	byFamily
	bySubset
)

// Search is the state of one shop's search. Calls of its methods must not
// overlap, except where they or [search.Method] say so.
type Search struct {
	relaxation *relax.Relaxation
	relaxed    bool
	charged    int64 // bytes taken from the budget

	// The bounds are made anew for each root, of which only the last sees more than a dive.
	shop     *dfs.Shop
	layout   *layout.Layout
	twoSided *twosided.Bound
	oneSided *onesided.Bound
	family   *family.Bound
	// subset, once it is there, takes the place and the stats of oneSided.
	subset *subset.Bound

	remote   remote
	forecast forecast
	// latest and shared are what other goroutines see. onTables is the last share of
	// a pass of subset, and lendAtOnce lets tests lend passes however short they are.
	latest     atomic.Pointer[state]
	shared     atomic.Pointer[share]
	onTables   *share
	lendAtOnce bool
}

// New returns a search that has done no work yet. It offers the schedules that
// it reaches to best, and proves its bounds to best's run. It first brings root,
// which others may share, to convergence, and charges the run's budget for it.
func New(in *instance.Instance, root *relax.Relaxation, best *search.Incumbent[int], seed uint64) *Search {
	s := &Search{relaxation: root, charged: 2 * relax.PricerBytes(in)}
	s.start(dfs.Shop{Instance: in, Best: best, Run: best.Run(), Kernels: simd.Best(), Rand: rand.New(rand.NewPCG(seed, 0))})
	s.shop.Run.Budget().Charge(s.charged)
	return s
}

func (s *Search) start(shop dfs.Shop) {
	s.shop, s.layout = &shop, layout.New(&shop)
	s.twoSided, s.oneSided, s.family = twosided.New(s.shop), onesided.New(s.shop, s.layout), family.New(s.shop)
}

func (s *Search) setRoot(root *relax.Duals) {
	if shop := *s.shop; root != shop.Root {
		s.closeBounds()
		shop.Root = root
		s.start(shop)
	}
}

// Run searches on that many threads until ctx or the incumbent's run is done,
// which a proof brings about. A later call goes on from there. The search needs
// no incumbent, but a good one saves work.
func (s *Search) Run(ctx context.Context, threads int) error {
	ctx, cancel := s.within(ctx)
	defer cancel()
	// The run's end reaches ctx with a delay.
	for ctx.Err() == nil && s.shop.Run.Context().Err() == nil {
		// A first schedule comes before a better bound.
		if !s.relaxed && (s.shop.Root == nil || s.shop.HasSchedule()) {
			s.relax(ctx)
		} else if err := s.slice(ctx, s.choose(), max(1, threads)); err != nil {
			return err
		}
	}
	return nil
}

// within returns a context that also ends with the run.
func (s *Search) within(ctx context.Context) (context.Context, func()) {
	ctx, cancel := context.WithCancel(ctx)
	stop := context.AfterFunc(s.shop.Run.Context(), cancel)
	return ctx, func() { stop(); cancel() }
}

func (s *Search) relax(ctx context.Context) {
	before := s.relaxation.Duals()
	if s.shop.HasSchedule() {
		s.relaxation.Tolerate(min(s.shop.Run.Value()-before.Value, before.Value/10) * rootTolerance)
	}
	s.relaxed = s.relaxation.Improve(ctx, 1)
	if after := s.relaxation.Duals(); ctx.Err() == nil || s.relaxed || after != before {
		s.setRoot(after)
	}
	s.shop.Run.Prove(float64(s.relaxation.Bound()))
	search.Spend(ctx, time.Duration(s.shop.AssignmentWork()))
}

// bound returns the bound of a kind that [Search.choose] can return.
func (s *Search) bound(k kind) bound {
	if k == byOneSided && s.subset != nil {
		return s.subset
	}
	return [...]bound{s.twoSided, s.oneSided, s.family}[k]
}

func (s *Search) stats() (two, one, families dfs.Stats) {
	return s.twoSided.Stats(), s.bound(byOneSided).Stats(), s.family.Stats()
}

// slice lets one bound work for a while.
func (s *Search) slice(ctx context.Context, k kind, threads int) error {
	two, one, families := s.stats()
	quota := shortestSlice + min((two.Work+one.Work+families.Work)/16, longestSlice*int64(threads))
	b := s.bound(k)
	before, began := b.Stats(), time.Now()
	err := b.Advance(ctx, threads, quota)
	work, inTrees := b.Stats().Work-before.Work, b.Stats().TreeWork-before.TreeWork
	search.Spend(ctx, time.Duration(work-inTrees))
	s.forecast.update(k, b, work, time.Since(began)*time.Duration(threads), s.shop.Run.Deterministic())
	s.publish()
	return err
}

// choose shares the work among the bounds by what they have reached, since none is
// the best on all shops.
func (s *Search) choose() kind {
	s.considerSubset(s.twoSided.Stats().Work + s.oneSided.Stats().Work)
	two, one, families := s.stats()
	if !s.shop.HasSchedule() {
		return byTwoSided
	}
	// Families are looked for only where subtour cuts have paid.
	if others := two.Work + one.Work; !families.Finished && s.shop.Root.Cuts != nil &&
		(families.Work*leaderShare <= others || (s.leader() == byFamily && families.Work <= others*leaderShare)) {
		return byFamily
	}
	switch {
	case s.subset != nil:
		two.Work *= subsetShare
	case one.Bound > two.Bound:
		two.Work *= leaderShare
	case one.Bound < two.Bound && s.oneSided.Warm():
		one.Work *= leaderShare
	}
	if one.Finished || two.Work <= one.Work {
		return byTwoSided
	}
	return byOneSided
}

// leader returns the bound that is ahead, of those that can still rise.
func (s *Search) leader() kind {
	switch two, one, families := s.stats(); {
	case !families.Finished && s.subset == nil && families.Bound >= max(two.Bound, one.Bound):
		return byFamily
	case !one.Finished && one.Bound > two.Bound:
		return byOneSided
	}
	return byTwoSided
}

// considerSubset turns to subset tables, under the one-sided bound's tuned weights,
// if they pay after that much work and fit.
func (s *Search) considerSubset(spent int64) {
	if one := s.oneSided.State(); s.subset == nil && one.Duals != nil && subset.Pays(s.shop.Jobs(), spent) {
		if s.subset = subset.New(s.shop, s.layout, one.Stats, subset.FirstPlan(s.shop, one.Duals.Weights)); s.subset != nil {
			s.oneSided.Close()
		}
	}
}

// Close gives the search's memory back to the run's budget. The search must not
// be run afterwards.
func (s *Search) Close() {
	s.closeBounds()
	s.shop.Run.Budget().Release(s.charged)
	s.charged = 0
}

func (s *Search) closeBounds() {
	s.closeSubset()
	s.twoSided.Close()
	s.oneSided.Close()
	s.family.Close()
	s.layout.Close()
}

func (s *Search) closeSubset() {
	if s.subset != nil {
		s.shared.CompareAndSwap(s.onTables, nil)
		s.onTables.end()
		s.subset.Close()
		s.subset, s.onTables = nil, nil
	}
}
