// Package benchkit holds what the benchmarks of several packages share.
package benchkit

import (
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/sdstpar/sdstpar/internal/simd"
)

// EachCrowd runs a benchmark for 1 to 64 goroutines.
func EachCrowd(b *testing.B, run func(b *testing.B, goroutines int)) {
	for _, goroutines := range []int{1, 2, 4, 16, 64} {
		b.Run(fmt.Sprintf("goroutines=%d", goroutines), func(b *testing.B) { run(b, goroutines) })
	}
}

// Spread shares the b.N steps of a benchmark among goroutines, and times only them.
func Spread(b *testing.B, goroutines int, step func(rng *rand.Rand)) {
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

// EachSet runs a benchmark in plain Go, as the baseline, and then with each set
// of vector instructions that the processor has.
func EachSet(b *testing.B, name string, run func(*testing.B, simd.Set)) {
	// benchstat would take the end of "AVX-512" for a number of processors.
	for set, label := range []string{"plain", "avx2", "avx512"}[:simd.Best()+1] {
		b.Run(name+"/set="+label, func(b *testing.B) { run(b, simd.Set(set)) })
	}
}

// Fill gives each of the values a random time.
func Fill[T uint16 | int64 | float32 | float64](rng *rand.Rand, values []T) []T {
	for k := range values {
		values[k] = T(1 + rng.IntN(99))
	}
	return values
}

// Kernel times the call that prepare returns, with each set of instructions.
func Kernel(b *testing.B, name string, prepare func(simd.Set, *rand.Rand) (call func())) {
	EachSet(b, "kernel="+name, func(b *testing.B, set simd.Set) {
		call := prepare(set, rand.New(rand.NewPCG(1, 1)))
		for b.Loop() {
			call()
		}
	})
}
