package domain

import (
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/lpworker"
)

const (
	// maxDerived keeps out bounds so large that they would only spoil the LP's accuracy.
	maxDerived = 1e10
	// minShrink is the share of its range that a continuous column must lose for
	// a new bound to count. It stops cycles of rows that gain a little each time.
	minShrink = 0.1
	// activityError is the relative error allowed for in a row's activity. It is many
	// times what a sum of [maxPropagatedTerms] can have.
	activityError = 1e-12
)

func (d *Domain) enqueue(row int32) {
	if !d.queued[row] && d.system.terms[row] != nil {
		d.queued[row] = true
		d.queue = append(d.queue, row)
	}
}

// EnqueueAll has the next [Domain.Apply] propagate every row.
func (d *Domain) EnqueueAll() {
	for row := range d.queued {
		d.enqueue(int32(row))
	}
}

func (d *Domain) clearQueue(from int) {
	for _, row := range d.queue[from:] {
		d.queued[row] = false
	}
	d.queue = d.queue[:0]
}

// propagate tightens the columns' bounds by the queued rows, and reports
// whether any solution may remain.
func (d *Domain) propagate() bool {
	limit := 100 + 10*len(d.queued)
	for next := 0; next < len(d.queue); next++ {
		row := d.queue[next]
		d.queued[row] = false
		index, terms := d.Columns()+int(row), d.system.terms[row]
		d.work += len(terms)
		feasible := d.propagateSide(terms, 1, d.Upper[index]) && d.propagateSide(terms, -1, -d.Lower[index])
		if !feasible || next > limit {
			d.clearQueue(next)
			return feasible
		}
	}
	d.queue = d.queue[:0]
	return true
}

// propagateSide propagates sign × (sum of the terms) ≤ limit. Without an LP the
// bounds are meant for a model, so it takes the time to keep whole numbers whole.
func (d *Domain) propagateSide(terms []lpworker.Term, sign, limit float64) bool {
	if math.IsInf(limit, 1) {
		return true
	}
	least, size, widest, unbounded := 0.0, math.Abs(limit), 0.0, -1
	for k, term := range terms {
		a := sign * term.Value
		low, high := a*d.Lower[term.Column], a*d.Upper[term.Column]
		if a < 0 {
			low, high = high, low
		}
		if low < -math.MaxFloat64 {
			if unbounded >= 0 {
				return true
			}
			unbounded = k
			continue
		}
		least, size = least+low, size+math.Abs(low)
		if high-low > widest {
			widest = high - low
		}
	}
	slack := limit - least + activityError*size
	if unbounded >= 0 {
		if d.lp == nil {
			rest := safe.Most(terms[:unbounded], -sign, d.Lower, d.Upper).PlusSum(safe.Most(terms[unbounded+1:], -sign, d.Lower, d.Upper), 1)
			slack = rest.Plus(limit, 1).Up()
		}
		return d.limit(terms[unbounded].Column, sign*terms[unbounded].Value, 0, slack)
	}
	if slack < -FeasibilityTolerance {
		return false
	}
	if slack = max(slack, 0); slack >= widest {
		return true
	}
	if d.lp == nil {
		slack = max(0, safe.Most(terms, -sign, d.Lower, d.Upper).Plus(limit, 1).Up())
	}
	for _, term := range terms {
		a, lower, upper := sign*term.Value, d.Lower[term.Column], d.Upper[term.Column]
		if math.Abs(a)*(upper-lower) <= slack {
			continue
		}
		from := lower
		if a < 0 {
			from = upper
		}
		if !d.limit(term.Column, a, from, slack) {
			return false
		}
	}
	return true
}

// limit enforces a × (column − from) ≤ slack.
func (d *Domain) limit(column int, a, from, slack float64) bool {
	bound := safe.Of(slack).Over(a).Plus(from, 1)
	c := Change{int32(column), a > 0, bound.Down()}
	if c.Upper {
		c.Value = bound.Up()
	}
	if !(math.Abs(c.Value) < maxDerived) {
		return true
	}
	lower, upper := d.Lower[column], d.Upper[column]
	switch {
	case d.system.integer[column] && c.Upper:
		c.Value = math.Floor(c.Value + IntegerTolerance)
	case d.system.integer[column]:
		c.Value = math.Ceil(c.Value - IntegerTolerance)
	default:
		gain := c.Value - lower
		if c.Upper {
			gain = upper - c.Value
		}
		worthwhile := minShrink * min(upper-lower, max(1, math.Abs(c.Value)))
		if gain < max(worthwhile, 100*FeasibilityTolerance) {
			return true
		}
	}
	return d.tighten(c)
}
