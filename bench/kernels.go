package bench

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	bounding "github.com/sdstpar/sdstpar/internal/bounding/kernel"
	sequencing "github.com/sdstpar/sdstpar/internal/sequencing/kernel"
	"github.com/sdstpar/sdstpar/internal/simd"
)

// The kernels work on random data of these sizes, all of which stays in the
// processor's caches. A real subset table does not.
const kernelMachines, kernelJobs, tableJobs = 20, 96, 12

// kernels times one call of each vector kernel. The search for a job's best
// place needs a real sequence, and so is among the heuristics.
func kernels(b *testing.B) {
	for _, kernel := range []struct {
		name    string
		prepare func(simd.Set, *rand.Rand) (call func())
	}{
		{"extend", extendJobs}, {"probe", probeTable}, {"merge", mergeRows}, {"spread", spreadTable},
		{"weigh", weighLanes}, {"sift", siftLanes},
		{"estimate", estimateStates}, {"score", scoreBlock}, {"advance", advanceState},
	} {
		eachSet(b, "kernel="+kernel.name, func(b *testing.B, set simd.Set) {
			call := kernel.prepare(set, rand.New(rand.NewPCG(1, 1)))
			for b.Loop() {
				call()
			}
		})
	}
}

// eachSet runs a benchmark in plain Go, as the baseline, and then with each set
// of vector instructions that the processor has.
func eachSet(b *testing.B, name string, run func(*testing.B, simd.Set)) {
	// benchstat would take the end of "AVX-512" for a number of processors.
	for set, label := range []string{"plain", "avx2", "avx512"}[:simd.Best()+1] {
		b.Run(name+"/set="+label, func(b *testing.B) { run(b, simd.Set(set)) })
	}
}

// fill gives each of the values a random time.
func fill[T uint16 | int64 | float32 | float64](rng *rand.Rand, values []T) []T {
	for k := range values {
		values[k] = T(1 + rng.IntN(99))
	}
	return values
}

func randomGroups(rng *rand.Rand, count int) []bounding.Group {
	groups := make([]bounding.Group, count)
	for k := range groups {
		fill(rng, groups[k][:])
	}
	return groups
}

func randomRows(rng *rand.Rand, count int) []bounding.Row {
	rows := make([]bounding.Row, count)
	for k := range rows {
		fill(rng, rows[k][:])
	}
	return rows
}

func randomVectors(rng *rand.Rand, count int) []bounding.Vector {
	vectors := make([]bounding.Vector, count)
	for k := range vectors {
		fill(rng, vectors[k][:])
	}
	return vectors
}

func randomStep(rng *rand.Rand, groups int) *bounding.Step {
	const m = kernelMachines
	return &bounding.Step{
		Times: randomGroups(rng, m), Setups: randomGroups(rng, groups*m), Work: randomGroups(rng, groups*m),
		Weights: slices.Repeat([]float32{1.0 / m}, m), Price: randomGroups(rng, groups), Limit: 650,
		Next: make([]bounding.Group, groups*m), Cost: make([]bounding.Group, groups), Within: make([]uint32, groups),
	}
}

func extendJobs(set simd.Set, rng *rand.Rand) func() {
	step := randomStep(rng, kernelJobs/bounding.Width)
	return func() { bounding.Extend(set, step) }
}

func probeTable(set simd.Set, rng *rand.Rand) func() {
	step, table, record := randomStep(rng, 1), randomRows(rng, 1<<tableJobs), new(bounding.Row)
	step.Guard = &bounding.Guard{Loads: randomGroups(rng, bounding.Width), Tails: randomGroups(rng, bounding.Width)}
	step.Need, step.Deadline = make([]bounding.Group, 1), 1800
	return func() { bounding.Probe(set, step, table, 1<<tableJobs-1, record) }
}

func mergeRows(set simd.Set, rng *rand.Rand) func() {
	table, records := randomRows(rng, 1<<tableJobs), randomRows(rng, 256)
	sets := make([]uint32, len(records))
	for k := range sets {
		sets[k] = rng.Uint32N(1 << tableJobs)
	}
	return func() { bounding.Merge(set, table, sets, records) }
}

func spreadTable(set simd.Set, rng *rand.Rand) func() {
	table, costs := randomRows(rng, 1<<tableJobs), randomRows(rng, tableJobs)
	arcs := bounding.NewArcs(tableJobs, func(from, to int) uint16 { return costs[from][to] })
	return func() { bounding.Spread(set, table, arcs, 0, 1<<tableJobs) }
}

func weighLanes(set simd.Set, rng *rand.Rand) func() {
	jobs := make([]int32, kernelJobs)
	for k := range jobs {
		jobs[k] = int32(k)
	}
	out, terms := make([]bounding.Vector, kernelJobs), fill(rng, make([]float64, kernelJobs*kernelMachines))
	weights, prices, base := randomVectors(rng, kernelMachines), randomVectors(rng, kernelJobs), new(bounding.Vector)
	return func() { bounding.Weigh(set, out, jobs, terms, weights, prices, base) }
}

// siftLanes keeps every candidate, so that each call has the same work.
func siftLanes(set simd.Set, rng *rand.Rand) func() {
	candidates := make([]bounding.Candidate, kernelJobs)
	for k := range candidates {
		candidates[k] = bounding.Candidate{Job: int32(k), At: int32(k)}
	}
	vectors, other, least := randomVectors(rng, kernelJobs), new(bounding.Vector), new(bounding.Vector)
	return func() { bounding.Sift(set, candidates, vectors, other, math.MaxFloat64, least) }
}

// randomSheet returns a sheet, and the call that weighs a batch of states on it.
func randomSheet(set simd.Set, rng *rand.Rand) (sheet *sequencing.Sheet, weigh func()) {
	var estimate sequencing.Estimate
	estimate.Aim(kernelJobs, fill(rng, make([]float32, kernelMachines)), 10, 200, 200)
	states := fill(rng, make([]float32, 3*kernelMachines*sequencing.Batch+sequencing.Padding))
	sheet = new(sequencing.Sheet)
	sheet.Reset(set, kernelMachines, sequencing.Forward)
	return sheet, func() { sheet.Weigh(states, &estimate) }
}

func estimateStates(set simd.Set, rng *rand.Rand) func() {
	_, weigh := randomSheet(set, rng)
	return weigh
}

func scoreBlock(set simd.Set, rng *rand.Rand) func() {
	sheet, weigh := randomSheet(set, rng)
	weigh()
	block, scores := fill(rng, make([]float32, sequencing.BlockSize(kernelMachines))), new([sequencing.Block]float32)
	return func() { sheet.Score(0, block, 650, scores) }
}

func advanceState(set simd.Set, rng *rand.Rand) func() {
	state := make([]float32, 3*kernelMachines)
	setups, times := fill(rng, make([]int64, kernelMachines)), fill(rng, make([]int64, kernelMachines))
	return func() { sequencing.Advance(set, state, setups, times, sequencing.Forward) }
}
