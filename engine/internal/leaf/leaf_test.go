package leaf_test

import (
	"math"
	"testing"

	"github.com/sdstpar/sdstpar/engine/internal/leaf"
	"github.com/sdstpar/sdstpar/engine/internal/miptest"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/lpworker"
)

// Each flow must reach its demand through one gate with a big M. Few flows are
// solved exactly, and many by HiGHS.
func TestGatedFlows(t *testing.T) {
	highstest.Require(t)
	for _, flows := range []int{3, 400} {
		model, want := &lpworker.Model{Costs: []float64{7}, Lower: []float64{0}, Upper: []float64{1}, Offset: 2}, 9.0
		for k := 1; k <= flows; k++ {
			demand := 1e11 + float64(k)/10
			model.Costs, model.Lower, model.Upper = append(model.Costs, 1), append(model.Lower, 0), append(model.Upper, 1e15)
			model.Rows = append(model.Rows,
				lpworker.Row{Terms: []lpworker.Term{{Column: 0, Value: -1e14}, {Column: k, Value: 1}}, Lower: math.Inf(-1)},
				lpworker.Row{Terms: []lpworker.Term{{Column: k, Value: 2.3}}, Lower: demand, Upper: math.Inf(1)})
			want += demand / 2.3
		}
		integer, point := append([]bool{true}, make([]bool, flows)...), make([]float64, flows+1)
		if shut := leaf.Solve(t.Context(), model, integer, point); shut.Status != lpworker.Infeasible || shut.X != nil {
			t.Errorf("%d flows, shut: %v", flows, shut.Status)
		}
		point[0] = 1
		open := leaf.Solve(t.Context(), model, integer, point)
		if open.X == nil || open.Bound > want*(1+1e-13) || open.Bound < want*(1-1e-9) {
			t.Fatalf("%d flows, open: %v with bound %v; want %v", flows, open.Status, open.Bound, want)
		}
		for k, row := range model.Rows {
			if miss := max(miptest.Miss(row, open.X), row.Violation(open.X)); miss > 1e-6 {
				t.Errorf("%d flows: row %d is missed by %v", flows, k, miss)
			}
		}
	}
}
