package kernel_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/internal/simd"
	"github.com/sdstpar/sdstpar/internal/testkit/benchkit"
)

// The kernels work on random data of these sizes, all of which stays in the
// processor's caches. A real subset table does not.
const kernelMachines, kernelJobs, tableJobs = 20, 96, 12

func BenchmarkKernels(b *testing.B) {
	benchkit.Kernel(b, "extend", extendJobs)
	benchkit.Kernel(b, "probe", probeTable)
	benchkit.Kernel(b, "merge", mergeRows)
	benchkit.Kernel(b, "spread", spreadTable)
	benchkit.Kernel(b, "weigh", weighLanes)
	benchkit.Kernel(b, "sift", siftLanes)
}

func randomGroups(rng *rand.Rand, count int) []kernel.Group {
	groups := make([]kernel.Group, count)
	for k := range groups {
		benchkit.Fill(rng, groups[k][:])
	}
	return groups
}

func randomRows(rng *rand.Rand, count int) []kernel.Row {
	rows := make([]kernel.Row, count)
	for k := range rows {
		benchkit.Fill(rng, rows[k][:])
	}
	return rows
}

func randomVectors(rng *rand.Rand, count int) []kernel.Vector {
	vectors := make([]kernel.Vector, count)
	for k := range vectors {
		benchkit.Fill(rng, vectors[k][:])
	}
	return vectors
}

func randomStep(rng *rand.Rand, groups int) *kernel.Step {
	const m = kernelMachines
	return &kernel.Step{
		Times: randomGroups(rng, m), Setups: randomGroups(rng, groups*m), Work: randomGroups(rng, groups*m),
		Weights: slices.Repeat([]float32{1.0 / m}, m), Price: randomGroups(rng, groups), Limit: 650,
		Next: make([]kernel.Group, groups*m), Cost: make([]kernel.Group, groups), Within: make([]uint32, groups),
	}
}

func extendJobs(set simd.Set, rng *rand.Rand) func() {
	step := randomStep(rng, kernelJobs/kernel.Width)
	return func() { kernel.Extend(set, step) }
}

func probeTable(set simd.Set, rng *rand.Rand) func() {
	step, table, record := randomStep(rng, 1), randomRows(rng, 1<<tableJobs), new(kernel.Row)
	step.Machines = &kernel.MachineBound{Loads: randomGroups(rng, kernel.Width), Tails: randomGroups(rng, kernel.Width)}
	step.Need, step.Cutoff = make([]kernel.Group, 1), 1800
	return func() { kernel.Probe(set, step, table, 1<<tableJobs-1, record) }
}

func mergeRows(set simd.Set, rng *rand.Rand) func() {
	table, records := randomRows(rng, 1<<tableJobs), randomRows(rng, 256)
	sets := make([]uint32, len(records))
	for k := range sets {
		sets[k] = rng.Uint32N(1 << tableJobs)
	}
	return func() { kernel.Merge(set, table, sets, records) }
}

func spreadTable(set simd.Set, rng *rand.Rand) func() {
	table, costs := randomRows(rng, 1<<tableJobs), randomRows(rng, tableJobs)
	arcs := kernel.NewArcs(tableJobs, func(from, to int) uint16 { return costs[from][to] })
	return func() { kernel.Spread(set, table, arcs, 0, 1<<tableJobs) }
}

func weighLanes(set simd.Set, rng *rand.Rand) func() {
	jobs := make([]int32, kernelJobs)
	for k := range jobs {
		jobs[k] = int32(k)
	}
	out, terms := make([]kernel.Vector, kernelJobs), benchkit.Fill(rng, make([]float64, kernelJobs*kernelMachines))
	weights, prices, base := randomVectors(rng, kernelMachines), randomVectors(rng, kernelJobs), new(kernel.Vector)
	return func() { kernel.Weigh(set, out, jobs, terms, weights, prices, base) }
}

// siftLanes keeps every candidate, so that each call has the same work.
func siftLanes(set simd.Set, rng *rand.Rand) func() {
	candidates := make([]kernel.Candidate, kernelJobs)
	for k := range candidates {
		candidates[k] = kernel.Candidate{Job: int32(k), At: int32(k)}
	}
	vectors, other, least := randomVectors(rng, kernelJobs), new(kernel.Vector), new(kernel.Vector)
	return func() { kernel.Sift(set, candidates, vectors, other, math.MaxFloat64, least) }
}
