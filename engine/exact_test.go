package engine_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/internal/miptest"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

var (
	awkward      = flag.Uint64("awkward", 1000, "the number of awkward programs to solve")
	firstAwkward = flag.Uint64("first-awkward", 0, "the seed of the first")
)

// problemOf states a program as a minimisation or, with sense -1, as a maximisation.
func problemOf(p *miptest.Program, sense float64) *engine.Problem {
	problem := &engine.Problem{Rows: p.Rows, Maximize: sense < 0, Offset: sense * p.Offset}
	for k, cost := range p.Costs {
		problem.AddColumn(engine.Column{Lower: p.Lower[k], Upper: p.Upper[k], Cost: sense * cost, Integer: p.Integer[k]})
	}
	return problem
}

// pad adds rows and columns that change no answer, but make the leaves too large
// to be solved exactly at once.
func pad(problem *engine.Problem) {
	problem.Rows = slices.Clip(problem.Rows)
	for range 22 {
		problem.AddRow("", engine.Equal(1, engine.Sum(problem.AddContinuous("", 0, 1, 0), problem.AddContinuous("", 0, math.Inf(1), 0))...))
	}
}

// randomSettings turns presolve, the heuristics and each family of cuts on or off.
func randomSettings(seed uint64) engine.Settings {
	random := rand.New(rand.NewPCG(seed, 4))
	settings := engine.Settings{Threads: 1 + random.IntN(5)/4, NoPresolve: random.IntN(2) == 0, NoHeuristics: random.IntN(3) > 0, Cuts: []string{}}
	settings.Limits.Nodes = 100_000
	for _, family := range engine.CutFamilies() {
		if random.IntN(3) > 0 {
			settings.Cuts = append(settings.Cuts, family)
		}
	}
	return settings
}

// brokenPromise names what a solution lacks of what the docs promise, in exact
// arithmetic. It also reports whether the solution needs the tolerance.
func brokenPromise(problem *engine.Problem, x []float64) (fault string, leans bool) {
	for k, column := range problem.Columns {
		if x[k] < column.Lower || x[k] > column.Upper || column.Integer && x[k] != math.Trunc(x[k]) {
			return fmt.Sprintf("column %d is %v", k, x[k]), true
		}
	}
	for k, row := range problem.Rows {
		largest := 0.0
		for _, term := range row.Terms {
			largest = max(largest, math.Abs(term.Value))
		}
		miss := miptest.Miss(row, x)
		if leans = leans || miss > 0; miss > 1e-6*min(1, largest) {
			return fmt.Sprintf("row %d is missed by %v", k, miss), true
		}
	}
	return "", leans
}

// The verdicts on an answer that is not wrong.
const (
	agrees        = "agree with exact arithmetic"
	usesTolerance = "beat it by missing a row within the tolerance"
	honestError   = "end in an error that says so"
)

// verdict compares a result, turned into a minimisation, with the exact optimum.
func verdict(p *miptest.Program, optimum float64, result engine.Result, err error) string {
	slack := 0.0
	if !math.IsInf(optimum, 0) {
		smallest := slices.MinFunc(append(slices.DeleteFunc(slices.Clone(p.Costs), func(c float64) bool { return c == 0 }), 1),
			func(a, b float64) int { return int(math.Copysign(1, math.Abs(a)-math.Abs(b))) })
		slack = 1.001e-7*max(math.Abs(optimum), math.Abs(smallest)) + 1e-13*math.Abs(p.Offset)
	}
	if result.Bound > optimum+slack {
		return "the bound is invalid"
	}
	leans := false
	if result.X != nil {
		var fault string
		if fault, leans = brokenPromise(problemOf(p, 1), result.X); fault != "" {
			return fault
		}
		if value := p.Value(result.X); math.Abs(value-result.Value) > 1e-10*math.Abs(value)+slack {
			return fmt.Sprint("the solution is worth ", value)
		}
	}
	switch {
	case err != nil && result.Status == engine.Failed && strings.Contains(err.Error(), "numerical trouble"):
		return honestError
	case err != nil:
	case result.Status == engine.Infeasible && math.IsInf(optimum, 1),
		result.Status == engine.Unbounded && math.IsInf(optimum, -1),
		result.Status == engine.Optimal && math.Abs(result.Value-optimum) <= slack:
		return agrees
	case result.Status == engine.Optimal && result.Value < optimum && leans,
		result.Status == engine.Unbounded && math.IsInf(optimum, 1) && leans:
		return usesTolerance
	}
	return "the answer is wrong"
}

func TestAwkwardProgramsAgainstExactEnumeration(t *testing.T) {
	highstest.Require(t)
	counts, statuses := map[string]uint64{}, map[engine.Status]int{}
	for seed := *firstAwkward; seed < *firstAwkward+*awkward; seed++ {
		p, sense := miptest.Awkward(seed), 1-2*float64(seed%2)
		optimum := p.Exactly()
		problem := problemOf(p, sense)
		if seed%7 == 0 {
			pad(problem)
		}
		result, err := engine.Solve(t.Context(), problem, randomSettings(seed))
		result.Value, result.Bound = sense*result.Value, sense*result.Bound
		v := verdict(p, optimum, result, err)
		counts[v]++
		statuses[result.Status]++
		report := t.Errorf
		if v == usesTolerance || v == honestError {
			report = t.Logf
		}
		if v != agrees {
			report("seed %d: %s: %v at %v with bound %v, error %v; want %v", seed, v, result.Status, result.Value, result.Bound, err, optimum)
		}
		if *awkward == 1 {
			t.Logf("%+v\n%+v\n%v", *p, randomSettings(seed), result.X)
		}
	}
	t.Log(counts, statuses)
	if *awkward >= 1000 && (len(statuses) < 3 || counts[agrees] < *awkward*98/100) {
		t.Errorf("too few answers, or too few kinds: %v, %v", counts, statuses)
	}
}
