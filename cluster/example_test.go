package cluster_test

import (
	"context"
	"fmt"
	"log"
	"sync"

	"github.com/sdstpar/sdstpar/cluster"
	"github.com/sdstpar/sdstpar/engine"
)

func Example() {
	problem := &engine.Problem{Maximize: true}
	var weights []engine.Term
	for item := range 20 {
		column := problem.AddBinary("", float64(10+item*item%17))
		weights = append(weights, engine.Times(float64(10+item*7%13), column))
	}
	problem.AddRow("capacity", engine.AtMost(150, weights...))

	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	leader, err := cluster.NewLeader(ctx, cluster.LeaderSettings{Listen: "127.0.0.1:0"})
	if err != nil {
		log.Fatal(err)
	}
	defer leader.Close()

	// A worker is normally another process, which builds the same problem.
	var workers sync.WaitGroup
	workers.Go(func() {
		if _, err := cluster.Work(ctx, cluster.WorkerSettings{URL: leader.URL()}, engine.Join(problem, engine.Settings{})); err != nil {
			log.Print(err)
		}
	})

	result, err := engine.Solve(ctx, problem, engine.Settings{Sharer: leader})
	if err != nil {
		log.Print(err)
	}
	// A worker that came too late for the search would wait for the next one.
	cancel()
	workers.Wait()
	fmt.Println(result.Status, result.Value)
	// Output: optimal 214
}
