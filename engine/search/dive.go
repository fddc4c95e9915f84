package search

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/nodepool"
)

// lowMemoryShare is the part of the memory budget that must stay free for
// workers to give siblings to the pool unasked.
const lowMemoryShare = 10

// Task is a node handed to an [Expander], which must not keep the task.
type Task[N any] struct {
	nodepool.Item[N]
	diver    *diver[N]
	ctx      context.Context
	children []nodepool.Item[N]
}

// Add gives the node a child. Its bound is raised to the node's if it is lower.
// The worker dives into the first child that the cutoff spares.
func (t *Task[N]) Add(child nodepool.Item[N]) {
	if !(child.Bound > t.Bound) {
		child.Bound = t.Bound
	}
	t.children = append(t.children, child)
}

// Cutoff returns the tree's cutoff now; see [Tree.Cutoff].
func (t *Task[N]) Cutoff() float64 { return t.diver.tree.Cutoff() }

// Halted reports whether the search is stopping, so that an expander should add
// what is left and return.
func (t *Task[N]) Halted() bool { return t.diver.tree.halted(t.ctx) }

// Starved reports whether another worker is idle or a round is over, so that an
// expander that searches a whole subtree should add what is left and return.
func (t *Task[N]) Starved() bool { return t.diver.roundOver() || t.diver.tree.pool.Starved() }

// Found says that an incumbent has accepted the expander's solution of that
// value. In a deterministic run the worker's cutoff then falls at once, and not
// only at the round's end.
func (t *Task[N]) Found(value float64) {
	if round := t.diver.tree.inRound; round != nil {
		round.found = min(round.found, value)
	}
}

// Spend counts the expander's work, as [Spend] defines it. It sizes the rounds
// of a deterministic run.
func (t *Task[N]) Spend(work time.Duration) { t.diver.spent += work }

// diver is one worker's side of a tree.
type diver[N any] struct {
	tree   *Tree[N]
	start  func() (Expander[N], error)
	expand Expander[N]
	task   Task[N]
	// stack holds the nodes under the worker's lease, the next one last.
	stack []nodepool.Item[N]
	// The work that it has done and may do, and the nodes that it has expanded.
	spent, allowed time.Duration
	expanded       int
}

// roundOver reports whether a deterministic round has done its work. It ends at
// the first chance if other workers have no node.
func (d *diver[N]) roundOver() bool {
	return d.spent >= d.allowed || (d.tree.inRound != nil && d.tree.inRound.starved && d.spent > 0)
}

func (d *diver[N]) work(ctx context.Context) error {
	for !d.tree.halted(ctx) && !d.roundOver() {
		item, lease := d.tree.pool.Take(ctx)
		if lease == nil {
			break
		}
		if err := d.dive(ctx, item, lease); err != nil {
			return err
		}
	}
	return nil
}

// dive works from item downwards for as long as that pays. A node leaves the
// stack only once its children are known, so however the dive ends, by a panic
// too, the pool gets back all that is unsettled.
func (d *diver[N]) dive(ctx context.Context, item nodepool.Item[N], lease *nodepool.Lease[N]) error {
	t := d.tree
	d.stack = append(d.stack[:0], item)
	defer func() {
		t.giveBack(lease, d.stack)
		clear(d.stack)
		t.publish()
	}()
	for len(d.stack) > 0 && !t.halted(ctx) && !d.roundOver() {
		if err := d.expandTop(ctx); err != nil {
			return err
		}
		if len(d.stack) == 0 {
			break
		}
		lowMemory := t.lowMemory()
		d.share(lease, lowMemory)
		if bound := t.publish(); !lowMemory && !d.promising(bound) {
			break
		}
	}
	return nil
}

// expandTop replaces the top of the stack with its children, and drops what
// the cutoff rules out.
func (d *diver[N]) expandTop(ctx context.Context) (err error) {
	top := len(d.stack) - 1
	d.task = Task[N]{Item: d.stack[top], diver: d, ctx: ctx, children: d.task.children[:0]}
	if d.task.Bound < d.tree.Cutoff() {
		if d.expand == nil {
			if d.expand, err = d.start(); err != nil {
				return fmt.Errorf("starting a worker: %w", err)
			}
		}
		before := d.spent
		if err = d.expand(ctx, &d.task); err != nil {
			return err
		}
		if d.expanded++; d.spent == before {
			d.spent += unmeasured
		}
	}
	slices.Reverse(d.task.children)
	d.stack = append(d.stack[:top], d.task.children...)
	clear(d.task.children)
	cutoff := d.tree.Cutoff()
	d.stack = slices.DeleteFunc(d.stack, func(item nodepool.Item[N]) bool { return item.Bound >= cutoff })
	return nil
}

// share gives the pool all but the next node. When memory is short it keeps
// them, which makes the search depth first, and parts with the oldest only for
// an idle worker.
func (d *diver[N]) share(lease *nodepool.Lease[N], lowMemory bool) {
	given := len(d.stack) - 1
	if lowMemory {
		given = min(given, 1)
		if !d.tree.pool.Starved() {
			given = 0
		}
	}
	lease.Update(d.stack[given:], d.stack[:given])
	d.stack = slices.Delete(d.stack, 0, given)
}

// promising reports whether the next node is close enough to the tree's bound
// to go on diving. Without a solution any dive is.
func (d *diver[N]) promising(treeBound float64) bool {
	cutoff := d.tree.Cutoff()
	if math.IsInf(cutoff, 0) || math.IsInf(treeBound, 0) {
		return true
	}
	return d.stack[len(d.stack)-1].Bound <= treeBound+d.tree.settings.Dive*(cutoff-treeBound)
}
