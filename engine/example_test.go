package engine_test

import (
	"context"
	"fmt"

	"github.com/sdstpar/sdstpar/engine"
)

func ExampleSolve() {
	problem := &engine.Problem{Maximize: true}
	tables, chairs := problem.AddInteger("tables", 0, 10, 7), problem.AddInteger("chairs", 0, 10, 3)
	problem.AddRow("wood", engine.AtMost(25, engine.Times(6, tables), engine.Times(2, chairs)))
	problem.AddRow("hours", engine.AtMost(17, engine.Times(3, tables), engine.Times(2, chairs)))

	result, err := engine.Solve(context.Background(), problem, engine.Settings{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Status, result.Value, "from", result.X[tables], "tables and", result.X[chairs], "chairs")
	// Output: optimal 30 from 3 tables and 3 chairs
}

// noNeighbours forbids choosing two columns in a row.
type noNeighbours struct{}

func (noNeighbours) Name() string { return "neighbours" }

func (noNeighbours) Enforce(_ context.Context, x []float64) (rows []engine.Row, err error) {
	for k := 1; k < len(x); k++ {
		if x[k-1]+x[k] > 1 {
			rows = append(rows, engine.AtMost(1, engine.Sum(k-1, k)...))
		}
	}
	return rows, nil
}

func ExampleLazyConstraint() {
	problem := &engine.Problem{Maximize: true}
	for _, profit := range []float64{4, 6, 5, 1, 2, 4} {
		problem.AddBinary("", profit)
	}
	problem.NewPlugins = func() engine.Plugins { return engine.Plugins{Lazy: []engine.LazyConstraint{noNeighbours{}}} }

	result, err := engine.Solve(context.Background(), problem, engine.Settings{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Value, result.X)
	// Output: 13 [1 0 1 0 0 1]
}
