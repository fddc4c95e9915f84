// Command ordering solves the linear ordering problem of a LOLIB file: it orders
// the items so that the weights from earlier to later ones add up to the most.
// The model has no rows but lazy ones, is a maximisation and has an offset.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"strconv"
	"strings"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/separators"
)

// model has a column for each pair a < b, which is 1 if a comes first.
func model(weight [][]float64) (*engine.Problem, separators.Order) {
	problem := &engine.Problem{Maximize: true}
	for b := range weight {
		for a := range b {
			problem.AddBinary(fmt.Sprintf("%d before %d", a+1, b+1), weight[a][b]-weight[b][a])
			problem.Offset += weight[b][a]
		}
	}
	order := separators.Order{Items: len(weight), Column: func(a, b int) int { return b*(b-1)/2 + a }}
	problem.NewPlugins = func() engine.Plugins {
		cycles := separators.NewThreeCycles(order)
		return engine.Plugins{Lazy: []engine.LazyConstraint{cycles}, Separators: []engine.Separator{cycles}}
	}
	return problem, order
}

// solve returns the result, and its order with the items numbered from 1.
func solve(ctx context.Context, weight [][]float64, settings engine.Settings) (engine.Result, []int, error) {
	problem, order := model(weight)
	result, err := engine.Solve(ctx, problem, settings)
	if result.X == nil {
		return result, nil, err
	}
	place, items := make([]int, order.Items), make([]int, order.Items)
	for b := range order.Items {
		for a := range b {
			first := int(result.X[order.Column(a, b)])
			place[a], place[b] = place[a]+1-first, place[b]+first
		}
	}
	for item := range items {
		items[place[item]] = item + 1
	}
	return result, items, err
}

// read reads the size and then the square matrix.
func read(path string) ([][]float64, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var numbers []float64
	for word := range strings.FieldsSeq(string(text)) {
		number, err := strconv.ParseInt(word, 10, 64)
		if err != nil {
			return nil, fmt.Errorf("%s: %.20q is no whole number", path, word)
		}
		numbers = append(numbers, float64(number))
	}
	if len(numbers) == 0 || numbers[0] < 2 || numbers[0]*numbers[0] != float64(len(numbers)-1) {
		return nil, fmt.Errorf("%s: expected a size of at least 2, and a square matrix of that size", path)
	}
	weight := make([][]float64, int(numbers[0]))
	for a := range weight {
		weight[a] = numbers[1+a*len(weight):][:len(weight)]
	}
	return weight, nil
}

func main() {
	runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 1) // a spare processor; see docs/embedding.md
	var settings engine.Settings
	flag.IntVar(&settings.Threads, "threads", 0, "workers; 0 for one on each core")
	flag.DurationVar(&settings.Limits.Time, "time-limit", 0, "such as 60s; 0 for none")
	flag.Parse()
	log.SetFlags(0)
	if flag.NArg() != 1 {
		log.Fatal("usage: ordering [-threads N] [-time-limit T] FILE")
	}
	weight, err := read(flag.Arg(0))
	if err != nil {
		log.Fatal(err)
	}
	result, items, err := solve(context.Background(), weight, settings)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v value %.0f bound %.0f nodes %d\n%v\n", result.Status, result.Value, result.Bound, result.Nodes, items)
}
