package kernel_test

import (
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
	"github.com/sdstpar/sdstpar/internal/simd"
	"github.com/sdstpar/sdstpar/internal/testkit/benchkit"
)

// The kernels work on random data of these sizes, which stays in the caches.
const kernelMachines, kernelJobs = 20, 96

func BenchmarkKernels(b *testing.B) {
	benchkit.Kernel(b, "estimate", estimateStates)
	benchkit.Kernel(b, "score", scoreTile)
	benchkit.Kernel(b, "advance", advanceState)
}

// randomEstimator returns an estimator, and the call that weighs its states.
func randomEstimator(set simd.Set, rng *rand.Rand) (estimator *kernel.Estimator, weigh func()) {
	var estimate kernel.Terms
	estimate.Set(kernelJobs, benchkit.Fill(rng, make([]float32, kernelMachines)), 10, 200, 200)
	states := benchkit.Fill(rng, make([]float32, 3*kernelMachines*kernel.Lanes+kernel.Padding))
	estimator = new(kernel.Estimator)
	estimator.Reset(set, kernelMachines, kernel.Forward)
	return estimator, func() { estimator.Weigh(states, &estimate) }
}

func estimateStates(set simd.Set, rng *rand.Rand) func() {
	_, weigh := randomEstimator(set, rng)
	return weigh
}

func scoreTile(set simd.Set, rng *rand.Rand) func() {
	estimator, weigh := randomEstimator(set, rng)
	weigh()
	tile, scores := benchkit.Fill(rng, make([]float32, kernel.TileSize(kernelMachines))), new([kernel.Tile]float32)
	return func() { estimator.Score(0, tile, 650, scores) }
}

func advanceState(set simd.Set, rng *rand.Rand) func() {
	state := make([]float32, 3*kernelMachines)
	setups, times := benchkit.Fill(rng, make([]int64, kernelMachines)), benchkit.Fill(rng, make([]int64, kernelMachines))
	return func() { kernel.Advance(set, state, setups, times, kernel.Forward) }
}
