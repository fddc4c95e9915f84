package engine_test

import (
	"math"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

func TestBadInputIsNamed(t *testing.T) {
	highstest.Require(t)
	nan, calls := math.NaN(), 0
	changing := func() engine.Plugins {
		if calls++; calls > 1 {
			return engine.Plugins{Lazy: []engine.LazyConstraint{noNeighbours{}}}
		}
		return engine.Plugins{}
	}
	for want, spoil := range map[string]func(*engine.Problem, *engine.Settings){
		`column 1 ("y"): the cost is NaN`:                       func(p *engine.Problem, _ *engine.Settings) { p.Columns[1].Cost = nan },
		`column 0 ("x"): a bound is NaN`:                        func(p *engine.Problem, _ *engine.Settings) { p.Columns[0].Upper = nan },
		`column 0 ("x"): the lower bound 2 exceeds`:             func(p *engine.Problem, _ *engine.Settings) { p.Columns[0].Lower = 2 },
		`row 0 ("r"): the lower bound 5 exceeds`:                func(p *engine.Problem, _ *engine.Settings) { p.Rows[0].Lower = 5 },
		`row 0 ("r"): there is no column 7`:                     func(p *engine.Problem, _ *engine.Settings) { p.Rows[0].Terms[0].Column = 7 },
		`row 0 ("r"): the coefficient of column 1 ("y") is NaN`: func(p *engine.Problem, _ *engine.Settings) { p.Rows[0].Terms[1].Value = nan },
		`the same kinds of plug-in`:                             func(p *engine.Problem, _ *engine.Settings) { p.NewPlugins = changing },
		`no family of cuts "sec"`:                               func(_ *engine.Problem, s *engine.Settings) { s.Cuts = []string{"sec"} },
		`start solution 0: 1 values for 2 columns`:              func(_ *engine.Problem, s *engine.Settings) { s.Starts = [][]float64{{1}} },
		`debug solution: it violates row 0 ("r")`:               func(_ *engine.Problem, s *engine.Settings) { s.Debug = []float64{1, 1} },
	} {
		var problem engine.Problem
		var settings engine.Settings
		problem.AddRow("r", engine.AtMost(1, engine.Sum(problem.AddBinary("x", -1), problem.AddBinary("y", -2))...))
		spoil(&problem, &settings)
		if _, err := engine.Solve(t.Context(), &problem, settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// The rows alone would let presolve fix both columns at 1, and the start is the
// best point that they allow.
func TestLazyRowsSeeStartsAndRestrainPresolve(t *testing.T) {
	highstest.Require(t)
	problem := &engine.Problem{NewPlugins: func() engine.Plugins { return engine.Plugins{Lazy: []engine.LazyConstraint{noNeighbours{}}} }}
	problem.AddBinary("", -1)
	problem.AddBinary("", -2)
	wantOptimal(t, problem, engine.Settings{Starts: [][]float64{{1, 1}}}, -2)
}
