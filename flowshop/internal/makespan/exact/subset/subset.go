// Package subset proves small shops by a search from one end that looks the unplaced
// jobs up in a table of bounds for the other end, as in Held and Karp's dynamic program.
// The ends take turns: a pass goes by the other end's table and rebuilds its own, with
// more work each time, until a pass all the way to the incumbent is affordable.
//
// # Why it is valid
//
// Let F be the times at which a job k ends on each machine, B the times from its start
// there to the makespan, and p its processing. Each machine has makespan >= F + B - p,
// and so has the mean under weights w. F depends on the prefix up to k alone, and B on
// the suffix from k. The front's table holds, for a set S and a job k in it, a lower bound
// on w·F over the prefixes that consist of S and end in k, in schedules that beat the
// incumbent. The back's holds the same for w·B. A pass keeps that true:
//
//  1. A node that it searches is recorded with its true weighted time.
//  2. So is a child that exceeds the cutoff. The Held-Karp recurrence then extends these
//     to all larger sets, by weighted setups and processing, as if no machine were idle.
//  3. A child that a single-machine bound shows not to beat the incumbent is dropped.
//
// Every prefix of a schedule that beats the incumbent was either searched or extends a
// recorded child, so no entry is too high. One that is too low is only weaker, so records
// may be merged by their minimum, in any order and more than once.
//
// Times are float32, with weights shrunk as in package onesided. Entries have 16 bits,
// are rounded down, and saturate.
package subset

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/layout"
)

const (
	maxJobs = 26
	// A remote worker must fetch a table first, so it gets a part of a pass only from
	// lendFrom times the work of building one.
	lendFrom = 24
)

// stage is what a [Bound] does next, for the end whose turn it is.
type stage int

const (
	planning stage = iota
	clearing
	searching
	spreading
)

// Bound builds the two tables in turn.
type Bound struct {
	shop    *dfs.Shop
	layout  *layout.Layout
	stats   dfs.Stats
	ends    [2]*end
	plan    Plan
	stage   stage
	pass    *dfs.Pass
	view    *View
	workers *dfs.Workers // of the present pass

	sampler *layout.Sampler
	finals  [2]float64 // the latest estimates of a final pass from each end
}

// Bytes returns the memory of the two tables.
func Bytes(jobs int) int64 { return 2 * rowBytes << jobs }

// Pays reports whether a search has cost so much of what tables will that it should turn
// to them. An easy shop thus never pays for them.
func Pays(jobs int, spent int64) bool { return jobs <= maxJobs && spent >= tableWork(jobs)/2 }

// New returns a bound that goes on from those stats, or nil if there is no memory for it.
// Its first pass has no table to go by, and records the root's children alone.
func New(shop *dfs.Shop, l *layout.Layout, stats dfs.Stats, plan Plan) *Bound {
	if _, fits := l.Reserve(); !fits || !shop.Run.Budget().Reserve(Bytes(shop.Jobs())) {
		return nil
	}
	stats.Finished = false
	b := &Bound{shop: shop, layout: l, stats: stats, plan: plan, stage: clearing, sampler: l.NewSampler()}
	for _, side := range dfs.Sides {
		if b.ends[side] = newEnd(shop, l, side, plan); b.ends[side] == nil {
			b.Close()
			return nil
		}
	}
	return b
}

// Restore takes a new bound into another process's pass, given its [View.AppendBounds].
// It goes on with the saved pass, or else is a remote worker's.
func (b *Bound) Restore(bounds []byte, saved *dfs.Packet) (err error) {
	ctx, own, other := context.Background(), b.ends[b.plan.Side].table, b.ends[b.plan.Side.Other()].table
	b.layout.Fill(ctx)
	b.stage, b.workers = searching, b.newWorkers()
	if !b.plan.Final {
		if _, err := own.clear(ctx, 1); err != nil {
			return err
		}
		if saved == nil {
			own.touched = make([]bool, len(own.rows))
		}
	}
	if _, err := other.clear(ctx, 1); err != nil {
		return err
	}
	if err := other.mergeRows(bounds); err != nil || saved == nil {
		return err
	}
	if err := own.mergeRows(saved.Records); err != nil {
		return err
	}
	if b.pass, err = b.shop.RestorePass(*saved, b.Codec()); err == nil {
		b.show()
	}
	return err
}

// Stats returns what the bound has spent and achieved.
func (b *Bound) Stats() dfs.Stats { return b.stats }

// Codec returns the stored form of the present pass's nodes.
func (b *Bound) Codec() dfs.Codec { return dfs.JobCodec(b.shop.Jobs(), b.plan.Side) }

// Workers returns those of the present pass.
func (b *Bound) Workers(context.Context) *dfs.Workers { return b.workers }

// TakeRecords appends a remote worker's records, and forgets them.
func (b *Bound) TakeRecords(data []byte) []byte { return b.ends[b.plan.Side].table.takeRecords(data) }

func (b *Bound) newWorkers() *dfs.Workers {
	own, other, final := b.ends[b.plan.Side], b.ends[b.plan.Side.Other()].table, b.plan.Final
	return &dfs.Workers{New: func() dfs.Worker { return newWorker(b.shop, b.layout, own, other, final) }}
}

// Advance does about the quota of work, within one stage.
func (b *Bound) Advance(ctx context.Context, threads int, quota int64) (err error) {
	if !b.layout.Fill(ctx) {
		return nil
	}
	table, done := b.ends[b.plan.Side].table, false
	switch b.stage {
	case planning:
		b.begin(b.choose())
		if b.stage = clearing; b.plan.Final {
			b.stage = searching
		}
		b.show()
	case clearing:
		if done, err = table.clear(ctx, threads); done {
			b.stats.Work += clearWork << b.shop.Jobs()
			if b.stage = searching; b.view != nil {
				b.view.begun.Store(true)
			}
		}
	case searching:
		return b.search(ctx, threads, quota)
	case spreading:
		if done, err = table.spread(ctx, threads); done {
			b.stats.Work += spreadWork << b.shop.Jobs()
			b.stage, b.plan.Side = planning, b.plan.Side.Other()
		}
	}
	return err
}

func (b *Bound) begin(cutoff float64) {
	b.pass, b.workers = b.shop.NewPass(cutoff, b.Codec()), b.newWorkers()
}

func (b *Bound) search(ctx context.Context, threads int, quota int64) error {
	if b.pass == nil {
		b.begin(1)
	}
	complete, err := b.pass.Advance(ctx, b.workers, threads, quota, &b.stats)
	if b.plan.review(float64(b.pass.Work()), complete) {
		b.pass.Close()
		if b.pass, b.stage = nil, planning; complete {
			b.stage = spreading
		}
	}
	return err
}

// Remaining estimates the work that a proof still takes; it may be +Inf.
func (b *Bound) Remaining() float64 {
	switch {
	case b.plan.Final && b.pass != nil && !b.stats.Finished:
		done := float64(b.pass.Work())
		return max(b.plan.Work-done, done/10)
	case b.plan.Forecast == 0 || b.stats.Finished:
		return math.Inf(1)
	}
	return b.plan.Forecast
}

// Close frees the tables. No view may be used afterwards.
func (b *Bound) Close() {
	b.pass.Close()
	b.shop.Run.Budget().Release(Bytes(b.shop.Jobs()))
	for _, e := range b.ends {
		if e != nil {
			e.table.free()
		}
	}
}

// View is a pass as other goroutines may see it, to save it and to lend from it.
type View struct {
	Pass *dfs.Pass
	Plan Plan
	// LendFrom is the work that the pass should have done before it is lent.
	LendFrom int64

	bounds, records *table
	// Until the pass has begun, its table holds another's records.
	begun atomic.Bool
}

// View returns the latest pass, or nil before the second. Once there is another, the old
// one must be out of use by the next call of [Bound.Advance], which reuses its tables.
func (b *Bound) View() *View { return b.view }

func (b *Bound) show() {
	b.view = &View{Pass: b.pass, Plan: b.plan, bounds: b.ends[b.plan.Side.Other()].table, records: b.ends[b.plan.Side].table}
	if long := lendFrom * tableWork(b.shop.Jobs()); max(b.plan.Budget, b.plan.Work) < float64(long) {
		b.view.LendFrom = long
	}
	b.view.begun.Store(b.stage == searching)
}

// Begun reports whether the pass is ready to be lent.
func (v *View) Begun() bool { return v.begun.Load() }

// AppendBounds appends the table that the pass goes by.
func (v *View) AppendBounds(data []byte) []byte { return v.bounds.appendBounds(data) }

// AppendRecords appends what the pass has recorded. Its nodes must be saved before:
// whatever had left the pool by then is here.
func (v *View) AppendRecords(data []byte) []byte {
	if v.Plan.Final || !v.Begun() {
		return data
	}
	return v.records.appendRecords(data)
}

// Merge takes the records of an answer, which must precede the end of its nodes.
func (v *View) Merge(records []byte) error { return v.records.mergeRows(records) }
