package bench

import (
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"
)

// eachCrowd runs a benchmark for 1 to 64 goroutines.
func eachCrowd(b *testing.B, run func(b *testing.B, goroutines int)) {
	for _, goroutines := range []int{1, 2, 4, 16, 64} {
		b.Run(fmt.Sprintf("goroutines=%d", goroutines), func(b *testing.B) { run(b, goroutines) })
	}
}

// spread shares the b.N steps of a benchmark among goroutines, and times only them.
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
	b.StopTimer()
}
