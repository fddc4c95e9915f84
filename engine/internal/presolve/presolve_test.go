package presolve_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/sdstpar/sdstpar/engine/internal/miptest"
	"github.com/sdstpar/sdstpar/engine/internal/presolve"
	"github.com/sdstpar/sdstpar/lpworker"
)

func admits(model *lpworker.Model, x []float64) bool {
	for column, value := range x {
		if value < model.Lower[column]-1e-6 || value > model.Upper[column]+1e-6 {
			return false
		}
	}
	for _, row := range model.Rows {
		if row.Violation(x) > 1e-6 {
			return false
		}
	}
	return true
}

func TestKeepsTheSolutions(t *testing.T) {
	dropped := 0
	for seed := range uint64(200) {
		p := miptest.Random(seed)
		solutions, unbounded := p.Solutions(t, p.Costs)
		for _, settings := range []presolve.Settings{{}, {KeepRows: true}} {
			result := presolve.Run(t.Context(), p.Model, p.Integer, settings)
			dropped += len(p.Rows) - len(result.Model.Rows)
			for _, x := range solutions {
				if result.Infeasible || !admits(&result.Model, x) {
					t.Fatalf("seed %d, %+v: %v is lost", seed, settings, x)
				}
			}
			if settings.KeepRows && !reflect.DeepEqual(result.Model.Rows, p.Rows) {
				t.Errorf("seed %d: the rows changed", seed)
			}
			reduced := *p
			reduced.Model = result.Model
			others, _ := reduced.Solutions(t, p.Costs)
			for _, x := range others {
				if admits(&result.Model, x) && !admits(&p.Model, x) && !unbounded {
					t.Fatalf("seed %d, %+v: %v is new", seed, settings, x)
				}
			}
		}
		if !reflect.DeepEqual(p, miptest.Random(seed)) {
			t.Fatalf("seed %d: the given model changed", seed)
		}
	}
	if dropped < 100 {
		t.Errorf("only %d rows were dropped", dropped)
	}
}

func TestShrinksABigM(t *testing.T) {
	flowAndGate := func(capacity float64) []lpworker.Row {
		terms := []lpworker.Term{{Column: 0, Value: 1}, {Column: 1, Value: -capacity}}
		return []lpworker.Row{{Terms: terms, Lower: math.Inf(-1)}}
	}
	model := lpworker.Model{Costs: []float64{-1, 5}, Lower: []float64{0, 0}, Upper: []float64{7, 1}, Rows: flowAndGate(1e9)}
	result := presolve.Run(t.Context(), model, []bool{false, true}, presolve.Settings{Dual: true})
	if !reflect.DeepEqual(result.Model.Rows, flowAndGate(7)) {
		t.Errorf("got %v", result.Model.Rows)
	}
}

// Without any tolerance: rounding may only loosen a row or a bound.
func TestKeepsTheSolutionsExactlyUnderAwkwardNumbers(t *testing.T) {
	for seed := range uint64(400) {
		p := miptest.Awkward(seed)
		reduced := *p
		result := presolve.Run(t.Context(), p.Model, p.Integer, presolve.Settings{Dual: seed%2 == 0})
		reduced.Model = result.Model
		for column, integer := range p.Integer {
			if integer { // enumeration goes by the rows
				reduced.Rows = append(reduced.Rows, lpworker.Row{Terms: []lpworker.Term{{Column: column, Value: 1}}, Lower: reduced.Lower[column], Upper: reduced.Upper[column]})
			}
		}
		before := p.Exactly()
		if after := reduced.Exactly(); after > before || result.Infeasible && !math.IsInf(before, 1) {
			t.Errorf("seed %d: the optimum went from %v to %v, infeasible %v", seed, before, after, result.Infeasible)
		}
	}
}
