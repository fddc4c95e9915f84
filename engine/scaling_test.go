package engine_test

import (
	"math"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
)

// Only x can pay for y, and its reduced cost is a mere 1/M. Having no upper
// bound, it must not be taken for zero.
func TestBigMBesideUnboundedColumns(t *testing.T) {
	for _, m := range []float64{2e7, 1e8, 1e10} {
		problem := &engine.Problem{Maximize: true}
		y := problem.AddBinary("y", 1)
		x, w := problem.AddContinuous("x", 0, math.Inf(1), 0), problem.AddContinuous("w", 0, math.Inf(1), 0)
		problem.AddRow("", engine.AtMost(0, engine.Times(m, y), engine.Times(-1, x), engine.Times(1, w)))
		problem.AddRow("", engine.AtMost(1e12, engine.Times(1, y), engine.Times(1, x), engine.Times(-1, w)))
		wantOptimal(t, problem, engine.Settings{}, 1)
	}
}
