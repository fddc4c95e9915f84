package bench

import (
	"fmt"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
)

// branchAndCut times whole solves of the strong model.
func branchAndCut(b *testing.B) {
	settings := within(20*time.Second, flowshop.BranchAndCut, 2)
	for _, class := range []struct{ jobs, machines, seeds int }{{10, 6, 10}, {30, 3, 5}, {100, 1, 5}, {150, 1, 5}} {
		for seed := 1; seed <= class.seeds; seed++ {
			b.Run(fmt.Sprintf("shop=paper/size=%dx%d/seed=%d", class.jobs, class.machines, seed), func(b *testing.B) {
				solves(b, generated(b, instance.PaperClass(class.jobs, class.machines, uint64(seed))), settings)
			})
		}
	}
	b.Run("shop=SDST10_ta001", func(b *testing.B) { solves(b, shop(b, "SDST10_ta001"), settings) })
}
