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

// oddCycle knows that at most half of an odd cycle's columns, rounded down, can be 1.
type oddCycle []int

func (oddCycle) Name() string { return "odd cycle" }

// Separate may return a row that x meets: the engine keeps only the violated ones.
func (c oddCycle) Separate(context.Context, []float64) ([]engine.Row, error) {
	return []engine.Row{engine.AtMost(float64(len(c)/2), engine.Sum(c...)...)}, nil
}

func ExampleSeparator() {
	problem := &engine.Problem{Maximize: true}
	var cycle oddCycle
	for range 5 {
		cycle = append(cycle, problem.AddBinary("", 1))
	}
	for k := range cycle {
		problem.AddRow("", engine.AtMost(1, engine.Sum(cycle[k], cycle[(k+1)%5])...))
	}
	problem.NewPlugins = func() engine.Plugins { return engine.Plugins{Separators: []engine.Separator{cycle}} }

	// A cut that lost the debug solution would end the solve with an error.
	result, err := engine.Solve(context.Background(), problem, engine.Settings{Debug: []float64{1, 0, 1, 0, 0}, NoHeuristics: true})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Value, "with", result.Cuts[0].Cuts, result.Cuts[0].Family, "cut")
	// Output: 2 with 1 odd cycle cut
}
