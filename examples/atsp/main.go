// Command atsp finds the shortest directed tour in a TSPLIB file. Its subtour
// rows are lazy. The page docs/embedding.md walks through it.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"runtime"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/separators"
)

// model states the tour with a binary column for each arc.
func model(distance [][]float64) (*engine.Problem, separators.Tour) {
	n, problem := len(distance), &engine.Problem{}
	arc := make([]int, n*n)
	out, in := make([][]int, n), make([][]int, n)
	for from := range n {
		for to := range n {
			if from != to {
				column := problem.AddBinary("", distance[from][to])
				arc[from*n+to], out[from], in[to] = column, append(out[from], column), append(in[to], column)
			}
		}
	}
	for city := range n {
		problem.AddRow(fmt.Sprint("leave ", city+1), engine.Equal(1, engine.Sum(out[city]...)...))
		problem.AddRow(fmt.Sprint("enter ", city+1), engine.Equal(1, engine.Sum(in[city]...)...))
	}
	tour := separators.Tour{Cities: n, Column: func(from, to int) int { return arc[from*n+to] }}
	problem.NewPlugins = func() engine.Plugins {
		subtours := separators.NewSubtours(tour)
		return engine.Plugins{
			Lazy:       []engine.LazyConstraint{subtours},
			Separators: []engine.Separator{subtours, separators.NewLiftedCycles(tour), separators.NewCombs(tour)},
		}
	}
	return problem, tour
}

// solve returns the result, and its tour with the cities numbered from 1.
func solve(ctx context.Context, distance [][]float64, settings engine.Settings) (result engine.Result, cities []int, err error) {
	problem, tour := model(distance)
	result, err = engine.Solve(ctx, problem, settings)
	for from := 0; result.X != nil && len(cities) < tour.Cities; {
		to := 0
		for to == from || result.X[tour.Column(from, to)] == 0 {
			to++
		}
		cities, from = append(cities, from+1), to
	}
	return result, cities, err
}

func main() {
	runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 1) // a spare processor; see docs/embedding.md
	var settings engine.Settings
	flag.IntVar(&settings.Threads, "threads", 0, "workers; 0 for one on each core")
	flag.DurationVar(&settings.Limits.Time, "time-limit", 0, "such as 60s; 0 for none")
	flag.Parse()
	log.SetFlags(0)
	if flag.NArg() != 1 {
		log.Fatal("usage: atsp [-threads N] [-time-limit T] FILE")
	}
	distance, err := read(flag.Arg(0))
	if err != nil {
		log.Fatal(err)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	result, cities, err := solve(ctx, distance, settings)
	stop()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v value %.0f bound %.0f nodes %d\n%v\n", result.Status, result.Value, result.Bound, result.Nodes, cities)
}
