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
	benchkit.Kernel(b, "score", scoreBlock)
	benchkit.Kernel(b, "advance", advanceState)
}

// randomSheet returns a sheet, and the call that weighs a batch of states on it.
func randomSheet(set simd.Set, rng *rand.Rand) (sheet *kernel.Sheet, weigh func()) {
	var estimate kernel.Estimate
	estimate.Aim(kernelJobs, benchkit.Fill(rng, make([]float32, kernelMachines)), 10, 200, 200)
	states := benchkit.Fill(rng, make([]float32, 3*kernelMachines*kernel.Batch+kernel.Padding))
	sheet = new(kernel.Sheet)
	sheet.Reset(set, kernelMachines, kernel.Forward)
	return sheet, func() { sheet.Weigh(states, &estimate) }
}

func estimateStates(set simd.Set, rng *rand.Rand) func() {
	_, weigh := randomSheet(set, rng)
	return weigh
}

func scoreBlock(set simd.Set, rng *rand.Rand) func() {
	sheet, weigh := randomSheet(set, rng)
	weigh()
	block, scores := benchkit.Fill(rng, make([]float32, kernel.BlockSize(kernelMachines))), new([kernel.Block]float32)
	return func() { sheet.Score(0, block, 650, scores) }
}

func advanceState(set simd.Set, rng *rand.Rand) func() {
	state := make([]float32, 3*kernelMachines)
	setups, times := benchkit.Fill(rng, make([]int64, kernelMachines)), benchkit.Fill(rng, make([]int64, kernelMachines))
	return func() { kernel.Advance(set, state, setups, times, kernel.Forward) }
}
