package bench

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/sequencing/beam"
	"github.com/sdstpar/sdstpar/internal/sequencing/greedy"
	"github.com/sdstpar/sdstpar/internal/sequencing/heuristic"
	"github.com/sdstpar/sdstpar/internal/sequencing/part"
	"github.com/sdstpar/sdstpar/internal/simd"
)

// heuristics times the inner loops, and judges the schedules of one second.
func heuristics(b *testing.B) {
	whole := part.Whole(shop(b, "SDST50_ta081"))
	eachSet(b, "insertions", func(b *testing.B, set simd.Set) { insertions(b, whole, set) })
	for _, width := range []int{1000, 30_000} {
		b.Run(fmt.Sprintf("beam/width=%d", width), func(b *testing.B) { beamPasses(b, whole, width) })
	}
	for _, name := range []string{"SDST10_ta051", "SDST50_ta081", "SDST125_ta111"} {
		b.Run("shop="+name, func(b *testing.B) { oneSecond(b, shop(b, name)) })
	}
	b.Run("shop=families", func(b *testing.B) {
		oneSecond(b, generated(b, familyClass(400, 10, 30, 1)))
	})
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

// oneSecond reports the makespan after a second on one thread, beside that of
// iterated greedy alone.
func oneSecond(b *testing.B, in *instance.Instance) {
	ctx, cancel := context.WithTimeout(b.Context(), time.Second)
	defer cancel()
	baseline := heuristic.NewImprover(in, 1).Improve(ctx, greedy.Build(ctx, part.Whole(in)), math.MaxInt64)
	settings := within(time.Second, flowshop.Heuristic, 1)
	var result flowshop.Result
	for b.Loop() {
		var err error
		if result, err = flowshop.Solve(b.Context(), in, settings); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(result.Makespan), "makespan")
	b.ReportMetric(float64(baseline), "greedy-makespan")
}
