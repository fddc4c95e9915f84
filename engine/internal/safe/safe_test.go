package safe_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/internal/exactlp"
	"github.com/sdstpar/sdstpar/lpworker"
)

func TestSumEnclosesTheTrueValue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	number := func() float64 {
		return float64(random.Int64N(1<<random.IntN(40))+1) * float64(1-2*random.IntN(2)) / math.Pow10(random.IntN(2)*random.IntN(12))
	}
	for range 3000 {
		sum, truth := safe.Sum{}, new(big.Rat)
		for range 6 {
			a, b := number(), number()
			switch exactA, exactB := exactlp.Number(a), exactlp.Number(b); random.IntN(3) {
			case 0:
				sum = sum.Plus(a, b)
				truth.Add(truth, exactA.Mul(exactA, exactB))
			case 1:
				sum = safe.Of(a).PlusSum(sum, b)
				truth.Add(exactA, truth.Mul(truth, exactB))
			default:
				sum = sum.Over(a)
				truth.Quo(truth, exactA)
			}
			if new(big.Rat).SetFloat64(sum.Down()).Cmp(truth) > 0 || new(big.Rat).SetFloat64(sum.Up()).Cmp(truth) < 0 {
				t.Fatalf("%+v does not hold %s", sum, truth.FloatString(30))
			}
		}
	}
	if sum := safe.Of(1e12).Plus(-3, 7).Over(-1); sum != (safe.Sum{Value: 21 - 1e12}) {
		t.Errorf("whole numbers gave %+v", sum)
	}
}

func TestGrade(t *testing.T) {
	for _, c := range []struct {
		a, b, limit, x, y float64
		want              safe.Fit
	}{
		{0.1, 0.2, 0.3, 1, 1, safe.Clear},
		{1, 1, 2, 1, 1 + 5e-7, safe.Leans},
		{1, 1, 2, 1, 1 + 2e-6, safe.Misses},
		{1, 1e-7, 1, 1, 1, safe.Strains},
		{1e-9, 1e-9, 1e-9, 1, 1, safe.Misses},
		{1e-9, 1e-9, 2e-9, 1, 1 + 5e-7, safe.Leans},
		{1, 1, 30000000000.3, 10000000000.1, 20000000000.2, safe.Leans},
		{1e12, 1e-5, 1e12, 1, 1, safe.Misses},
	} {
		row := lpworker.Row{Terms: []lpworker.Term{{Column: 0, Value: c.a}, {Column: 1, Value: c.b}}, Lower: math.Inf(-1), Upper: c.limit}
		if got := safe.Grade(&row, []float64{c.x, c.y}); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
