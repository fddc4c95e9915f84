package search_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/nodepool"
)

// Pay 14 with the fewest coins. A node is the coins paid so far.
func Example() {
	const amount = 14
	run := search.NewRun(context.Background(), search.Limits{})
	defer run.Close()
	best := search.NewIncumbent(run, func(coins []int) (float64, error) { return float64(len(coins)), nil })

	expand := func(_ context.Context, task *search.Task[[]int]) error {
		run.Count(1)
		left := amount
		for _, coin := range task.Node {
			left -= coin
		}
		if left == 0 {
			_, err := best.Offer(task.Node, "search")
			return err
		}
		for _, coin := range []int{10, 7, 1} {
			if coin <= left {
				child := append([]int{coin}, task.Node...)
				task.Add(nodepool.Item[[]int]{Node: child, Bound: float64(len(child))})
			}
		}
		return nil
	}
	tree := search.NewTree(run, search.TreeSettings{}, nodepool.Item[[]int]{})
	defer tree.Close()
	if err := tree.Search(run.Context(), 4, func(int) (search.Expander[[]int], error) { return expand, nil }); err != nil {
		log.Fatal(err)
	}
	coins, _ := best.Best()
	fmt.Println(run.Status(), coins)
	// Output: optimal [7 7]
}
