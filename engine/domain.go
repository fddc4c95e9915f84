package engine

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/lpworker"
)

// domain is one worker's bounds, with a trail to undo changes. Its indices are
// the columns, then the rows, then the objective. It keeps the LP in step.
type domain struct {
	program      *program
	watches      *watches
	lp           *lpworker.LP
	lower, upper []float64
	trail        []change // each holds the value before
	queue        []int32  // rows to propagate
	queued       []bool
}

func newDomain(g *program, watches *watches, lp *lpworker.LP) *domain {
	d := &domain{
		program: g, watches: watches, lp: lp,
		lower: slices.Clone(g.Lower), upper: slices.Clone(g.Upper), queued: make([]bool, len(g.Rows)+1),
	}
	for _, row := range g.Rows {
		d.lower, d.upper = append(d.lower, row.Lower), append(d.upper, row.Upper)
	}
	d.lower, d.upper = append(d.lower, math.Inf(-1)), append(d.upper, math.Inf(1))
	return d
}

func (d *domain) columns() int { return len(d.program.Costs) }

func (d *domain) fixed(column int) bool { return d.lower[column] == d.upper[column] }

func (d *domain) mark() int { return len(d.trail) }

func (d *domain) undo(mark int) {
	for _, old := range slices.Backward(d.trail[mark:]) {
		d.set(old)
	}
	d.trail = d.trail[:mark]
}

// commit makes all changes so far permanent.
func (d *domain) commit() { d.trail = nil }

func (d *domain) set(c change) {
	index := int(c.index)
	if c.upper {
		d.upper[index] = c.value
	} else {
		d.lower[index] = c.value
	}
	if row := index - d.columns(); row < 0 {
		d.lp.SetColumnBounds(index, d.lower[index], d.upper[index])
	} else if row < len(d.program.Rows) {
		d.lp.SetRowBounds(row, d.lower[index], d.upper[index])
	}
}

// apply tightens bounds and propagates them. It reports whether any solution
// may remain; if not, the caller must undo.
func (d *domain) apply(changes ...change) bool {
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
func (d *domain) tighten(c change) bool {
	old := change{c.index, c.upper, d.lower[c.index]}
	gain, excess, opposite := c.value-old.value, c.value-d.upper[c.index], d.upper[c.index]
	if c.upper {
		old.value = d.upper[c.index]
		gain, excess, opposite = old.value-c.value, d.lower[c.index]-c.value, d.lower[c.index]
	}
	if !(gain > 0) {
		return true
	}
	if excess > feasibilityTolerance {
		return false
	} else if excess > 0 {
		c.value = opposite
	}
	d.trail = append(d.trail, old)
	d.set(c)
	if row := int(c.index) - d.columns(); row >= 0 {
		d.enqueue(int32(row))
		return true
	}
	for _, row := range d.watches.of(c) {
		d.enqueue(row)
	}
	return true
}

// objectiveLimit returns the change that keeps the objective at most value.
func (d *domain) objectiveLimit(value float64) change {
	return change{int32(len(d.upper) - 1), true, value - d.program.Offset}
}

// contains reports whether x is within the bounds of the columns and the rows.
func (d *domain) contains(x []float64) bool {
	for column, value := range x {
		if value < d.lower[column]-feasibilityTolerance || value > d.upper[column]+feasibilityTolerance {
			return false
		}
	}
	for index, row := range d.program.Rows {
		row.Lower, row.Upper = d.lower[len(x)+index], d.upper[len(x)+index]
		if violates(&row, x) {
			return false
		}
	}
	return true
}
