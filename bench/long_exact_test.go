package bench

import (
	"fmt"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
)

// exactSearch times the proofs of the search without an LP, and sets its bounds
// beside those of branch-and-cut.
func exactSearch(b *testing.B) {
	// One thread is the baseline for two.
	for _, name := range []string{"ta061", "SDST10_ta001", "SDST125_ta001", "SDST10_ta011", "SDST125_ta012", "SDST125_ta023"} {
		for _, threads := range []int{1, 2} {
			b.Run(fmt.Sprintf("proof/shop=%s/threads=%d", name, threads), func(b *testing.B) {
				solves(b, shop(b, name), within(time.Minute, flowshop.Exact, threads))
			})
		}
	}
	bounds := func(name string, load func(*testing.B) *instance.Instance) {
		for _, method := range []flowshop.Method{flowshop.Exact, flowshop.BranchAndCut} {
			b.Run(fmt.Sprintf("bound/shop=%s/method=%s", name, method), func(b *testing.B) {
				reportBound(b, load(b), within(2*time.Second, method, 1))
			})
		}
	}
	for _, name := range []string{"SDST125_ta031", "SDST50_ta041", "SDST125_ta081"} {
		bounds(name, func(b *testing.B) *instance.Instance { return shop(b, name) })
	}
	bounds("families", func(b *testing.B) *instance.Instance {
		return generated(b, familyClass(100, 5, 10, 2))
	})
}

// reportBound reports the bound that a solve reaches within its limit.
func reportBound(b *testing.B, in *instance.Instance, settings flowshop.Settings) {
	for b.Loop() {
		result, err := flowshop.Solve(b.Context(), in, settings)
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(result.Bound), "bound")
	}
}
