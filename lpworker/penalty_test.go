package lpworker

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

// A knapsack's LP has one row, so one long dual step solves each child.
func TestStepsSolveAKnapsacksChildren(t *testing.T) {
	highstest.Require(t)
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	weight := Row{Terms: []Term{{0, 2}, {1, 3}, {2, 8}, {3, 1}, {4, 9}}, Lower: math.Inf(-1), Upper: 9}
	lp, err := New(&Model{Costs: []float64{-10, -12, -24, -2, -9}, Lower: make([]float64, 5), Upper: []float64{1, 1, 1, 1, 1}, Rows: []Row{weight}})
	if err != nil {
		t.Fatal(err)
	}
	defer lp.Close()
	wantBound := func(want float64) {
		t.Helper()
		if result, err := lp.Solve(t.Context(), Request{}); err != nil || math.Abs(result.Bound-want) > 1e-9 {
			t.Fatalf("got %+v, %v; want the bound %v", result, err, want)
		}
	}
	cut := &Row{Terms: []Term{{2, 1}}, Lower: math.Inf(-1)}
	lp.AddCuts(cut)
	wantBound(-27)
	lp.DropCuts(cut)
	wantBound(-34)

	steps := lp.Steps(2, slices.Index(lp.Basics(), 2))
	for side, want := range [2]float64{-27, -29} {
		bound := lp.BoundAfter(steps[side], 2, float64(side), float64(side))
		if math.Abs(steps[side].Gain-(want+34)) > 1e-9 || bound > want || bound < want-1e-9 {
			t.Errorf("side %d: got %+v and the bound %v, want %v", side, steps[side], bound, want)
		}
	}
	if dual := lp.RowDual(0); math.Abs(dual+3) > 1e-9 {
		t.Errorf("looking ahead changed the dual to %v", dual)
	}
}
