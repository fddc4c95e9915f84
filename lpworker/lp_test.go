package lpworker

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

func TestMain(m *testing.M) { highstest.Main(m) }

func randomRow(rng *rand.Rand, columns int) Row {
	row := Row{Lower: math.Inf(-1), Upper: float64(2 + rng.IntN(12))}
	if rng.IntN(3) == 0 {
		row.Lower = row.Upper - float64(rng.IntN(12))
	}
	for column := range columns {
		if value := rng.IntN(8) - 2; value != 0 && rng.IntN(3) > 0 {
			row.Terms = append(row.Terms, Term{column, float64(value)})
		}
	}
	return row
}

func randomModel(rng *rand.Rand) *Model {
	model, columns := &Model{Offset: 3}, 2+rng.IntN(20)
	scale := []float64{1, 1, 1e-6, 1e6}[rng.IntN(4)]
	for range columns {
		model.Costs = append(model.Costs, scale*float64(rng.IntN(21)-10))
		model.Lower, model.Upper = append(model.Lower, float64(-rng.IntN(4)/3)), append(model.Upper, float64(rng.IntN(4)))
	}
	for range 1 + rng.IntN(5) {
		model.Rows = append(model.Rows, randomRow(rng, columns))
	}
	return model
}

func open(t *testing.T, model *Model) *LP {
	t.Helper()
	highstest.Require(t)
	lp, err := New(model)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(lp.Close)
	return lp
}

func solve(t *testing.T, lp *LP, request Request) Result {
	t.Helper()
	result, err := lp.Solve(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// solveCold solves what the LP holds now as a new model, with all its columns.
func solveCold(t *testing.T, lp *LP) Result {
	t.Helper()
	model := Model{Costs: lp.model.Costs, Offset: lp.model.Offset, Lower: lp.columns.lower, Upper: lp.columns.upper}
	for index := range lp.duals {
		model.Rows = append(model.Rows, Row{Terms: lp.Row(index).Terms, Lower: lp.rows.lower[index], Upper: lp.rows.upper[index]})
	}
	cold := open(t, &model)
	defer cold.Close()
	return solve(t, cold, Request{})
}

func TestHotStartsAgreeWithColdSolves(t *testing.T) {
	statuses := map[Status]int{}
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 0))
		model := randomModel(rng)
		if seed%2 == 0 {
			model.Core = []int{0}
		}
		lp := open(t, model)
		for step := range 25 {
			switch column, row := rng.IntN(len(model.Costs)), rng.IntN(len(model.Rows)); rng.IntN(5) {
			case 0, 1:
				lower := float64(rng.IntN(4) / 3)
				lp.SetColumnBounds(column, lower, lower+float64(rng.IntN(3)))
			case 2:
				lp.SetRowBounds(row, model.Rows[row].Lower, model.Rows[row].Upper+float64(rng.IntN(3)))
			case 3:
				lp.AddCuts(new(randomRow(rng, len(model.Costs))), new(randomRow(rng, len(model.Costs))))
			case 4:
				solve(t, lp, Request{})
				lp.solves, lp.working.solves = lp.solves+idleSolves+1, idleSolves
				lp.Trim(0)
			}
			want, request := solveCold(t, lp), Request{}
			size := 1e-7 * (1 + slices.Max(model.Costs) - slices.Min(model.Costs))
			if want.Status == Optimal && step%3 == 0 {
				request.Cutoff, want.Status = new(want.Bound-10*size), Cutoff
			}
			got := solve(t, lp, request)
			statuses[got.Status]++
			agree := got.Status == want.Status && got.Bound <= want.Objective+size
			if got.Status == Optimal {
				agree = agree && got.Bound >= want.Objective-size && math.Abs(got.Objective-want.Objective) <= size
			}
			if !agree {
				t.Fatalf("seed %d, step %d: hot %+v, cold %+v", seed, step, got, want)
			}
		}
	}
	if statuses[Optimal] == 0 || statuses[Cutoff] == 0 || statuses[Infeasible] == 0 {
		t.Errorf("the cases miss a status: %v", statuses)
	}
}

func TestAnyDualsGiveAValidBoundAndValidPrices(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 1))
		model := randomModel(rng)
		lp := open(t, model)
		optimum := solve(t, lp, Request{})
		if optimum.Status != Optimal {
			continue
		}
		for row := range lp.duals {
			lp.duals[row] += []float64{0, 1e-5, -0.3, 2, math.NaN(), math.Inf(1)}[rng.IntN(6)]
		}
		bound := lp.dualBound(true)
		for column, value := range optimum.X {
			reduced := lp.ReducedCost(column)
			bound += max(reduced*(value-model.Lower[column]), reduced*(value-model.Upper[column]))
		}
		if !(bound <= optimum.Objective+1e-9*(1+math.Abs(optimum.Objective))) {
			t.Fatalf("seed %d: spoilt duals prove %v, above the optimum %v", seed, bound, optimum.Objective)
		}
	}
}

func TestBoundAllowsForItsOwnRounding(t *testing.T) {
	// The optimum is exactly 1, but 1e16 + 3 rounds up to 1e16 + 4.
	lp := open(t, &Model{Costs: []float64{1e16, 3, -1e16, -2}, Lower: []float64{1, 1, 1, 1}, Upper: []float64{1, 1, 1, 1}})
	if bound := solve(t, lp, Request{}).Bound; bound > 1 || bound < -100 {
		t.Errorf("bound %v, want a little below 1", bound)
	}
}

func TestUnboundedAndCancelled(t *testing.T) {
	lp := open(t, &Model{
		Costs: []float64{-1, 0}, Lower: []float64{0, 0}, Upper: []float64{math.Inf(1), math.Inf(1)},
		Rows: []Row{{Terms: []Term{{0, 1}, {1, -1}}, Lower: math.Inf(-1), Upper: 1}},
	})
	if result := solve(t, lp, Request{}); result.Status != Unbounded || !math.IsInf(result.Bound, -1) {
		t.Errorf("got %+v, want unbounded", result)
	}
	lp.SetColumnBounds(1, 0, 4)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := lp.Solve(ctx, Request{}); err != nil || result.Status != Stopped || result.Bound > -5 {
		t.Errorf("got %+v, %v; want stopped, with a bound of at most -5", result, err)
	}
	if result := solve(t, lp, Request{}); result.Status != Optimal || result.X[0] != 5 {
		t.Errorf("got %+v, want x = 5", result)
	}
}
