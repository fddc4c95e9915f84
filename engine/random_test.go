package engine_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/internal/miptest"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

var programs = flag.Uint64("programs", 150, "the number of random programs to solve")

// randomCase is a random program with what enumeration says of it.
type randomCase struct {
	problem *engine.Problem
	value   float64
	best    []float64
}

// newRandomCase states every other program as a maximisation.
func newRandomCase(t *testing.T, seed uint64) randomCase {
	p, sense := miptest.Random(seed), 1-2*float64(seed%2)
	c := randomCase{problem: problemOf(p, sense)}
	c.value, c.best = p.Optimum(t)
	c.value *= sense
	return c
}

func (c randomCase) status() engine.Status {
	switch {
	case c.best != nil:
		return engine.Optimal
	case math.IsInf(c.value, 1) == c.problem.Maximize:
		return engine.Unbounded
	}
	return engine.Infeasible
}

func (c randomCase) check(t *testing.T, name string, problem *engine.Problem, settings engine.Settings) {
	result, err := engine.Solve(t.Context(), problem, settings)
	if err != nil || result.Status != c.status() {
		t.Errorf("%s: got %v, %v; want %v", name, result.Status, err, c.status())
		return
	}
	if c.best == nil {
		return
	}
	if math.Abs(result.Value-c.value) > 1e-5*max(1, math.Abs(c.value)) {
		t.Errorf("%s: got %v, want %v", name, result.Value, c.value)
	}
	for index, row := range c.problem.Rows {
		if row.Violation(result.X) > 1e-6 {
			t.Errorf("%s: %v violates row %d", name, result.X, index)
		}
	}
}

// heldBack is a lazy constraint that knows a list of rows.
type heldBack []engine.Row

func (heldBack) Name() string { return "held back" }

func (h heldBack) Enforce(_ context.Context, x []float64) ([]engine.Row, error) {
	return slices.DeleteFunc(slices.Clone(h), func(row engine.Row) bool { return row.Violation(x) <= 0 }), nil
}

// lazily holds back all rows but those that the LP needs to stay bounded.
func lazily(given *engine.Problem) *engine.Problem {
	problem, held := *given, heldBack{}
	problem.Rows = nil
	for _, row := range given.Rows {
		if slices.ContainsFunc(row.Terms, func(t engine.Term) bool {
			return math.IsInf(given.Columns[t.Column].Upper-given.Columns[t.Column].Lower, 0)
		}) {
			problem.Rows = append(problem.Rows, row)
		} else {
			held = append(held, row)
		}
	}
	problem.NewPlugins = func() engine.Plugins { return engine.Plugins{Lazy: []engine.LazyConstraint{held}} }
	return &problem
}

func TestRandomProgramsAgainstEnumeration(t *testing.T) {
	seen := map[engine.Status]int{}
	for seed := range *programs {
		c, all := newRandomCase(t, seed), engine.CutFamilies()
		seen[c.status()]++
		for name, settings := range map[string]engine.Settings{
			"default":      {Threads: 3},
			"proof alone":  {Threads: 1, NoHeuristics: true},
			"debug":        {Threads: 1, NoHeuristics: true, Cuts: all, Debug: c.best},
			"no presolve":  {Threads: 2, NoPresolve: true, Cuts: all, Debug: c.best},
			"no cuts":      {Threads: 2, NoHeuristics: true, Cuts: []string{}, Debug: c.best},
			"tree alone":   {Threads: 4, NoPresolve: true, NoHeuristics: true, Cuts: []string{}},
			"single kind ": {Threads: 1, NoPresolve: true, NoHeuristics: true, Cuts: all[seed%5:][:1], Debug: c.best},
		} {
			c.check(t, fmt.Sprintf("seed %d, %s", seed, name), c.problem, settings)
		}
		if _, err := engine.Solve(t.Context(), lazily(c.problem), engine.Settings{}); c.best == nil && strings.Contains(fmt.Sprint(err), "relaxation is unbounded") {
			continue // only the plug-in's author can tell whether its rows bound the LP
		}
		c.check(t, fmt.Sprintf("seed %d, lazily", seed), lazily(c.problem), engine.Settings{Threads: 2})
		c.check(t, fmt.Sprintf("seed %d, lazily with debug", seed), lazily(c.problem),
			engine.Settings{Threads: 1, NoHeuristics: true, Cuts: all, Debug: c.best})
	}
	if len(seen) < 3 {
		t.Errorf("the programs ended only as %v", seen)
	}
}

func TestSolvesShareAProcessAndAProblem(t *testing.T) {
	var group sync.WaitGroup
	defer group.Wait()
	for seed := range uint64(8) {
		c := newRandomCase(t, seed)
		for range 3 {
			group.Go(func() { c.check(t, fmt.Sprint("seed ", seed), c.problem, engine.Settings{Threads: 2}) })
		}
	}
}

// With the gate at 1e-9 the LP's point is integral within any tolerance, and
// the flow free of charge.
func TestBigMLetsNothingThrough(t *testing.T) {
	highstest.Require(t)
	for _, bigM := range []float64{1e6, 1e9, 1e12} {
		for _, noPresolve := range []bool{false, true} {
			var p engine.Problem
			gate, flow := p.AddBinary("gate", 100), p.AddContinuous("flow", 0, math.Inf(1), 1)
			bought := p.AddContinuous("bought", 0, math.Inf(1), 1000)
			p.AddRow("", engine.AtMost(0, engine.Times(1, flow), engine.Times(-bigM, gate)))
			p.AddRow("", engine.AtLeast(1, engine.Sum(flow, bought)...))
			c := randomCase{problem: &p, value: 101, best: []float64{1, 1, 0}}
			c.check(t, fmt.Sprint(bigM, noPresolve), &p, engine.Settings{NoPresolve: noPresolve, Debug: c.best})
		}
	}
}
