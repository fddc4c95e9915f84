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
