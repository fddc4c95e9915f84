package flowshop_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
)

func ExampleSolve() {
	// Three jobs on two machines. Changing from job 2 to job 0 is slow.
	shop, err := instance.New(3, 2)
	if err != nil {
		log.Fatal(err)
	}
	for job, times := range [][]int64{{4, 6}, {7, 2}, {1, 5}} {
		copy(shop.Processing(job), times)
	}
	copy(shop.Setup(2, 0), []int64{9, 9})

	result, err := flowshop.Solve(context.Background(), shop, flowshop.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Makespan, result.Sequence)
	// Output: optimal 17 [0 2 1]
}

func ExampleSolve_priorities() {
	// Job 1 is due at 9, which the fastest order would miss.
	shop, err := instance.New(3, 2)
	if err != nil {
		log.Fatal(err)
	}
	for job, times := range [][]int64{{4, 6}, {7, 2}, {1, 5}} {
		copy(shop.Processing(job), times)
	}
	if err := shop.SetRules(instance.Rules{Due: []int64{instance.NoDate, 9, instance.NoDate}}); err != nil {
		log.Fatal(err)
	}

	result, err := flowshop.Solve(context.Background(), shop, flowshop.Settings{Objective: "tardiness,makespan"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Sequence)
	for _, level := range result.Levels {
		fmt.Println(level.Name, level.Value)
	}
	// Output:
	// optimal [1 2 0]
	// tardiness 0
	// makespan 20
}
