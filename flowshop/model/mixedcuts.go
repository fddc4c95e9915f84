package model

import (
	"context"

	"github.com/sdstpar/sdstpar/engine"
)

// minLateness is by how much, in the time columns' unit, a start must violate a
// mixed-integer cut for it to be reported.
const minLateness = 1e-4

// mixedCuts has the paper's upper-bound mixed-integer cuts, (12) for model A and
// (14) with its mirror image for model B. If job j precedes job k, then k cannot
// start before j's earliest end and the lag between them:
//
//	y_ik ≥ B_ik + (B_ij + p_ij + lag_ijk − B_ik) x_jk.
//
// Separation is exact, by enumeration.
type mixedCuts struct {
	*times
	precedence
}

// Name implements [engine.Separator].
func (mixedCuts) Name() string { return "ubmic" }

// Separate implements [engine.Separator]. It returns the most violated cut for
// each start time.
func (c mixedCuts) Separate(ctx context.Context, x []float64) (rows []engine.Row, err error) {
	for machine, earliest := range c.B {
		for to, b := range earliest {
			best, bestDelay := -1, int64(0)
			most := max(0, x[c.start(machine, to)]-c.value(b)) + minLateness
			for from := range earliest {
				if from == to {
					continue
				}
				delay := earliest[from] + c.processing(machine, from) + c.lag(machine, from, to) - b
				if wanted := c.value(delay) * c.literal(from, to).at(x); delay > 0 && wanted > most {
					best, bestDelay, most = from, delay, wanted
				}
			}
			if best >= 0 {
				rows = append(rows, c.from(c.start(machine, to), b).plus(-bestDelay, c.literal(best, to)).row())
			}
		}
	}
	return rows, ctx.Err()
}
