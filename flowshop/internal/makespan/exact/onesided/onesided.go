// Package onesided bounds the makespan by a prefix bound and a suffix bound, each
// from a search of one end alone. The two cost the sum of their trees, where a
// two-sided search pays the product. It leads on shops with many machines.
//
// # Why it is valid
//
// For one set of duals, and any prefix and suffix that share no job, [relax.Duals] gives
//
//	makespan >= value + reduced costs of the arcs + weighted idle time of the two ends,
//
// where the suffix's idle time is that in the reversed shop. An end's cost is its own
// part of that sum. No term is negative, so a cost only grows as jobs are added. A pass
// lists all prefixes that cost at most a target f. If none has h jobs, where h is at
// most half of all, then the first h jobs of every schedule cost more than f. Likewise
// the last h cost more than b. The two ends share no job or arc, so every
// makespan exceeds value + f + b. A prefix of h jobs within the target refutes the pass.
//
// Times are float32. Weights are shrunk by their largest relative error, prices are
// rounded down and limits up, so that a computed cost is never above the true one.
package onesided

import (
	"context"
	"math"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/layout"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// Bound first tunes the machines' weights, and then raises the two ends' bounds in turn.
type Bound struct {
	shop    *dfs.Shop
	layout  *layout.Layout
	state   State
	tuner   *tuner
	costs   [2]*costs
	workers *dfs.Workers // of the present pass
}

// State is how far a bound has come.
type State struct {
	dfs.Stats
	// Duals are the tuned duals, and nil until then. The rest holds for no others.
	Duals     *relax.Duals
	Schedules [2]dfs.Schedule
	Pass      *dfs.Pass // nil between two

	tuning int64      // the work that the duals took
	least  [2]float64 // what each end is proven to cost: f and b
	spent  [2]bool    // whether that can rise no more
	side   dfs.Side   // of the pass
	target float64
}

// Write appends the fields that are not exported.
func (s *State) Write(w *wire.Writer) {
	w.Int(s.tuning)
	for _, side := range dfs.Sides {
		w.Float(s.least[side])
		w.Bool(s.spent[side])
	}
	w.Count(int(s.side))
	w.Float(s.target)
}

// Read reads what Write wrote.
func (s *State) Read(r *wire.Reader) {
	s.tuning = r.Int()
	for _, side := range dfs.Sides {
		s.least[side], s.spent[side] = r.Float(), r.Bool()
	}
	s.side, s.target = dfs.Side(r.Index(len(dfs.Sides))), r.Float()
}

// Codec returns the stored form of the pass's nodes.
func (s *State) Codec(jobs int) dfs.Codec { return dfs.JobCodec(jobs, s.side) }

func (s *State) bothSpent() bool { return s.spent[dfs.Front] && s.spent[dfs.Back] }

// New returns a bound that has done no work. It fills the layout when it needs it.
func New(shop *dfs.Shop, l *layout.Layout) *Bound { return &Bound{shop: shop, layout: l} }

// State returns a copy of the state, which shares the pass.
func (b *Bound) State() State { return b.state }

// Stats returns what the bound has spent and achieved.
func (b *Bound) Stats() dfs.Stats { return b.state.Stats }

// Warm reports whether the bound has searched for longer than it has tuned.
func (b *Bound) Warm() bool { return b.state.Duals != nil && b.state.Work > 2*b.state.tuning }

// Remaining returns +Inf, since the bound seldom ends in a proof.
func (b *Bound) Remaining() float64 { return math.Inf(1) }

// Restore takes over a state, and reports whether that has duals and they fit the
// memory. If not, it takes the stats alone.
func (b *Bound) Restore(saved State) bool {
	s := &b.state
	if *s = saved; s.Duals == nil || !b.reserve() {
		s.Pass.Close()
		*s = State{Stats: s.Stats}
		return false
	}
	for _, side := range dfs.Sides {
		b.costs[side] = newCosts(b.shop, b.layout, side, s.Duals)
	}
	s.Finished, b.workers = s.bothSpent(), b.newWorkers()
	return true
}

func (b *Bound) reserve() bool {
	work, fits := b.layout.Reserve()
	b.state.Work, b.state.Finished = b.state.Work+work, b.state.Finished || !fits
	return fits
}

// Workers returns those of the present pass, or nil if ctx ends before they are ready.
func (b *Bound) Workers(ctx context.Context) *dfs.Workers {
	if !b.layout.Fill(ctx) {
		return nil
	}
	return b.workers
}

// Advance does about the quota of work, or one round of tuning.
func (b *Bound) Advance(ctx context.Context, threads int, quota int64) error {
	s := &b.state
	switch {
	case !b.reserve() || !b.layout.Fill(ctx):
		return nil
	case s.Duals == nil:
		b.tune(ctx)
		return nil
	case s.Pass == nil:
		b.begin()
	}
	rise := math.Ceil(s.target - s.least[s.side] - 0.5)
	complete, err := s.Pass.Advance(ctx, b.workers, threads, quota, &s.Stats)
	if complete {
		s.least[s.side] = s.target
	} else if s.Pass.Refuted() {
		s.spent[s.side] = rise <= max(1, b.shop.TimeScale()/100)
		s.Finished = s.bothSpent()
	}
	if s.Schedules[s.side].Review(s.Pass, rise, complete) {
		s.Pass = nil
	}
	return err
}

func (b *Bound) tune(ctx context.Context) {
	if b.tuner == nil {
		b.tuner = newTuner(b.shop, b.layout)
	}
	before := b.tuner.work
	duals := b.tuner.round(ctx)
	if b.state.Work += b.tuner.work - before; duals != nil {
		first := dfs.Schedule{Stride: b.shop.TimeScale() / 8}
		b.Restore(State{Stats: b.state.Stats, Duals: duals, Schedules: [2]dfs.Schedule{first, first}, tuning: b.tuner.work})
	}
}

// begin starts a pass from the end where a rise is the cheaper.
func (b *Bound) begin() {
	s := &b.state
	effort := func(side dfs.Side) float64 { return s.Schedules[side].Last / s.Schedules[side].Rise() }
	if s.side = dfs.Front; s.spent[dfs.Front] || (!s.spent[dfs.Back] && effort(dfs.Back) < effort(dfs.Front)) {
		s.side = dfs.Back
	}
	rest := s.Duals.Value + s.least[s.side.Other()]
	limit := min(math.Round(rest+s.least[s.side])+s.Schedules[s.side].Rise(), b.shop.Run.Value()-1)
	// The pass shows that every makespan exceeds limit. The margin is for the
	// rounding of this difference.
	s.target = limit - rest + math.Abs(limit)*0x1p-50
	s.Pass, b.workers = b.shop.NewPass(limit+1, s.Codec(b.shop.Jobs())), b.newWorkers()
}

func (b *Bound) newWorkers() *dfs.Workers {
	side, target := b.state.side, b.state.target
	return &dfs.Workers{New: func() dfs.Worker { return newWorker(b.shop, b.layout, side, b.costs[side], target) }}
}

// Close drops the present pass.
func (b *Bound) Close() {
	b.state.Pass.Close()
	b.state.Pass = nil
}
