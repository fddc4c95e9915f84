package bench

import (
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/internal/testkit/benchkit"
	"github.com/sdstpar/sdstpar/nodepool"
)

// nodePool times taking a node and giving back a child, in a pool of 100,000.
func nodePool(b *testing.B) {
	benchkit.EachCrowd(b, func(b *testing.B, goroutines int) {
		var pool nodepool.Pool[int]
		for node := range 100_000 {
			pool.Push(nodepool.Item[int]{Node: node, Bound: float64(node % 1000)})
		}
		benchkit.Spread(b, goroutines, func(rng *rand.Rand) {
			item, lease := pool.Take(b.Context())
			item.Bound += 1000 * rng.Float64()
			lease.Release(item)
		})
		b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "nodes/s")
	})
}
