package engine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/nodepool"
)

var errLostDebug = errors.New("it cuts off the debug solution")

// debugSolution is [Settings.Debug]. A nil one lies nowhere.
type debugSolution struct {
	x     []float64
	value float64
	// at holds the value of each index of a domain: x, then the rows' activities.
	at []float64
}

// checkDebug refuses a debug solution that is none. It must come before presolve.
func (g *program) checkDebug(x []float64) error {
	if x == nil {
		return nil
	}
	if err := g.problem.checkPoint(x); err != nil {
		return err
	}
	for column, value := range x {
		if value < g.Lower[column]-feasibilityTolerance || value > g.Upper[column]+feasibilityTolerance {
			return fmt.Errorf("it violates the bounds of %s", g.problem.columnLabel(column))
		}
	}
	for index := range g.Rows {
		if safe.Violates(&g.Rows[index], x) {
			return fmt.Errorf("it violates %s", label("row", index, g.Rows[index].Name))
		}
	}
	return nil
}

func newDebugSolution(g *program, x []float64) *debugSolution {
	if x == nil {
		return nil
	}
	d := &debugSolution{x: x, value: g.value(x), at: slices.Clone(x)}
	for index := range g.Rows {
		d.at = append(d.at, g.Rows[index].Activity(x))
	}
	return d
}

// liesIn reports whether the solution meets the changes from the root to b.
func (d *debugSolution) liesIn(b *branch) bool {
	if d == nil {
		return false
	}
	for ; b != nil; b = b.parent {
		for _, c := range b.changes {
			excess := c.Value - d.at[c.Index]
			if c.Upper {
				excess = -excess
			}
			if excess > feasibilityTolerance {
				return false
			}
		}
	}
	return true
}

// guardsDebug reports whether losing the debug solution here would be a fault.
func (w *worker) guardsDebug() bool { return w.holdsDebug && w.solver.debug.value < w.task.Cutoff() }

func (w *worker) exceedsDebug(bound float64) bool {
	value := w.solver.debug.value
	return bound > value+w.program.tolerance(value)
}

func (w *worker) lostDebug(culprit string) error {
	return fmt.Errorf("%s at depth %d: %w", culprit, w.node.Depth(), errLostDebug)
}

func (w *worker) checkDomain(culprit string, feasible bool) error {
	if w.guardsDebug() && (!feasible || !w.contains(w.solver.debug.x)) {
		return w.lostDebug(culprit)
	}
	return nil
}

func (w *worker) checkBound(bound float64, culprit string) error {
	if w.guardsDebug() && w.exceedsDebug(bound) {
		return w.lostDebug(fmt.Sprintf("%s, %v,", culprit, w.program.sense*bound))
	}
	return nil
}

func (w *worker) checkChildren(children []nodepool.Item[*branch]) error {
	keeps := func(child nodepool.Item[*branch]) bool {
		return w.solver.debug.liesIn(child.Node) && !w.exceedsDebug(child.Bound)
	}
	if w.guardsDebug() && !slices.ContainsFunc(children, keeps) {
		return w.lostDebug("branching")
	}
	return nil
}

// contains reports whether x is within the node's bounds of columns and rows.
func (w *worker) contains(x []float64) bool {
	d := w.domain
	for column, value := range x {
		if value < d.Lower[column]-feasibilityTolerance || value > d.Upper[column]+feasibilityTolerance {
			return false
		}
	}
	for index, row := range w.program.Rows {
		row.Lower, row.Upper = d.Lower[len(x)+index], d.Upper[len(x)+index]
		if safe.Violates(&row, x) {
			return false
		}
	}
	return true
}
