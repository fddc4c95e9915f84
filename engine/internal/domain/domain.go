// Package domain keeps the bounds of a problem's columns and rows under
// changes that can be undone, and propagates them through the rows.
package domain

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/lpworker"
)

const (
	// IntegerTolerance is how far from a whole number an integral value may be.
	IntegerTolerance = 1e-6
	// FeasibilityTolerance is by how much a solution may miss a row or a bound.
	FeasibilityTolerance = safe.Tolerance
)

// Change tightens one bound of a column or, past the columns, of a row.
type Change struct {
	Index int32
	Upper bool
	Value float64
}

// AtLeast returns the change that raises a lower bound.
func AtLeast(index int, value float64) Change { return Change{int32(index), false, value} }

// AtMost returns the change that lowers an upper bound.
func AtMost(index int, value float64) Change { return Change{int32(index), true, value} }

// Domain is one goroutine's bounds, with a trail to undo changes.
type Domain struct {
	// Lower and Upper hold the columns, then the rows, then the objective. They
	// are for reading only.
	Lower, Upper []float64

	system *System
	lp     *lpworker.LP
	trail  []Change // each holds the value before
	queue  []int32  // rows to propagate
	queued []bool
	work   int
}

// New returns a domain with the model's bounds. It keeps lp in step, if there is one.
func New(system *System, lp *lpworker.LP) *Domain {
	model := system.model
	d := &Domain{
		system: system, lp: lp,
		Lower: slices.Clone(model.Lower), Upper: slices.Clone(model.Upper), queued: make([]bool, len(model.Rows)+1),
	}
	for _, row := range model.Rows {
		d.Lower, d.Upper = append(d.Lower, row.Lower), append(d.Upper, row.Upper)
	}
	d.Lower, d.Upper = append(d.Lower, math.Inf(-1)), append(d.Upper, math.Inf(1))
	return d
}

// Columns returns the number of columns.
func (d *Domain) Columns() int { return len(d.system.integer) }

// Fixed reports whether a column's bounds meet.
func (d *Domain) Fixed(column int) bool { return d.Lower[column] == d.Upper[column] }

// Binary reports whether a column is an integer that is still free to be 0 or 1.
func (d *Domain) Binary(column int) bool {
	return d.system.integer[column] && d.Lower[column] == 0 && d.Upper[column] == 1
}

// Work returns the number of terms that propagation has looked at so far.
func (d *Domain) Work() int { return d.work }

// Mark returns the state to which [Domain.Undo] can return.
func (d *Domain) Mark() int { return len(d.trail) }

// Since returns the bounds that changed after the mark, as they are now. One
// that changed several times is listed as often.
func (d *Domain) Since(mark int) []Change {
	changes := slices.Clone(d.trail[mark:])
	for k, c := range changes {
		changes[k].Value = d.Bound(c)
	}
	return changes
}

// Bound returns the present value of the bound that c would change.
func (d *Domain) Bound(c Change) float64 {
	if c.Upper {
		return d.Upper[c.Index]
	}
	return d.Lower[c.Index]
}

// Undo takes back the changes after the mark.
func (d *Domain) Undo(mark int) {
	for _, old := range slices.Backward(d.trail[mark:]) {
		d.set(old)
	}
	d.trail = d.trail[:mark]
}

// Commit makes all changes so far permanent.
func (d *Domain) Commit() { d.trail = nil }

func (d *Domain) set(c Change) {
	index := int(c.Index)
	if c.Upper {
		d.Upper[index] = c.Value
	} else {
		d.Lower[index] = c.Value
	}
	if d.lp == nil {
		return
	}
	if row := index - d.Columns(); row < 0 {
		d.lp.SetColumnBounds(index, d.Lower[index], d.Upper[index])
	} else if row < len(d.system.model.Rows) {
		d.lp.SetRowBounds(row, d.Lower[index], d.Upper[index])
	}
}

// Apply tightens bounds and propagates them. It reports whether any solution
// may remain; if not, the caller must undo.
func (d *Domain) Apply(changes ...Change) bool {
	for _, c := range changes {
		if !d.tighten(c) {
			d.clearQueue(0)
			return false
		}
	}
	return d.propagate()
}

// tighten applies a change unless it is looser, and queues the rows that it
// affects. It reports whether the bounds still leave room.
func (d *Domain) tighten(c Change) bool {
	old := Change{c.Index, c.Upper, d.Lower[c.Index]}
	gain, excess, opposite := c.Value-old.Value, c.Value-d.Upper[c.Index], d.Upper[c.Index]
	if c.Upper {
		old.Value = d.Upper[c.Index]
		gain, excess, opposite = old.Value-c.Value, d.Lower[c.Index]-c.Value, d.Lower[c.Index]
	}
	if !(gain > 0) {
		return true
	}
	if excess > FeasibilityTolerance {
		return false
	} else if excess > 0 {
		c.Value = opposite
	}
	d.trail = append(d.trail, old)
	d.set(c)
	if row := int(c.Index) - d.Columns(); row >= 0 {
		d.enqueue(int32(row))
		return true
	}
	for _, row := range d.system.watching(c) {
		d.enqueue(row)
	}
	return true
}

// ObjectiveLimit returns the change that keeps the objective at most value.
func (d *Domain) ObjectiveLimit(value float64) Change {
	return Change{int32(len(d.Upper) - 1), true, value - d.system.model.Offset}
}
