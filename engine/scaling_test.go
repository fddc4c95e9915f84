package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/mipfile"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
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

// solveEveryWay solves with and without presolve, heuristics and rounds.
func solveEveryWay(t *testing.T, problem *engine.Problem, check func(engine.Result, error) bool) {
	t.Helper()
	highstest.Require(t)
	for way := range 8 {
		settings := engine.Settings{Threads: 1, NoPresolve: way&1 > 0, NoHeuristics: way&2 > 0, Deterministic: way&4 > 0}
		settings.Limits.Nodes = 20_000
		result, err := engine.Solve(t.Context(), problem, settings)
		if result.X != nil {
			if fault, _ := brokenPromise(problem, result.X); fault != "" {
				t.Errorf("way %d: %s", way, fault)
			}
		}
		if !check(result, err) {
			t.Errorf("way %d: %v at %v with bound %v, error %v", way, result.Status, result.Value, result.Bound, err)
		}
	}
}

func optimalAt(value float64) func(engine.Result, error) bool {
	return func(r engine.Result, err error) bool {
		return err == nil && r.Status == engine.Optimal && math.Abs(r.Value-value) <= 1e-9*math.Abs(value) && r.Bound == r.Value
	}
}

func endsAs(status engine.Status) func(engine.Result, error) bool {
	return func(r engine.Result, err error) bool { return err == nil && r.Status == status }
}

func parse(t *testing.T, text string) *engine.Problem {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.lp")
	if err := os.WriteFile(path, []byte(text+"\nEnd\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	problem, err := mipfile.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// Weights in bytes or cents make a coefficient tiny beside the divisor of a cut.
func TestKnapsacksWithHugeWeights(t *testing.T) {
	highstest.Require(t)
	for seed := range uint64(300) {
		random, problem := rand.New(rand.NewPCG(seed, 5)), &engine.Problem{Maximize: true}
		unit, capacity := int64(math.Pow10(9+int(seed%4))), int64(0)
		row := engine.AtMost(0)
		for range 3 + seed%3 {
			weight, copies := 1+random.Int64N(unit), 1+random.Int64N(5)
			row.Terms = append(row.Terms, engine.Times(float64(weight), problem.AddInteger("", 0, float64(copies), float64(1+random.IntN(99)))))
			capacity += weight * copies / 2
		}
		row.Upper = float64(capacity)
		problem.AddRow("", row)
		var best func(item int, room float64) float64
		best = func(item int, room float64) (most float64) {
			for n := 0.0; item < len(row.Terms) && n <= problem.Columns[item].Upper && n*row.Terms[item].Value <= room; n++ {
				most = max(most, n*problem.Columns[item].Cost+best(item+1, room-n*row.Terms[item].Value))
			}
			return most
		}
		wantOptimal(t, problem, engine.Settings{Threads: 1, NoHeuristics: true, NoPresolve: seed%2 == 0}, best(0, row.Upper))
	}
}

func TestScalingDownChangesNoAnswer(t *testing.T) {
	for seed := range uint64(4) {
		given := knapsacks(seed, 9, 2, engine.Plugins{})
		_, optimum := bestPacking(given, nil)
		for _, scales := range [][2]float64{{1e-10, 1}, {1, 1e-9}, {1e-12, 1e-12}} {
			problem := &engine.Problem{Maximize: true}
			for _, column := range given.Columns {
				problem.AddBinary("", scales[0]*column.Cost)
			}
			for _, row := range given.Rows {
				scaled := engine.AtMost(scales[1] * row.Upper)
				for _, term := range row.Terms {
					scaled.Terms = append(scaled.Terms, engine.Times(scales[1]*term.Value, term.Column))
				}
				problem.AddRow("", scaled)
			}
			solveEveryWay(t, problem, optimalAt(scales[0]*optimum))
		}
	}
}

func TestLargeNumbersKeepThePromiseOnTolerances(t *testing.T) {
	for text, value := range map[string]float64{
		"Min\n p + q + r\nst\n p + q + r = 90000000001.2\n p = 20000000000.3\n q = 30000000000.4\n r = 40000000000.5": 90000000001.2,
		"Min\n n\nst\n 987654321017 n = 9.87654321017e18\nGeneral\n n":                                                1e7,
		"Max\n v\nst\n 31.7 v <= 900000000000.9":                                                                      900000000000.9 / 31.7,
		"Min\n v\nst\n 7e10 v + 3e10 w >= 1e12\nBounds\n w <= 1":                                                      97.0 / 7,
		"Min\n v + 1e-8 w\nst\n 3e11 v + 7 w = 1e12":                                                                  10.0 / 3,
		"Max\n 1e12 + 3e-3 n\nst\n 2 n <= 7\nGeneral\n n":                                                             1e12 + 9e-3,
		"Min\n 1e12 a - 1e12 b + 1e-6 c\nst\n a - b >= 0\n a + c >= 2\nBinary\n a b c":                                1e-6,
	} {
		solveEveryWay(t, parse(t, text), optimalAt(value))
	}
}

// A term of 1e-14 beside 1 is no rounding error, whether or not the columns have
// bounds, and whether or not the LP is small enough to be solved exactly at once.
func TestTinyTermsAreNotLostInRounding(t *testing.T) {
	var padding strings.Builder
	for k := range 40 {
		fmt.Fprintf(&padding, "\n left%d + right%d = 1", k, k)
	}
	for _, rows := range []string{"\n 2e-7 p - r >= 0", "\n 2e-7 p - r >= 0" + padding.String()} {
		solveEveryWay(t, parse(t, "Min\n 1e6 p - 1e6 q\nst\n p - q + 1e-7 r >= 0"+rows+"\nBounds\n p <= 1e9\n q <= 3e9\n r <= 1000"), optimalAt(-20))
		solveEveryWay(t, parse(t, "Min\n p - q\nst\n p - q + 1e-7 r >= 0"+rows), endsAs(engine.Unbounded))
		solveEveryWay(t, parse(t, "Min\n p\nst\n p - q >= 1\n q - p + 1e-7 r >= 0"+rows), optimalAt(5e13))
	}
}

func TestBalancesOfBillionsOverManyPeriods(t *testing.T) {
	highstest.Require(t)
	problem, want := &engine.Problem{Maximize: true}, 0.0
	for period := range 40 {
		income := 700000000.01 + 13579.11*float64(period)
		terms := engine.Sum(problem.AddContinuous("", 0, math.Inf(1), float64(period/39)), problem.AddContinuous("", 0, math.Inf(1), 0))
		if period > 0 {
			terms = append(terms, engine.Times(-1.004, 2*period-2))
		}
		problem.AddRow("", engine.Equal(math.Round(100*income)/100, terms...))
		want = 1.004*want + income
	}
	result, err := engine.Solve(t.Context(), problem, engine.Settings{})
	if !optimalAt(want)(result, err) {
		t.Fatalf("%v at %v, error %v; want %v", result.Status, result.Value, err, want)
	}
	if fault, _ := brokenPromise(problem, result.X); fault != "" {
		t.Error(fault)
	}
}

// No number of 16 digits is within 1e-6 / 3e11 of 10/3.
func TestRowThatNoNumberMeetsIsAFailure(t *testing.T) {
	solveEveryWay(t, parse(t, "Min\n v\nst\n exact: 3e11 v = 1e12"), func(r engine.Result, err error) bool {
		return r.Status == engine.Failed && strings.Contains(fmt.Sprint(err), `row 0 ("exact")`) && r.Bound > 3.33 && r.Bound <= 10.0/3
	})
}

func TestIntegersWithoutBoundsDoNotStall(t *testing.T) {
	const free = "\nBounds\n a free\n c free\n d free\nGeneral\n a b c d"
	solveEveryWay(t, parse(t, "Min\n 0 a\nst\n 5 d - 7 c = 14\n 12 a + 12 b - 5 c - 4 d = 31\n d <= -1"+free), optimalAt(0))
	solveEveryWay(t, parse(t, "Min\n 0 a\nst\n 6 a + 6 b + 9 c + 35 d = 1\n c + d >= 40"+free), optimalAt(0))
	solveEveryWay(t, parse(t, "Min\n a\nst\n a - 3 b = 0\n a - 3 c = 2\nGeneral\n a b c"), endsAs(engine.Infeasible))
	solveEveryWay(t, parse(t, "Min\n a + b + c\nst\n 6 b - a - 2 c = -5\n a - 2 b - 4 c = 6\nGeneral\n a b c"), endsAs(engine.Infeasible))
	solveEveryWay(t, parse(t, "Min\n a\nst\n 4 a - 10 b + 5 c + 0 d = -13\n c >= -6"+free), endsAs(engine.Unbounded))
}
