package exactlp_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/sdstpar/sdstpar/internal/exactlp"
)

func numbers(values ...float64) (exact []*big.Rat) {
	for _, value := range values {
		exact = append(exact, exactlp.Number(value))
	}
	return exact
}

func between(lower, upper float64) exactlp.Range {
	return exactlp.Range{Lower: exactlp.Number(lower), Upper: exactlp.Number(upper)}
}

// The engine's tests compare many more programs with enumeration.
func TestSolve(t *testing.T) {
	inf := math.Inf(1)
	// Beale's example, on which the steepest column alone cycles.
	p := exactlp.Program{
		Costs:   numbers(-0.75, 150, -0.02, 6),
		Columns: []exactlp.Range{between(0, inf), between(0, inf), between(0, 1), between(0, inf)},
		Matrix:  [][]*big.Rat{numbers(0.25, -60, -0.04, 9), numbers(0.5, -90, -0.02, 3)},
		Rows:    []exactlp.Range{between(-inf, 0), between(-inf, 0)},
	}
	if status, x := p.Solve(t.Context(), 1e9); status != exactlp.Optimal || x[0].RatString() != "1/25" || x[2].RatString() != "1" {
		t.Errorf("got %v at %v", status, x)
	}
	if status, _ := p.Solve(t.Context(), 1); status != exactlp.GaveUp {
		t.Errorf("without work: got %v", status)
	}
	p.Columns[2] = between(0, inf)
	if status, _ := p.Solve(t.Context(), 1e9); status != exactlp.Unbounded {
		t.Errorf("without the bound: got %v", status)
	}
	p.Columns = []exactlp.Range{between(1e-30, inf), between(0, 0), between(0, 0), between(0, inf)}
	if status, _ := p.Solve(t.Context(), 1e9); status != exactlp.Infeasible {
		t.Errorf("missing by 1e-30: got %v", status)
	}
}

func TestNumberReadsShortDecimalsAsWritten(t *testing.T) {
	for value, want := range map[float64]string{0.1: "1/10", -2.5e-3: "-1/400", 1 << 60: "1152921504606846976", 1.0 / 3: "6004799503160661/18014398509481984"} {
		if got := exactlp.Number(value).RatString(); got != want {
			t.Errorf("%v: got %s", value, got)
		}
	}
	if got := exactlp.Below(big.NewRat(1, 10)); got != math.Nextafter(0.1, 0) {
		t.Errorf("below 1/10 lies %v", got)
	}
}
