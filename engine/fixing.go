package engine

import (
	"iter"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
)

// rootState is what the root node leaves to all workers.
type rootState struct {
	// The root's LP, by which each better incumbent fixes more columns everywhere.
	bound                 float64
	reduced, lower, upper []float64
	// What a new LP starts from.
	cuts []*Row
	core []int
}

// baseState says what a worker's permanent bounds were derived from.
type baseState struct {
	cutoff   float64
	root     *rootState
	hopeless bool // no solution below the cutoff is left
}

func (w *worker) publishRoot() {
	n := w.domain.Columns()
	root := &rootState{
		bound: w.node.lp.Bound, reduced: make([]float64, n),
		lower: slices.Clone(w.domain.Lower[:n]), upper: slices.Clone(w.domain.Upper[:n]),
		cuts: slices.Collect(w.lp.Cuts()), core: w.lp.Core(),
	}
	for column := range root.reduced {
		root.reduced[column] = w.lp.ReducedCost(column)
	}
	w.solver.root.Store(root)
}

// refreshBase tightens the worker's permanent bounds after the cutoff fell, and
// reports whether any solution may remain.
func (w *worker) refreshBase() bool {
	cutoff, root := w.lpCutoff(), w.solver.root.Load()
	if w.base.hopeless || (cutoff == w.base.cutoff && root == w.base.root) {
		return !w.base.hopeless
	}
	w.path.truncate(0)
	changes := []change{w.domain.ObjectiveLimit(cutoff)}
	if root != nil && root != w.base.root {
		for column := range root.lower {
			if root.lower[column] > w.domain.Lower[column] {
				changes = append(changes, domain.AtLeast(column, root.lower[column]))
			}
			if root.upper[column] < w.domain.Upper[column] {
				changes = append(changes, domain.AtMost(column, root.upper[column]))
			}
		}
	}
	if root != nil {
		reduced := func(column int) float64 { return root.reduced[column] }
		changes = slices.AppendSeq(changes, w.program.fixings(cutoff-root.bound, reduced, root.lower, root.upper))
	}
	w.domain.EnqueueAll()
	w.base = baseState{cutoff: cutoff, root: root, hopeless: !w.domain.Apply(changes...)}
	w.domain.Commit()
	return !w.base.hopeless
}

// fixings yields the bounds past which an integer column alone would use up the
// gap between an LP's bound and the cutoff.
func (g *program) fixings(gap float64, reducedCost func(column int) float64, lower, upper []float64) iter.Seq[change] {
	return func(yield func(change) bool) {
		if !finite(gap) {
			return
		}
		gap = max(gap, 0)
		for _, column := range g.integers {
			width := upper[column] - lower[column]
			if width == 0 {
				continue
			}
			reduced := reducedCost(column)
			if !(math.Abs(reduced)*width > gap) {
				continue
			}
			steps := math.Floor(gap/math.Abs(reduced)*(1+roundingMargin) + integerTolerance)
			c := domain.AtMost(column, lower[column]+steps)
			if reduced < 0 {
				c = domain.AtLeast(column, upper[column]-steps)
			}
			if steps < width && finite(c.Value) && !yield(c) {
				return
			}
		}
	}
}

// fixByReducedCost tightens the node's bounds, and reports whether any solution
// may remain. The root's fixings reach its children through the base instead.
func (w *worker) fixByReducedCost() (bool, error) {
	changes := slices.Collect(w.program.fixings(w.node.Gap(), w.lp.ReducedCost, w.domain.Lower, w.domain.Upper))
	if w.node.Depth() > 0 {
		w.fixings = append(w.fixings, changes...)
	}
	feasible := w.domain.Apply(changes...)
	return feasible, w.checkDomain("reduced-cost fixing", feasible)
}
