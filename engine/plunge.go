package engine

import (
	"context"
	"runtime"
	"slices"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/nodepool"
)

const (
	// plungeDepth is the number of average branchings between a node and the
	// cutoff up to which its subtree counts as small.
	plungeDepth = 8
	// plungeNodes is how many nodes of such a subtree are done in one go.
	plungeNodes = 300
)

// expand is the worker's [search.Expander]. It searches a small subtree depth
// first, because a node costs far fewer pivots after its sibling than after a
// jump across the tree.
func (w *worker) expand(ctx context.Context, task *search.Task[*branch]) error {
	runtime.LockOSThread() // HiGHS keeps a scheduler for each thread
	defer runtime.UnlockOSThread()
	w.task = task
	open, err := w.expandNode(ctx)
	if err == nil && len(open) > 0 && w.nearCutoff() {
		open, err = w.plunge(ctx, open)
	}
	if err != nil {
		return err
	}
	for _, item := range open {
		task.Add(item)
	}
	return nil
}

// nearCutoff reports whether the node just done has a small subtree. The order
// of a brancher's nodes is left to its bounds and estimates.
func (w *worker) nearCutoff() bool {
	return w.plugins.Brancher == nil && w.node.Gap() < plungeDepth*w.cutting.branchGain
}

// plunge works through the open nodes, the first one first, and returns those
// that it leaves.
func (w *worker) plunge(ctx context.Context, open []nodepool.Item[*branch]) ([]nodepool.Item[*branch], error) {
	defer func(given nodepool.Item[*branch]) { w.task.Item = given }(w.task.Item)
	for done := 0; len(open) > 0 && done < plungeNodes && !w.task.Halted() && !w.task.Starved(); done++ {
		var children []nodepool.Item[*branch]
		if w.task.Item = open[0]; w.task.Bound < w.task.Cutoff() {
			var err error
			if children, err = w.expandNode(ctx); err != nil {
				return nil, err
			}
		}
		open = slices.Replace(open, 0, 1, children...)
	}
	return open, nil
}
