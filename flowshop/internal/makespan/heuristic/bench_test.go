package heuristic_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/beam"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/greedy"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
	"github.com/sdstpar/sdstpar/internal/testkit/benchkit"
)

func BenchmarkInnerLoops(b *testing.B) {
	in, err := instance.Benchmark("SDST50_ta081")
	if err != nil {
		b.Fatal(err)
	}
	whole := window.Whole(in)
	benchkit.EachSet(b, "insertions", func(b *testing.B, set simd.Set) { insertions(b, whole, set) })
	for _, width := range []int{1000, 30_000} {
		b.Run(fmt.Sprintf("beam/width=%d", width), func(b *testing.B) { beamPasses(b, whole, width) })
	}
}

// insertions reports how often iterated greedy finds a job's best place.
func insertions(b *testing.B, whole *window.Window, set simd.Set) {
	search := greedy.New(rand.New(rand.NewPCG(1, 1)), set)
	search.Reset(whole, greedy.NEH(b.Context(), whole), whole.Scale(), true)
	for b.Loop() {
		search.Advance(1_000_000)
	}
	b.ReportMetric(float64(search.Insertions())/b.Elapsed().Seconds(), "insertions/s")
	b.ReportMetric(float64(search.Iterations())/b.Elapsed().Seconds(), "iterations/s")
}

// beamPasses times passes on one thread.
func beamPasses(b *testing.B, whole *window.Window, width int) {
	var passes beam.Beam
	var order []int
	settings := beam.Settings{Scale: whole.Scale(), Softness: 1}
	for b.Loop() {
		order = passes.Pass(whole, settings, func(int) int { return width }, func(tasks int, do func(int)) bool {
			for task := range tasks {
				do(task)
			}
			return true
		})
	}
	b.ReportMetric(float64(b.N*width*whole.Jobs())/b.Elapsed().Seconds(), "states/s")
	b.ReportMetric(float64(whole.Makespan(order)), "makespan")
}
