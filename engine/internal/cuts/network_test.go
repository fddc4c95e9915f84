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

// A wrong flow cover may lose only flows that no objective favours, so each cut
// meets the solution that violates it most. The bounds are tighter than those
// that the structure was made from, as after fixings at the root.
func TestNoSolutionOfANetworkViolatesACut(t *testing.T) {
	highstest.Require(t)
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	found := map[string]int{}
	for seed := range uint64(60) {
		p := miptest.Network(seed)
		structure := cuts.NewStructure(&p.Model, p.Integer, domain.NewSystem(&p.Model, p.Integer))
		p = tightened(p, rand.New(rand.NewPCG(seed, 3)))
		for family, rows := range separateOnce(t, p, structure) {
			found[family] += len(rows)
			for _, row := range rows {
				if x := violator(t, p, &row); x != nil {
					t.Fatalf("seed %d: the %s cut %v loses %v", seed, family, row, x)
				}
			}
		}
	}
	if found["flowcover"] < 20 || found["clique"] < 20 {
		t.Errorf("too few cuts: %v", found)
	}
}

func tightened(p *miptest.Program, random *rand.Rand) *miptest.Program {
	tight := *p
	tight.Lower, tight.Upper = slices.Clone(p.Lower), slices.Clone(p.Upper)
	for column, integer := range p.Integer {
		width := 3.0
		if integer {
			width = 0
		}
		switch random.IntN(16) {
		case 0:
			tight.Lower[column]++
		case 1:
			tight.Upper[column] = p.Lower[column] + width
		}
	}
	return &tight
}

// separateOnce returns each family's cuts for the LP's optimum.
func separateOnce(t *testing.T, p *miptest.Program, structure *cuts.Structure) map[string][]lpworker.Row {
	t.Helper()
	lp, err := lpworker.New(&p.Model)
	if err != nil {
		t.Fatal(err)
	}
	defer lp.Close()
	result, err := lp.Solve(t.Context(), lpworker.Request{})
	if err != nil {
		t.Fatal(err)
	}
	if result.X == nil {
		return nil
	}
	generator, rows := cuts.NewGenerator(structure, lp), map[string][]lpworker.Row{}
	generator.Load(result.X, p.Lower, p.Upper)
	for _, family := range cuts.Families() {
		rows[family.Name] = generator.Separate(family)
	}
	return rows
}

// violator returns a solution that the cut loses, or nil.
func violator(t *testing.T, p *miptest.Program, cut *lpworker.Row) []float64 {
	t.Helper()
	costs := make([]float64, len(p.Costs))
	for _, term := range cut.Terms {
		costs[term.Column] = -term.Value
	}
	solutions, _ := p.Solutions(t, costs) // every flow is bounded
	for _, x := range solutions {
		within := true
		for column, integer := range p.Integer {
			within = within && (!integer || (p.Lower[column] <= x[column] && x[column] <= p.Upper[column]))
		}
		if within && cut.Violation(x) > 1e-6 {
			return x
		}
	}
	return nil
}
