package portfolio_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/portfolio"
	"github.com/sdstpar/sdstpar/instance"
)

// shuffler is a whole method: it tries random sequences.
type shuffler struct {
	in   *instance.Instance
	best *search.Incumbent[int]
	rng  *rand.Rand
}

func (*shuffler) Serial() bool { return true }

func (s *shuffler) Run(ctx context.Context, _ int) error {
	for ctx.Err() == nil {
		if _, err := s.best.Offer(s.rng.Perm(s.in.Jobs()), "shuffle"); err != nil {
			return err
		}
		s.best.Run().Count(1)
		search.Spend(ctx, time.Duration(5*s.in.Jobs()*s.in.Machines()))
	}
	return nil
}

func ExampleMethod() {
	in, err := instance.Benchmark("SDST10_ta001")
	if err != nil {
		fmt.Println(err)
		return
	}
	run := search.NewRun(context.Background(), search.Limits{Nodes: 10_000})
	defer run.Close()
	run.MakeDeterministic()
	best := search.NewIncumbent(run, func(sequence []int) (float64, error) {
		makespan, err := in.Makespan(sequence)
		return float64(makespan), err
	})

	p := portfolio.New(run)
	defer p.Close()
	p.Add("shuffle", &shuffler{in, best, rand.New(rand.NewPCG(1, 0))}, portfolio.Fixed(1))
	err = p.Run(1)
	fmt.Println(run.Status(), run.Value(), err)
	// Output: node_limit 1429 <nil>
}
