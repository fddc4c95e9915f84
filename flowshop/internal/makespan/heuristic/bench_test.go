package heuristic_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/beam"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/greedy"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/part"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
	"github.com/sdstpar/sdstpar/internal/testkit/benchkit"
)

func BenchmarkInnerLoops(b *testing.B) {
	in, err := instance.Benchmark("SDST50_ta081")
	if err != nil {
		b.Fatal(err)
	}
	whole := part.Whole(in)
	benchkit.EachSet(b, "insertions", func(b *testing.B, set simd.Set) { insertions(b, whole, set) })
	for _, width := range []int{1000, 30_000} {
		b.Run(fmt.Sprintf("beam/width=%d", width), func(b *testing.B) { beamPasses(b, whole, width) })
	}
}

// insertions reports how often iterated greedy finds a job's best place.
func insertions(b *testing.B, whole *part.Part, set simd.Set) {
	chain := greedy.New(rand.New(rand.NewPCG(1, 1)), set)
	chain.Reset(whole, greedy.Build(b.Context(), whole), whole.Scale(), true)
	for b.Loop() {
		chain.Advance(1_000_000)
	}
	b.ReportMetric(float64(chain.Insertions())/b.Elapsed().Seconds(), "insertions/s")
	b.ReportMetric(float64(chain.Iterations())/b.Elapsed().Seconds(), "iterations/s")
}

// beamPasses times passes on one thread.
func beamPasses(b *testing.B, whole *part.Part, width int) {
	var passes beam.Beam
	var order []int
	style := beam.Style{Scale: whole.Scale(), Softness: 1}
	for b.Loop() {
		order = passes.Pass(whole, style, func(int) int { return width }, func(tasks int, do func(int)) bool {
			for task := range tasks {
				do(task)
			}
			return true
		})
	}
	b.ReportMetric(float64(b.N*width*whole.Jobs())/b.Elapsed().Seconds(), "states/s")
	b.ReportMetric(float64(whole.Makespan(order)), "makespan")
}
