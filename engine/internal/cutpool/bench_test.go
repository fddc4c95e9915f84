package cutpool_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/internal/cutpool"
	"github.com/sdstpar/sdstpar/internal/testkit/benchkit"
)

const pooledCuts, cutTerms = 1000, 12

// BenchmarkPool times what workers ask of the cut pool. The pool without its cache is
// the baseline for duplicates.
func BenchmarkPool(b *testing.B) {
	for _, cache := range []bool{false, true} {
		b.Run(fmt.Sprintf("op=duplicate/cache=%v", cache), func(b *testing.B) {
			benchkit.EachCrowd(b, func(b *testing.B, goroutines int) { offerDuplicates(b, goroutines, cache) })
		})
	}
	b.Run("op=add", func(b *testing.B) { benchkit.EachCrowd(b, offerNewCuts) })
	b.Run("op=scan", func(b *testing.B) { benchkit.EachCrowd(b, scanCuts) })
}

// cutFrom returns a cut on neighbouring columns.
func cutFrom(first int) *engine.Row {
	row := engine.AtMost(1)
	row.Terms = make([]engine.Term, cutTerms)
	for k := range row.Terms {
		row.Terms[k] = engine.Times(1, first+k)
	}
	return &row
}

func filledPool(b *testing.B, settings cutpool.Settings) *cutpool.Pool {
	pool := cutpool.New(settings)
	b.Cleanup(pool.Close)
	for first := range pooledCuts {
		pool.Add(cutFrom(first))
	}
	return pool
}

func offerDuplicates(b *testing.B, goroutines int, cache bool) {
	pool := filledPool(b, cutpool.Settings{NoCache: !cache})
	cuts := pool.Cuts()
	benchkit.Spread(b, goroutines, func(rng *rand.Rand) {
		if pool.Add(cuts[rng.IntN(len(cuts))]) == cutpool.Added {
			b.Error("a duplicate was added")
		}
	})
}

// offerNewCuts keeps a pool full, so the time includes making a cut and evicting one.
func offerNewCuts(b *testing.B, goroutines int) {
	pool := filledPool(b, cutpool.Settings{MaxTerms: pooledCuts * cutTerms})
	benchkit.Spread(b, goroutines, func(rng *rand.Rand) { pool.Add(cutFrom(rng.IntN(1 << 30))) })
}

// scanCuts looks for the cuts that a point violates. The others are tight there,
// so that none ages out of the pool.
func scanCuts(b *testing.B, goroutines int) {
	pool := filledPool(b, cutpool.Settings{})
	x := slices.Repeat([]float64{1.0 / cutTerms}, pooledCuts+cutTerms)
	x[pooledCuts/2] = 1
	benchkit.Spread(b, goroutines, func(*rand.Rand) {
		if found := len(pool.Violated(x)); found != cutTerms {
			b.Errorf("%d cuts are violated, want %d", found, cutTerms)
		}
	})
	b.ReportMetric(pooledCuts*float64(b.N)/b.Elapsed().Seconds(), "cuts/s")
}
