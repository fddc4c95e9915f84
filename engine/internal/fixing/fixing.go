// Package fixing is reduced-cost fixing. Moving a column off its bound raises the
// LP's bound by at least its reduced cost for each unit, so a solution that beats
// the cutoff can move it only so far. That holds at each node for its own LP, and
// everywhere for the root's.
package fixing

import (
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/engine/internal/relax"
)

// Fixer fixes columns in one worker's relaxation.
type Fixer struct {
	lp *relax.Relaxation
	// cutoff and root are what the global bounds were derived from.
	cutoff float64
	root   *relax.Root
}

// New returns a fixer for a relaxation.
func New(lp *relax.Relaxation) *Fixer { return &Fixer{lp: lp, cutoff: math.NaN()} }

// FixGlobally tightens the bounds of all later nodes if the cutoff has fallen or
// the root, which is nil until it is done, has changed. It runs between nodes.
func (f *Fixer) FixGlobally(root *relax.Root) {
	cutoff, d := f.lp.LPCutoff(), f.lp.Domain
	if cutoff == f.cutoff && root == f.root {
		return
	}
	f.lp.TightenGlobally(func() []domain.Change {
		changes := []domain.Change{d.ObjectiveLimit(cutoff)}
		if root == nil {
			return changes
		}
		if root != f.root {
			for column := range root.Lower {
				if root.Lower[column] > d.Lower[column] {
					changes = append(changes, domain.AtLeast(column, root.Lower[column]))
				}
				if root.Upper[column] < d.Upper[column] {
					changes = append(changes, domain.AtMost(column, root.Upper[column]))
				}
			}
		}
		reduced := func(column int) float64 { return root.Reduced[column] }
		return append(changes, f.fixings(cutoff-root.Bound, reduced, root.Lower, root.Upper)...)
	})
	f.cutoff, f.root = cutoff, root
}

// FixLocally tightens the bounds of the node in hand, which may prune it. The
// root's fixings reach its children through [Fixer.FixGlobally].
func (f *Fixer) FixLocally() error {
	const culprit = "reduced-cost fixing"
	changes := f.fixings(f.lp.Gap(), f.lp.LP.ReducedCost, f.lp.Domain.Lower, f.lp.Domain.Upper)
	if f.lp.AtRoot() {
		return f.lp.Tighten(culprit, changes...)
	}
	return f.lp.Fix(culprit, changes...)
}

// fixings returns the bounds past which an integer column alone would use up the
// gap between an LP's bound and the cutoff.
func (f *Fixer) fixings(gap float64, reducedCost func(column int) float64, lower, upper []float64) (changes []domain.Change) {
	if !program.Finite(gap) {
		return nil
	}
	gap = max(gap, 0)
	for _, column := range f.lp.Program.Integers {
		width := upper[column] - lower[column]
		if width == 0 {
			continue
		}
		reduced := reducedCost(column)
		if !(math.Abs(reduced)*width > gap) {
			continue
		}
		steps := math.Floor(gap/math.Abs(reduced)*(1+program.RoundingMargin) + domain.IntegerTolerance)
		c := domain.AtMost(column, lower[column]+steps)
		if reduced < 0 {
			c = domain.AtLeast(column, upper[column]-steps)
		}
		if steps < width && program.Finite(c.Value) {
			changes = append(changes, c)
		}
	}
	return changes
}
