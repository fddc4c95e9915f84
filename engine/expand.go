package engine

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/engine/internal/tree"
	"github.com/sdstpar/sdstpar/engine/search"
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
func (w *worker) expand(ctx context.Context, task *search.Task[*tree.Node]) error {
	runtime.LockOSThread() // HiGHS keeps a scheduler for each thread
	defer runtime.UnlockOSThread()
	w.task = task
	open, err := w.visit(ctx, task.Item)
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

// visit processes a node and counts the work. It returns what is left of the
// node: its children, or itself if the search stops.
func (w *worker) visit(ctx context.Context, open tree.Open) ([]tree.Open, error) {
	defer func(before time.Duration) { w.task.Spend(w.lp.LP.Work() - before) }(w.lp.LP.Work())
	w.fixer.FixGlobally(w.shared.root.Load())
	defer w.lp.Leave()
	children, err := w.process(ctx, open)
	if err == nil {
		w.lp.Count()
		w.shared.run.Count(1)
	} else if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		open.Bound = w.lp.Bound()
		return []tree.Open{open}, nil
	}
	return children, err
}

// nearCutoff reports whether the node just done has a small subtree. The order
// of a brancher's nodes is left to its bounds and estimates.
func (w *worker) nearCutoff() bool {
	return w.plugins.Brancher == nil && w.lp.Gap() < plungeDepth*w.separation.BranchGain()
}

// plunge works through the open nodes, the first one first, and returns those
// that it leaves.
func (w *worker) plunge(ctx context.Context, open []tree.Open) ([]tree.Open, error) {
	for done := 0; len(open) > 0 && done < plungeNodes && !w.task.Halted() && !w.task.Starved(); done++ {
		var children []tree.Open
		if open[0].Bound < w.task.Cutoff() {
			var err error
			if children, err = w.visit(ctx, open[0]); err != nil {
				return nil, err
			}
		}
		open = slices.Replace(open, 0, 1, children...)
	}
	return open, nil
}
