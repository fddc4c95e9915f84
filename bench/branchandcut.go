package bench

import (
	"fmt"
	"runtime"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/cores"
)

// branchAndCut times whole solves of the strong model.
func branchAndCut(b *testing.B) {
	settings := flowshop.Settings{Method: flowshop.BranchAndCut, Threads: 2, Seed: 1, Limits: search.Limits{Time: 20 * time.Second}}
	for _, class := range []struct{ jobs, machines, seeds int }{{10, 6, 10}, {30, 3, 5}, {100, 1, 5}, {150, 1, 5}} {
		for seed := 1; seed <= class.seeds; seed++ {
			b.Run(fmt.Sprintf("paper/size=%dx%d/seed=%d", class.jobs, class.machines, seed), func(b *testing.B) {
				solves(b, generated(b, instance.PaperClass(class.jobs, class.machines, uint64(seed))), settings)
			})
		}
	}
	b.Run("SDST10_ta001", func(b *testing.B) { solves(b, shop(b, "SDST10_ta001"), settings) })
	// One worker is the baseline for the others.
	for _, threads := range []int{1, 2, 16} {
		b.Run(fmt.Sprintf("SDST50_ta011/threads=%d", threads), func(b *testing.B) {
			settings := settings
			settings.Threads, settings.Limits.Time = threads, 4*time.Second
			solves(b, shop(b, "SDST50_ta011"), settings)
		})
	}
}

// solves times whole solves, and reports their speed and the last one's gap. It
// returns that one.
func solves(b *testing.B, in *instance.Instance, settings flowshop.Settings) flowshop.Result {
	return solvesWith(b, in, func() (flowshop.Settings, func()) { return settings, func() {} })
}

// solvesWith is solves for settings that are made, and cleaned up, each time.
func solvesWith(b *testing.B, in *instance.Instance, prepare func() (flowshop.Settings, func())) flowshop.Result {
	// As in the command. The testing package wants its own value back.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	cores.AddSpare()
	var nodes int64
	var result flowshop.Result
	for b.Loop() {
		settings, cleanUp := prepare()
		var err error
		result, err = flowshop.Solve(b.Context(), in, settings)
		if cleanUp(); err != nil {
			b.Fatal(err)
		}
		nodes += result.Nodes
	}
	b.ReportMetric(float64(nodes)/b.Elapsed().Seconds(), "nodes/s")
	b.ReportMetric(100*search.Gap(float64(result.Makespan), float64(result.Bound)), "gap-%")
	return result
}
