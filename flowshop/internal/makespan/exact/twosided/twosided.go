// Package twosided is a bidirectional branch-and-bound: a node fixes a prefix and a
// suffix, and is bounded by the duals of many assignment problems at once. It can prove
// any shop, and leads where idle time at the ends is not what keeps the gap open: with
// few machines or small setups.
//
// # Why it is valid
//
// For any weights of the machines and their duals, [relax.Duals] gives
//
//	makespan >= value + reduced costs of the arcs + weighted idle time.
//
// No term is negative. A node knows those of its prefix, and those of its suffix in
// the reversed shop, so their sum bounds every schedule below it. Each lane of a
// vector holds that sum for other weights, and the largest counts.
//
// While two jobs are unplaced, some job comes next at the other end too. So a child
// also pays, in each lane, the least that any surviving candidate adds there. A
// candidate that was ruled out stays so for as long as its end does not change.
//
// At a large node the lanes with the highest bounds solve their assignment problem
// again, on the unplaced jobs and in the present reduced costs. The two ends take the
// dummy's place. Every completion is such an assignment, so the new duals may be added
// to the old, and the inequality holds for their sum.
//
// Times are int64 and lanes float64. The value of any duals is lowered by a bound on
// the error in their prices, and the limit is raised by one on that in weighted times.
package twosided

import (
	"context"
	"math"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
)

// These are distances to the incumbent, in strides of the cutoff schedule. From
// lastStrides the next pass goes all the way, and up to trustedStrides the growth of
// the passes is trusted to go on as it has.
const lastStrides, trustedStrides = 2.5, 6

// Bound runs the passes. Without an incumbent it dives for one.
type Bound struct {
	shop    *dfs.Shop
	state   State
	lanes   *lanes
	workers dfs.Workers
}

// State is how far a bound has come. It holds under any duals.
type State struct {
	dfs.Stats
	Schedule dfs.Schedule
	Pass     *dfs.Pass // nil between two
}

// New returns a bound that has done no work.
func New(shop *dfs.Shop) *Bound { return &Bound{shop: shop} }

// State returns a copy of the state, which shares the pass.
func (b *Bound) State() State { return b.state }

// Stats returns what the bound has spent and achieved.
func (b *Bound) Stats() dfs.Stats { return b.state.Stats }

// Restore takes over a state.
func (b *Bound) Restore(saved State) { b.state = saved }

// start sets out from the root's duals, unless it has already.
func (b *Bound) start() {
	if s := &b.state; b.lanes == nil {
		b.lanes = newLanes(b.shop)
		b.workers.New = func() dfs.Worker { return newWorker(b.shop, b.lanes) }
		if s.Bound = max(s.Bound, math.Ceil(b.shop.Root.Value)); s.Schedule.Last == 0 {
			s.Schedule.Stride = b.shop.TimeScale() / 64
		}
	}
}

// Workers fills all lanes and returns the workers, or nil if ctx ends first.
func (b *Bound) Workers(ctx context.Context) *dfs.Workers {
	for b.start(); len(b.lanes.pending) > 0; b.state.Work += b.lanes.add(ctx) {
		if ctx.Err() != nil {
			return nil
		}
	}
	return &b.workers
}

// Advance does about the quota of work, or fills one lane.
func (b *Bound) Advance(ctx context.Context, threads int, quota int64) error {
	b.start()
	s, codec := &b.state, dfs.JobCodec(b.shop.Jobs())
	if !b.shop.HasSchedule() {
		if s.Pass == nil {
			s.Pass = b.shop.NewPass(math.Inf(1), codec)
		}
		_, err := s.Pass.Advance(ctx, &b.workers, 1, quota, new(dfs.Stats))
		return err
	}
	// Lanes are added for as long as they cost no more than the search has.
	if len(b.lanes.pending) > 0 && int64(2*b.lanes.filled-3)*b.shop.AssignmentWork() <= s.Work {
		s.Work += b.lanes.add(ctx)
		return nil
	}
	if s.Pass == nil || math.IsInf(s.Pass.Cutoff(), 1) {
		s.Pass.Close()
		cutoff := b.shop.Run.Value()
		if cutoff-s.Bound > lastStrides*s.Schedule.Stride {
			cutoff = s.Bound + s.Schedule.Rise()
		}
		s.Pass = b.shop.NewPass(cutoff, codec)
	}
	rise := min(s.Pass.Cutoff(), b.shop.Run.Value()) - s.Bound
	complete, err := s.Pass.Advance(ctx, &b.workers, threads, quota, &s.Stats)
	if s.Schedule.Review(s.Pass, rise, complete) {
		s.Pass = nil
	}
	return err
}

// Remaining estimates the work that a proof still takes; it may be +Inf.
func (b *Bound) Remaining() float64 {
	s, gap := &b.state, b.shop.Run.Value()-b.state.Bound
	if s.Schedule.Last < dfs.Millisecond || gap > trustedStrides*s.Schedule.Stride {
		return math.Inf(1)
	}
	left := s.Schedule.Expect(gap)
	if s.Pass != nil {
		done := float64(s.Pass.Work())
		left = max(left-done, done/2)
	}
	return left
}

// Close drops the present pass.
func (b *Bound) Close() { b.state.Pass.Close() }
