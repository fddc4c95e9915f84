package heuristic_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/heuristic"
	"github.com/sdstpar/sdstpar/instance"
)

func ExampleSearch() {
	in, err := instance.Benchmark("SDST10_ta001")
	if err != nil {
		log.Fatal(err)
	}
	run := search.NewRun(context.Background(), search.Limits{})
	defer run.Close()
	best := search.NewIncumbent(run, func(sequence []int) (float64, error) {
		makespan, err := in.Makespan(sequence)
		return float64(makespan), err
	})

	s := heuristic.New(in, best, 1)
	defer s.Close()
	if err := s.Polish(run.Context(), 1, 50_000_000); err != nil {
		fmt.Println(err)
	}
	fmt.Println(run.Value())
	// Output: 1330
}
