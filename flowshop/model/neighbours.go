package model

import (
	"context"

	"github.com/sdstpar/sdstpar/engine"
)

// changeover is one job after another on a machine.
type changeover struct{ machine, from, to int }

// excess is by how much a setup is longer than the shortest path.
func (d *data) excess(c changeover) int64 {
	return d.setup(c.machine, c.from, c.to) - d.path(c.machine, c.from, c.to)
}

// shortcuts yields the changeovers that break the paper's condition (4).
func (b modelB) shortcuts(yield func(changeover) bool) {
	for machine := range b.A {
		for from := range b.jobs {
			for to := range b.jobs {
				if c := (changeover{machine, from, to}); b.excess(c) > 0 && !yield(c) {
					return
				}
			}
		}
	}
}

// neighbourRow charges the true setup if the two jobs are neighbours. With e the
// excess and D the other jobs ahead of to, less those ahead of from, it is
//
//	y_to − y_from + e D + (A + (n − 2) e) (1 − x_from,to) ≥ p_from + s.
//
// If from runs first, D counts the jobs between them, and one is enough to ease
// the row to the shortest path. Otherwise D is at least 2 − n, which leaves A.
func (b modelB) neighbourRow(c changeover) engine.Row {
	excess, lag := b.excess(c), b.processing(c.machine, c.from)+b.setup(c.machine, c.from, c.to)
	return b.apart(b.start(c.machine, c.from), b.start(c.machine, c.to), lag).
		plus(excess, b.ahead(c.to, c.from)...).
		plus(-excess, b.ahead(c.from, c.to)...).
		plus(b.A[c.machine]+int64(b.jobs-2)*excess, before(c.to, c.from)).row()
}

// neighbours has the neighbour rows of model B as a lazy constraint.
type neighbours struct{ modelB }

// Name implements [engine.LazyConstraint].
func (neighbours) Name() string { return "neighbour" }

// Enforce implements [engine.LazyConstraint]. A cyclic order is left to the 3-SECs.
func (n neighbours) Enforce(_ context.Context, x []float64) (rows []engine.Row, err error) {
	sequence, _ := n.sequence(x)
	for place := 1; place < len(sequence); place++ {
		for machine := range n.A {
			if c := (changeover{machine, sequence[place-1], sequence[place]}); n.excess(c) > 0 {
				if row := n.neighbourRow(c); row.Violation(x) > 0 {
					rows = append(rows, row)
				}
			}
		}
	}
	return rows, nil
}
