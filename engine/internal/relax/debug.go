package relax

import (
	"fmt"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/engine/internal/tree"
	"github.com/sdstpar/sdstpar/lpworker"
)

// debugSolution is a known solution that no step may lose. A nil one lies nowhere.
type debugSolution struct {
	x     []float64
	value float64
	// at holds the value of each index of a domain: x, then the rows' activities.
	at []float64
}

func newDebugSolution(p *program.Program) *debugSolution {
	x := p.Debug
	if x == nil {
		return nil
	}
	d := &debugSolution{x: x, value: p.Value(x), at: slices.Clone(x)}
	for index := range p.Rows {
		d.at = append(d.at, p.Rows[index].Activity(x))
	}
	return d
}

// liesIn reports whether the solution meets the changes from the root to n.
func (d *debugSolution) liesIn(n *tree.Node) bool {
	if d == nil {
		return false
	}
	for ; n != nil; n = n.Parent {
		for _, c := range n.Changes {
			excess := c.Value - d.at[c.Index]
			if c.Upper {
				excess = -excess
			}
			if excess > domain.FeasibilityTolerance {
				return false
			}
		}
	}
	return true
}

// guardsDebug reports whether losing the debug solution here would be a fault.
func (r *Relaxation) guardsDebug() bool { return r.holdsDebug && r.debug.value < r.Cutoff() }

func (r *Relaxation) exceedsDebug(bound float64) bool {
	value := r.debug.value
	return bound > value+r.Program.Tolerance(value)
}

func (r *Relaxation) lostDebug(culprit string) error {
	return fmt.Errorf("%s at depth %d: %w", culprit, r.node.Depth, program.ErrLostDebug)
}

func (r *Relaxation) checkDomain(culprit string, feasible bool) error {
	if r.guardsDebug() && (!feasible || !r.contains(r.debug.x)) {
		return r.lostDebug(culprit)
	}
	return nil
}

// CheckChildren returns an error if a branching loses the debug solution.
func (r *Relaxation) CheckChildren(children []tree.Open) error {
	keeps := func(child tree.Open) bool {
		return r.debug.liesIn(child.Node) && !r.exceedsDebug(child.Bound)
	}
	if r.guardsDebug() && !slices.ContainsFunc(children, keeps) {
		return r.lostDebug("branching")
	}
	return nil
}

// contains reports whether x is within the node's bounds of columns and rows.
func (r *Relaxation) contains(x []float64) bool {
	d := r.Domain
	for column, value := range x {
		if value < d.Lower[column]-domain.FeasibilityTolerance || value > d.Upper[column]+domain.FeasibilityTolerance {
			return false
		}
	}
	for index, row := range r.Program.Rows {
		row.Lower, row.Upper = d.Lower[len(x)+index], d.Upper[len(x)+index]
		if safe.Violates(&row, x) {
			return false
		}
	}
	return true
}

// CheckCut returns an error if a cut for the node's bounds loses the debug solution.
func (r *Relaxation) CheckCut(row *lpworker.Row, family string) error {
	if r.guardsDebug() && safe.Violates(row, r.debug.x) {
		return r.lostDebug(fmt.Sprintf("a cut of the family %q", family))
	}
	return nil
}
