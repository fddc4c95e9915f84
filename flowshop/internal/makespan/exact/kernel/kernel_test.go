package kernel

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/internal/simd"
)

// agree checks that every set gives what Plain does on the same random input.
// Inputs are small dyadic numbers, so that fused and plain sums are the same.
func agree(t *testing.T, run func(set simd.Set, rng *rand.Rand) any) {
	t.Helper()
	if simd.Best() == simd.Plain {
		t.Skip("no vector instructions")
	}
	for seed := range uint64(100) {
		want := run(simd.Plain, rand.New(rand.NewPCG(seed, 0)))
		for set := simd.AVX2; set <= simd.Best(); set++ {
			if got := run(set, rand.New(rand.NewPCG(seed, 0))); !reflect.DeepEqual(got, want) {
				t.Fatalf("set %d, seed %d:\n got %v\nwant %v", set, seed, got, want)
			}
		}
	}
}

func randomGroups(rng *rand.Rand, count int) []Group {
	groups := make([]Group, count)
	for k := range count * Width {
		groups[k/Width][k%Width] = float32(rng.IntN(100))
	}
	return groups
}

func randomRows(rng *rand.Rand, count int) []Row {
	rows := make([]Row, count)
	for k := range count * Width {
		rows[k/Width][k%Width] = uint16(min(Never, rng.IntN(100000)))
	}
	return rows
}

func randomVectors(rng *rand.Rand, count int) []Vector {
	vectors := make([]Vector, count)
	for k := range count * Lanes {
		vectors[k/Lanes][k%Lanes] = float64(rng.IntN(800)-100) / 8
	}
	return vectors
}

func randomStep(rng *rand.Rand, groups int) *Step {
	machines := []int{1, 2, 3, 6, 35}[rng.IntN(5)]
	s := &Step{
		Times: randomGroups(rng, machines), Column: rng.IntN(Width), Price: randomGroups(rng, groups),
		Setups: randomGroups(rng, groups*machines), Work: randomGroups(rng, groups*machines), Limit: float32(rng.IntN(100000)),
		Next: make([]Group, groups*machines), Cost: make([]Group, groups), Within: make([]uint32, groups),
	}
	for range machines {
		s.Weights = append(s.Weights, float32(rng.IntN(600))/4)
	}
	return s
}

func TestExtend(t *testing.T) {
	agree(t, func(set simd.Set, rng *rand.Rand) any {
		s := randomStep(rng, 1+rng.IntN(3))
		Extend(set, s)
		return s
	})
}

func TestProbe(t *testing.T) {
	table := make([]Row, 1<<20)
	agree(t, func(set simd.Set, rng *rand.Rand) any {
		s, rest := randomStep(rng, 1), 1+rng.Uint32N(uint32(len(table)-1))
		s.Machines = &MachineBound{randomGroups(rng, 2*Width), randomGroups(rng, 2*Width)}
		s.Need, s.Cutoff = make([]Group, (len(s.Weights)+Width-1)/Width), float32(500+rng.IntN(600))
		table[rest] = randomRows(rng, 1)[0]
		var record Row
		within := Probe(set, s, table, rest, &record)
		return []any{s, within, record}
	})
}

func TestMergeAndSpread(t *testing.T) {
	agree(t, func(set simd.Set, rng *rand.Rand) any {
		jobs := 1 + rng.IntN(7)
		size := uint32(1) << jobs
		table, sets := randomRows(rng, int(size)), []uint32{0, rng.Uint32N(size), rng.Uint32N(size)}
		Merge(set, table, sets, randomRows(rng, len(sets)))
		merged := slices.Clone(table)
		Spread(set, table, NewArcs(jobs, func(int, int) uint16 { return uint16(rng.IntN(30000)) }), 0, size)
		return [][]Row{merged, table}
	})
}

func TestWeighAndSift(t *testing.T) {
	agree(t, func(set simd.Set, rng *rand.Rand) any {
		count, weights := rng.IntN(9), randomVectors(rng, 1+rng.IntN(5))
		var jobs []int32
		var terms []float64
		var candidates []Candidate
		for k := range count {
			jobs = append(jobs, rng.Int32N(9))
			candidates = append(candidates, Candidate{Job: jobs[k], At: int32(count - 1 - k)})
			for range weights {
				terms = append(terms, float64(rng.IntN(4)))
			}
		}
		out, others := make([]Vector, count), randomVectors(rng, 3)
		Weigh(set, out, jobs, terms, weights, randomVectors(rng, 9), &others[0])
		return []any{Sift(set, candidates, out, &others[1], float64(rng.IntN(1000)), &others[2]), out, others}
	})
}
