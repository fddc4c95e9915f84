package bench

import (
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
)

// heuristics judges the schedules of one second.
func heuristics(b *testing.B) {
	for _, name := range []string{"SDST10_ta051", "SDST50_ta081", "SDST125_ta111"} {
		b.Run("shop="+name, func(b *testing.B) { oneSecond(b, shop(b, name)) })
	}
	b.Run("shop=families", func(b *testing.B) {
		oneSecond(b, generated(b, familyClass(400, 10, 30, 1)))
	})
}

// oneSecond reports the makespan after a second on one thread.
func oneSecond(b *testing.B, in *instance.Instance) {
	settings := within(time.Second, flowshop.Heuristic, 1)
	var result flowshop.Result
	for b.Loop() {
		var err error
		if result, err = flowshop.Solve(b.Context(), in, settings); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(result.Makespan), "makespan")
}
