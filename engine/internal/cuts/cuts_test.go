package cuts_test

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/engine/internal/cuts"
	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/miptest"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/lpworker"
)

// Each cut of several rounds, also at nodes with other bounds of columns and
// rows, must hold for solutions all over the program.
func TestCutsHoldForAllSolutions(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	found := map[string]int{}
	for seed := range uint64(200) {
		p, random := miptest.Random(seed), rand.New(rand.NewPCG(seed, 1))
		solutions, _ := p.Solutions(t, p.Costs)
		costs := make([]float64, len(p.Costs))
		for k := range costs {
			costs[k] = random.NormFloat64()
		}
		others, _ := p.Solutions(t, costs)
		for family, row := range separateRounds(t, p, random) {
			found[family]++
			for _, x := range slices.Concat(solutions, others) {
				if row.Violation(x) > 1e-6 {
					t.Fatalf("seed %d: the %s cut %v loses %v", seed, family, row, x)
				}
			}
		}
	}
	for _, family := range cuts.Families() {
		if found[family.Name] < 20 {
			t.Errorf("only %d cuts of the family %s", found[family.Name], family.Name)
		}
	}
}

func separateRounds(t *testing.T, p *miptest.Program, random *rand.Rand) func(func(string, *lpworker.Row) bool) {
	return func(yield func(string, *lpworker.Row) bool) {
		lp, err := lpworker.New(&p.Model)
		if err != nil {
			t.Fatal(err)
		}
		defer lp.Close()
		generator := cuts.NewGenerator(cuts.NewStructure(&p.Model, p.Integer, domain.NewSystem(&p.Model, p.Integer)), lp)
		for range 5 {
			result, err := lp.Solve(t.Context(), lpworker.Request{})
			if err != nil || result.X == nil {
				return
			}
			generator.Load(result.X, p.Lower, p.Upper)
			var rows []*lpworker.Row
			for _, family := range cuts.Families() {
				for _, row := range generator.Separate(family) {
					if row.Violation(result.X) <= 0 {
						t.Errorf("the %s cut %v is not violated", family.Name, row)
					}
					if rows = append(rows, &row); !yield(family.Name, &row) {
						return
					}
				}
			}
			for _, k := range cuts.Select(rows, result.X, 2) {
				lp.AddCuts(rows[k])
			}
			if index := random.IntN(2 * len(p.Rows)); index < len(p.Rows) {
				lp.SetRowBounds(index, p.Rows[index].Lower, max(p.Rows[index].Lower, p.Rows[index].Upper-0.5))
			} else if column := random.IntN(len(p.Costs)); p.Lower[column] == 0 {
				lp.SetColumnBounds(column, 0, 0)
			}
		}
	}
}

func TestSelectTakesDeepCutsThatAreNotParallel(t *testing.T) {
	atMost := func(limit, a, b float64) *lpworker.Row {
		return &lpworker.Row{Terms: []lpworker.Term{{Column: 0, Value: a}, {Column: 1, Value: b}}, Lower: -1e9, Upper: limit}
	}
	rows := []*lpworker.Row{atMost(-1, 1, 0.01), atMost(-0.5, 0.01, 1), atMost(-20, 10, 0.2), atMost(-0.1, -1, -1)}
	if got := cuts.Select(rows, []float64{0, 0}, 2); !slices.Equal(got, []int{2, 1}) {
		t.Errorf("got %v", got)
	}
}

// Without any tolerance: rounding may only weaken a cut.
func TestCutsHoldExactlyUnderAwkwardNumbers(t *testing.T) {
	highstest.Require(t)
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	found := 0
	for seed := range uint64(400) {
		p := miptest.Awkward(seed)
		if slices.Contains(p.Integer, false) {
			continue
		}
		solutions := p.IntegerSolutions()
		for family, row := range separateRounds(t, p, rand.New(rand.NewPCG(seed, 1))) {
			found++
			for _, x := range solutions {
				if row.Violation(x) > -1e-3 && miptest.Miss(*row, x) > 0 {
					t.Fatalf("seed %d: the %s cut %v loses %v", seed, family, row, x)
				}
			}
		}
	}
	if found < 500 {
		t.Errorf("only %d cuts", found)
	}
}
