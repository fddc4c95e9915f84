// Command tsp finds the shortest tour through the points of a TSPLIB file, with
// a branching rule and a heuristic of its own.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"regexp"
	"runtime"
	"strings"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/separators"
)

// cities holds the points. The model has a binary column for each edge.
type cities [][2]float64

func (c cities) distance(a, b int) float64 {
	return math.Round(math.Hypot(c[a][0]-c[b][0], c[a][1]-c[b][1]))
}

func edge(a, b int) int { return max(a, b)*(max(a, b)-1)/2 + min(a, b) }

func (c cities) model() *engine.Problem {
	problem := &engine.Problem{}
	at := make([][]int, len(c))
	for b := range c {
		for a := range b {
			column := problem.AddBinary("", c.distance(a, b))
			at[a], at[b] = append(at[a], column), append(at[b], column)
		}
	}
	for _, edges := range at {
		problem.AddRow("", engine.Equal(2, engine.Sum(edges...)...))
	}
	problem.NewPlugins = func() engine.Plugins {
		tour := separators.Tour{Cities: len(c), Column: edge}
		subtours := separators.NewSubtours(tour)
		return engine.Plugins{
			Lazy:       []engine.LazyConstraint{subtours},
			Separators: []engine.Separator{subtours, separators.NewCombs(tour)},
			Heuristics: []engine.Heuristic{&followLP{cities: c}},
			Brancher:   longEdge{problem},
		}
	}
	return problem
}

var euclidean = regexp.MustCompile(`(?s)EDGE_WEIGHT_TYPE\s*:\s*EUC_2D.*NODE_COORD_SECTION(.*?)(?:EOF|$)`)

func read(path string) (c cities, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	section := euclidean.FindStringSubmatch(string(text))
	if section == nil {
		return nil, fmt.Errorf("%s: not a TSPLIB file of the type EUC_2D", path)
	}
	for line := range strings.Lines(strings.TrimSpace(section[1])) {
		var number, x, y float64
		if _, err := fmt.Sscan(line, &number, &x, &y); err != nil {
			return nil, fmt.Errorf("%s: city %d: %w", path, len(c)+1, err)
		}
		c = append(c, [2]float64{x, y})
	}
	if len(c) < 3 {
		return nil, fmt.Errorf("%s: a tour needs three cities", path)
	}
	return c, nil
}

func main() {
	runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 1) // a spare processor; see docs/embedding.md
	settings := engine.Settings{OnIncumbent: func(s engine.Solution) error {
		log.Printf("length %.0f from %s", s.Value, s.Source)
		return nil
	}}
	flag.IntVar(&settings.Threads, "threads", 0, "workers; 0 for one on each core")
	flag.DurationVar(&settings.Limits.Time, "time-limit", 0, "such as 60s; 0 for none")
	flag.Parse()
	log.SetFlags(0)
	if flag.NArg() != 1 {
		log.Fatal("usage: tsp [-threads N] [-time-limit T] FILE")
	}
	c, err := read(flag.Arg(0))
	if err != nil {
		log.Fatal(err)
	}
	result, err := engine.Solve(context.Background(), c.model(), settings)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v value %.0f bound %.0f nodes %d\n", result.Status, result.Value, result.Bound, result.Nodes)
}
