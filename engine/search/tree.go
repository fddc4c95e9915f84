package search

import (
	"context"
	"math"

	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/nodepool"
)

// Expander works on one node: it settles the node, or adds children to the
// task that together cover all that it has not settled. That holds as well when
// it stops early, so a node that was not finished is added again. It counts its
// nodes with [Run.Count]. After an error the node stays open as it was.
type Expander[N any] func(ctx context.Context, task *Task[N]) error

// TreeSettings shape one tree. The zero value searches for a proof.
type TreeSettings struct {
	// Cutoff, if set, restricts the search to solutions with a value below it.
	// The exhausted tree then proves no more than the cutoff.
	Cutoff *float64
	// Tolerance, if set, returns by how much a solution must beat the given
	// value to count as better. Bounds hold to within it.
	Tolerance func(value float64) float64
	// Dive says how long a worker follows its node's children rather than the
	// best bound: while a child's bound is within this share of the way from
	// the tree's bound to the cutoff. With 1 it always dives.
	Dive float64
}

// Tree is a best-bound search with diving, over nodes of type N. It reports
// its bound to its run as it goes.
type Tree[N any] struct {
	run      *Run
	settings TreeSettings
	pool     nodepool.Pool[N]

	// partial says that the tree is a part of another, and so proves nothing.
	partial bool
	// inRound is set in the part that one worker has for a deterministic round.
	inRound   *roundState
	roundSize roundSize
	closed    atomic.Bool

	prunedAt     atomic.Float64 // the cutoff at which the pool was last pruned
	charged      atomic.Int64   // the pool's bytes, as charged to the budget
	reportedOpen atomic.Int64   // the pool's size, as added to the run's count
}

// NewTree returns a tree whose open nodes are roots. They must cover every
// solution below the cutoff.
func NewTree[N any](run *Run, settings TreeSettings, roots ...nodepool.Item[N]) *Tree[N] {
	t := &Tree[N]{run: run, settings: settings}
	t.prunedAt.Store(math.Inf(1))
	t.pool.Push(roots...)
	return t
}

// Search runs that many workers until the tree is exhausted, the run is over,
// ctx is done or a worker fails. Unfinished nodes stay open, so a later call
// goes on from there, with any number of threads. Each goroutine calls
// newWorker once, when it first has a node; in a deterministic run they are
// called one after another, by thread.
func (t *Tree[N]) Search(ctx context.Context, threads int, newWorker func(thread int) (Expander[N], error)) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(t.run.ctx, cancel)()
	defer t.publish()
	if threads = max(1, threads); t.run.deterministic {
		return t.searchInRounds(ctx, threads, newWorker)
	}
	return Parallel(ctx, threads, func(ctx context.Context, thread int) error {
		d := diver[N]{tree: t, allowed: math.MaxInt64, start: func() (Expander[N], error) { return newWorker(thread) }}
		return d.work(ctx)
	})
}

// newPart returns an empty tree for some of this one's nodes.
func (t *Tree[N]) newPart() *Tree[N] {
	part := NewTree[N](t.run, t.settings)
	part.partial = true
	return part
}

// lowMemory reports whether memory is so short that the search must go depth first.
func (t *Tree[N]) lowMemory() bool {
	if t.inRound != nil {
		return t.inRound.lowMemory
	}
	return t.run.budget.Free() < t.run.budget.Limit()/lowMemoryShare
}

// giveBack ends a lease with the nodes that are left of it, the next one last.
func (t *Tree[N]) giveBack(lease *nodepool.Lease[N], items []nodepool.Item[N]) {
	if t.lowMemory() {
		lease.Suspend(items...)
	} else {
		lease.Release(items...)
	}
}

// halted asks the run too, because its cancellation reaches ctx with a delay.
func (t *Tree[N]) halted(ctx context.Context) bool {
	return ctx.Err() != nil || t.run.ctx.Err() != nil
}

// Cutoff returns the bound at or above which a node is of no interest.
func (t *Tree[N]) Cutoff() float64 {
	cutoff := t.run.Value()
	if t.inRound != nil {
		cutoff = min(cutoff, t.inRound.found)
	}
	if t.settings.Tolerance != nil && !math.IsInf(cutoff, 0) {
		cutoff -= t.settings.Tolerance(cutoff)
	}
	return min(cutoff, t.Ceiling())
}

// Ceiling returns the tree's [TreeSettings.Cutoff], +Inf if it has none.
func (t *Tree[N]) Ceiling() float64 {
	if t.settings.Cutoff == nil {
		return math.Inf(1)
	}
	return *t.settings.Cutoff
}

// Exhausted reports whether no node below the cutoff is open or in progress.
func (t *Tree[N]) Exhausted() bool { return t.pool.Bound() >= t.Cutoff() }

// Bound returns what this tree has proven so far.
func (t *Tree[N]) Bound() float64 {
	// The pool is read first: whatever left it before was settled against a
	// cutoff at least as large as the one read after.
	bound := t.pool.Bound()
	if bound >= t.Cutoff() {
		bound = t.run.Value()
	}
	return min(bound, t.Ceiling())
}

// publish tells the run the tree's bound, open nodes and memory.
func (t *Tree[N]) publish() float64 {
	if cutoff, last := t.Cutoff(), t.prunedAt.Load(); cutoff < last && t.prunedAt.CompareAndSwap(last, cutoff) {
		t.pool.Prune(cutoff)
	}
	if t.inRound == nil && !t.closed.Load() {
		t.account(t.pool.Bytes(), int64(t.pool.Len()))
	}
	bound := t.Bound()
	if !t.partial {
		t.run.Prove(bound)
	}
	return bound
}

func (t *Tree[N]) account(bytes, open int64) {
	t.run.budget.Charge(bytes - t.charged.Swap(bytes))
	t.run.open.Add(open - t.reportedOpen.Swap(open))
}

// Close gives the memory of the open nodes back to the run's budget. The tree
// must not be searched afterwards.
func (t *Tree[N]) Close() {
	t.closed.Store(true)
	t.account(0, 0)
}
