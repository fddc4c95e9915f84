package search

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/nodepool"
)

const (
	// A round gives each worker the work of nodesPerRound mean nodes, within these
	// limits. With fewer, the wait for the last node would cost too much.
	shortestRound, longestRound = 10 * time.Millisecond, 250 * time.Millisecond
	nodesPerRound               = 24
	// unmeasured is the work of a node whose expander does not call [Task.Spend].
	unmeasured = 20 * time.Microsecond
	// maxBatch limits the nodes given to one worker for a round.
	maxBatch = 1024
)

// roundSize is what each worker gets in the next round of a deterministic search.
type roundSize struct {
	batch int
	work  time.Duration
}

// searchInRounds is the deterministic search. In each round the best nodes are
// shared out, each worker searches its batch on its own for a fixed amount of
// work, and what is left returns to the pool in the workers' order.
func (t *Tree[N]) searchInRounds(ctx context.Context, threads int, newWorker func(int) (Expander[N], error)) error {
	var expanders []Expander[N]
	for !t.halted(ctx) && t.pool.Len() > 0 {
		for len(expanders) < min(threads, t.pool.Len()) {
			err := Guard(func() error {
				expand, err := newWorker(len(expanders))
				expanders = append(expanders, expand)
				return err
			})
			if err != nil {
				return fmt.Errorf("starting a worker: %w", err)
			}
		}
		if err := t.round(ctx, threads, expanders); err != nil {
			return err
		}
	}
	return nil
}

func (t *Tree[N]) round(ctx context.Context, threads int, expanders []Expander[N]) error {
	lowMemory := t.lowMemory()
	batch := max(1, t.roundSize.batch)
	if lowMemory {
		batch = 1
	}
	items, lease := t.pool.TakeSome(threads * batch)
	divers := make([]diver[N], min(len(expanders), len(items)))
	for k := range divers {
		divers[k] = diver[N]{tree: t.newPart(), expand: expanders[k], allowed: max(shortestRound, t.roundSize.work)}
		divers[k].tree.inRound = &roundState{lowMemory: lowMemory, starved: len(divers) < threads, found: math.Inf(1)}
	}
	for k, item := range items {
		divers[k%len(divers)].tree.pool.Push(item)
	}
	err := t.run.Round(ctx, len(divers), func(ctx context.Context, thread int) error { return divers[thread].work(ctx) })

	var left []nodepool.Item[N]
	var spent time.Duration
	nodes := 1
	for k := range divers {
		d := &divers[k]
		left, spent, nodes = append(left, d.tree.pool.Snapshot()...), spent+d.spent, nodes+d.expanded
	}
	cutoff := t.Cutoff()
	t.giveBack(lease, slices.DeleteFunc(left, func(item nodepool.Item[N]) bool { return item.Bound >= cutoff }))
	t.publish()
	// A batch that lasts the round keeps each worker on the best nodes.
	t.roundSize.batch = min(2*nodes/len(divers)+1, maxBatch)
	t.roundSize.work = min(nodesPerRound*spent/time.Duration(nodes), longestRound)
	Spend(ctx, spent)
	return err
}

// roundState is what a worker's own tree may know of the others during a round.
type roundState struct {
	lowMemory, starved bool
	// found is the best value that the worker itself has offered.
	found float64
}
