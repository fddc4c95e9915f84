package exact_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/instance"
)

func Example() {
	shop, err := instance.Benchmark("SDST10_ta001")
	if err != nil {
		log.Fatal(err)
	}
	run := search.NewRun(context.Background(), search.Limits{})
	defer run.Close()
	best := search.NewIncumbent(run, func(sequence []int) (float64, error) {
		makespan, err := shop.Makespan(sequence)
		return float64(makespan), err
	})
	s := exact.New(shop, relax.New(shop), best, 1)
	defer s.Close()
	err = s.Run(context.Background(), 2)
	fmt.Println(run.Status(), run.Value(), err)
	// Output: optimal 1330 <nil>
}
