package report_test

import (
	"log"
	"os"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/report"
)

func Example() {
	shop, err := instance.ReadFile("../examples/shops/small.txt")
	if err != nil {
		log.Fatal(err)
	}
	// Such a result comes from flowshop.Solve.
	result := flowshop.Result{Status: search.GapLimit, Sequence: []int{2, 5, 4, 0, 1, 3}, Makespan: 197, Bound: 190, Threads: 1}
	solved, err := report.New(shop, result)
	if err != nil {
		log.Fatal(err)
	}
	if err := solved.WriteText(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Status:      gap limit (as close to the best possible as was asked for)
	// Makespan:    197 (when the last job is finished)
	// Lower bound: 190 (no order can finish before this)
	// Gap:         3.55% (a better order could save 7 at most)
	// Saving:      27 (12.05% less than the 224 of the order in the file)
	// Search:      0 nodes in 0.00 s on 1 thread
	// Sequence:    3 6 5 1 2 4
}
