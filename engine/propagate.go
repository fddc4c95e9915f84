package engine

import "math"

const (
	// maxPropagatedTerms keeps out rows so long that they cost much and tell little.
	maxPropagatedTerms = 600
	// minShrink is the share of its range that a continuous column must lose for
	// a new bound to count. It stops cycles of rows that gain a little each time.
	minShrink = 0.1
	// activityError is the relative error allowed for in a row's activity.
	activityError = 1e-12
)

// watches lists, for each bound of each column, the rows that may tighten other
// bounds when it changes. The objective is the row after the last.
type watches struct {
	terms  [][]Term // by row; nil if it is not propagated
	starts []int32  // by 2 × column, plus 1 for the upper bound
	rows   []int32
}

func newWatches(g *program) *watches {
	var objective []Term
	for column, cost := range g.Costs {
		if cost != 0 {
			objective = append(objective, Times(cost, column))
		}
	}
	rows := append(g.Rows[:len(g.Rows):len(g.Rows)], AtMost(0, objective...))
	w := &watches{terms: make([][]Term, len(rows)), starts: make([]int32, 2*len(g.Costs)+2)}
	each := func(visit func(slot int, row int32)) {
		for index, row := range rows {
			if len(row.Terms) > maxPropagatedTerms {
				continue
			}
			w.terms[index] = row.Terms
			for _, term := range row.Terms {
				raisesLeast, lowersMost := 2*term.Column, 2*term.Column+1
				if term.Value < 0 {
					raisesLeast, lowersMost = lowersMost, raisesLeast
				}
				if finite(row.Upper) {
					visit(raisesLeast, int32(index))
				}
				if finite(row.Lower) {
					visit(lowersMost, int32(index))
				}
			}
		}
	}
	each(func(slot int, _ int32) { w.starts[slot+2]++ })
	for slot := 1; slot < len(w.starts); slot++ {
		w.starts[slot] += w.starts[slot-1]
	}
	w.rows = make([]int32, w.starts[len(w.starts)-1])
	each(func(slot int, row int32) {
		w.rows[w.starts[slot+1]] = row
		w.starts[slot+1]++
	})
	return w
}

func (w *watches) of(c change) []int32 {
	slot := 2 * c.index
	if c.upper {
		slot++
	}
	return w.rows[w.starts[slot]:w.starts[slot+1]]
}

func (d *domain) enqueue(row int32) {
	if !d.queued[row] && d.watches.terms[row] != nil {
		d.queued[row] = true
		d.queue = append(d.queue, row)
	}
}

func (d *domain) enqueueAll() {
	for row := range d.queued {
		d.enqueue(int32(row))
	}
}

func (d *domain) clearQueue(from int) {
	for _, row := range d.queue[from:] {
		d.queued[row] = false
	}
	d.queue = d.queue[:0]
}

// propagate tightens the columns' bounds by the queued rows, and reports
// whether any solution may remain.
func (d *domain) propagate() bool {
	limit := 100 + 10*len(d.queued)
	for next := 0; next < len(d.queue); next++ {
		row := d.queue[next]
		d.queued[row] = false
		index, terms := d.columns()+int(row), d.watches.terms[row]
		feasible := d.propagateSide(terms, 1, d.upper[index]) && d.propagateSide(terms, -1, -d.lower[index])
		if !feasible || next > limit {
			d.clearQueue(next)
			return feasible
		}
	}
	d.queue = d.queue[:0]
	return true
}

// propagateSide propagates sign × (sum of the terms) ≤ limit.
func (d *domain) propagateSide(terms []Term, sign, limit float64) bool {
	if math.IsInf(limit, 1) {
		return true
	}
	least, size, widest, unbounded := 0.0, math.Abs(limit), 0.0, -1
	for k, term := range terms {
		a := sign * term.Value
		low, high := a*d.lower[term.Column], a*d.upper[term.Column]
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
		return d.limit(terms[unbounded].Column, sign*terms[unbounded].Value, 0, slack)
	}
	if slack < -feasibilityTolerance {
		return false
	}
	if slack = max(slack, 0); slack >= widest {
		return true
	}
	for _, term := range terms {
		a, lower, upper := sign*term.Value, d.lower[term.Column], d.upper[term.Column]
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
func (d *domain) limit(column int, a, from, slack float64) bool {
	c := change{int32(column), a > 0, from + slack/a}
	if !(math.Abs(c.value) < 1e15) {
		return true
	}
	lower, upper := d.lower[column], d.upper[column]
	switch {
	case d.program.integer[column] && c.upper:
		c.value = math.Floor(c.value + integerTolerance)
	case d.program.integer[column]:
		c.value = math.Ceil(c.value - integerTolerance)
	default:
		gain := c.value - lower
		if c.upper {
			gain = upper - c.value
		}
		worthwhile := minShrink * min(upper-lower, max(1, math.Abs(c.value)))
		if gain < max(worthwhile, 100*feasibilityTolerance) {
			return true
		}
	}
	return d.tighten(c)
}
