package bench

import (
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/sdstpar/sdstpar/nodepool"
)

var goroutineCounts = []int{1, 2, 4, 16, 64}

// spread shares the b.N steps of a benchmark among goroutines.
func spread(b *testing.B, goroutines int, step func(rng *rand.Rand)) {
	var group sync.WaitGroup
	b.ResetTimer()
	for g := range goroutines {
		group.Go(func() {
			rng := rand.New(rand.NewPCG(uint64(g), 0))
			for k := g; k < b.N; k += goroutines {
				step(rng)
			}
		})
	}
	group.Wait()
}

// nodePool times taking a node and giving back a child, in a pool of 100,000.
func nodePool(b *testing.B) {
	for _, goroutines := range goroutineCounts {
		b.Run(fmt.Sprintf("goroutines=%d", goroutines), func(b *testing.B) {
			var pool nodepool.Pool[int]
			for node := range 100_000 {
				pool.Push(nodepool.Item[int]{Node: node, Bound: float64(node % 1000)})
			}
			spread(b, goroutines, func(rng *rand.Rand) {
				item, lease := pool.Take(b.Context())
				item.Bound += 1000 * rng.Float64()
				lease.Release(item)
			})
		})
	}
}
