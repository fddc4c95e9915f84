package bench

import (
	"fmt"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
)

const cutWorkers = 16

// cutCache runs 16 workers, and reports how many of their cuts took the pool's
// lock. Without the cache, all would.
func cutCache(b *testing.B) {
	for _, c := range []struct {
		kind           model.Kind
		jobs, machines int
	}{{model.KindA, 8, 6}, {model.KindB, 10, 6}, {model.KindStrong, 60, 3}} {
		b.Run(fmt.Sprintf("model=%s/size=%dx%d", c.kind, c.jobs, c.machines), func(b *testing.B) {
			m, err := model.New(b.Context(), generated(b, instance.PaperClass(c.jobs, c.machines, 1)), c.kind, model.Options{})
			if err != nil {
				b.Fatal(err)
			}
			settings := m.Settings
			settings.Threads, settings.Limits.Time = cutWorkers, 3*time.Second
			countCuts(b, m.Problem, settings)
		})
	}
}

func countCuts(b *testing.B, problem *engine.Problem, settings engine.Settings) {
	var nodes, cuts, duplicates, cached int64
	for b.Loop() {
		result, err := engine.Solve(b.Context(), problem, settings)
		if err != nil {
			b.Fatal(err)
		}
		nodes += result.Nodes
		for _, family := range result.Cuts {
			cuts, duplicates, cached = cuts+family.Cuts, duplicates+family.Duplicates, cached+family.Cached
		}
	}
	b.ReportMetric(float64(nodes)/b.Elapsed().Seconds(), "nodes/s")
	b.ReportMetric(float64(cuts)/float64(b.N), "cuts/op")
	b.ReportMetric(float64(duplicates)/float64(b.N), "duplicates/op")
	b.ReportMetric(float64(cuts-cached)/float64(b.N), "locks/op")
}
