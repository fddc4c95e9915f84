package instance_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/sdstpar/sdstpar/instance"
)

func Example() {
	shop, err := instance.Read(strings.NewReader(`job,Saw,Oven
Door,1.5,2
Frame,1,3

from/to,Door,Frame
Door,-,0.5
Frame,0.25,-`))
	if err != nil {
		log.Fatal(err)
	}
	ticks, err := shop.Makespan([]int{1, 0})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(shop)
	fmt.Println(shop.JobName(1), "first takes", shop.Time(ticks))
	// Output:
	// 2 jobs, 2 machines (Saw, Oven), setups by job, the same on all machines
	// Frame first takes 6.25
}

func ExampleInstance_Evaluate() {
	shop, err := instance.Read(strings.NewReader(`{"version": 2, "jobs": ["Door", "Frame"],
		"processing": [[3, 2], [1, 4]], "due": [5, 8], "weight": [2, 1], "breaks": [[], [[6, 7]]]}`))
	if err != nil {
		log.Fatal(err)
	}
	levels, err := shop.Levels("tardiness,makespan")
	if err != nil {
		log.Fatal(err)
	}
	for _, sequence := range [][]int{{0, 1}, {1, 0}} {
		e, err := shop.Evaluate(sequence)
		if err != nil {
			log.Fatal(err)
		}
		for _, level := range levels {
			fmt.Println(shop.JobName(sequence[0]), "first:", level.Name, level.InFileUnits(level.Value(e.Measures)))
		}
	}
	// Output:
	// Door first: tardiness 2
	// Door first: makespan 10
	// Frame first: tardiness 6
	// Frame first: makespan 8
}
