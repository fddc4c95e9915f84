package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/internal/simd"
)

// vectorSets returns the sets that this processor can compare with the plain one.
func vectorSets(t *testing.T) []simd.Set {
	t.Helper()
	if simd.Best() == simd.Plain {
		t.Skip("no vector instructions")
	}
	return []simd.Set{simd.AVX2, simd.AVX512}[:simd.Best()]
}

func randomFloats(rng *rand.Rand, size int, most float32) []float32 {
	values := make([]float32, size)
	for k := range values {
		values[k] = most * rng.Float32()
	}
	return values
}

// randomStates returns one state in each lane, and the terms of their estimates.
func randomStates(rng *rand.Rand, machines int) ([]float32, *Terms) {
	var e Terms
	e.Set(1+rng.IntN(50), randomFloats(rng, machines, 5), 10, 50+500*rng.Float32(), 50+500*rng.Float32())
	return randomFloats(rng, 3*machines*Lanes+Padding, 300), &e
}

func weighed(set simd.Set, states []float32, e *Terms, d Direction) *Estimator {
	var s Estimator
	s.Reset(set, len(e.offsets), d)
	s.Weigh(states, e)
	return &s
}

func checkClose(t *testing.T, what string, got, want, tolerance float32) {
	t.Helper()
	if !(math.Abs(float64(got-want)) <= float64(tolerance)) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func TestWeighAndScoreAgreeWithTheirPlainTwins(t *testing.T) {
	for _, set := range vectorSets(t) {
		for seed := range uint64(140) {
			rng := rand.New(rand.NewPCG(seed, 0))
			m, d := 1+int(seed/2%35), Direction(seed%2)
			states, e := randomStates(rng, m)
			estimator, plain := weighed(set, states, e, d), weighed(simd.Plain, states, e, d)
			tile := randomFloats(rng, TileSize(m), 100)
			for lane := range Lanes {
				estimate, end := estimator.Estimate(lane)
				wantEstimate, wantEnd := plain.Estimate(lane)
				checkClose(t, "the estimate", estimate, wantEstimate, 0.02)
				checkClose(t, "the end", end, wantEnd, 0.02)
				var scores, want [Tile]float32
				plain.Score(lane, tile, 0, &want)
				limit := want[lane]
				passed := estimator.Score(lane, tile, limit, &scores)
				for k, score := range scores {
					checkClose(t, "a score", score, want[k], 0.1)
					if got := passed>>k&1 == 1; got != (score <= limit) {
						t.Fatalf("seed %d: score %v against %v: passed is %v", seed, score, limit, got)
					}
				}
			}
		}
	}
}

func TestWeightsAreTheEstimatesDerivatives(t *testing.T) {
	const nudge = 1
	for seed := range uint64(40) {
		m, d := 1+int(seed/2), Direction(seed%2)
		states, e := randomStates(rand.New(rand.NewPCG(seed, 0)), m)
		estimator := weighed(simd.Plain, states, e, d)
		var total float32
		for i := range m {
			nudged := slices.Clone(states)
			nudged[int(d)*m+i] += nudge
			after, _ := weighed(simd.Plain, nudged, e, d).Estimate(0)
			before, _ := estimator.Estimate(0)
			checkClose(t, "a weight", estimator.row(weightRow)[i][0], (after-before)/nudge, 0.03)
			total += estimator.Weight(0, i)
		}
		checkClose(t, "the sum of the weights", total, 1, 1e-4)
	}
}

func TestAdvanceAgreesWithItsPlainTwin(t *testing.T) {
	for _, set := range vectorSets(t) {
		for seed := range uint64(60) {
			rng := rand.New(rand.NewPCG(seed, 0))
			m, d := 1+int(seed/2), Direction(seed%2)
			setups, times := make([]int64, m), make([]int64, m)
			for i := range m {
				setups[i], times[i] = rng.Int64N(1<<(seed%50)), rng.Int64N(100)
			}
			state := randomFloats(rng, 3*m, 1000)
			want := slices.Clone(state)
			Advance(set, state, setups, times, d)
			if Advance(simd.Plain, want, setups, times, d); !slices.Equal(state, want) {
				t.Fatalf("seed %d: state %v, want %v", seed, state, want)
			}
		}
	}
}
