package heuristic_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/heuristic"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/incumbent"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/moves"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// trial is a search in a deterministic run.
type trial struct {
	*heuristic.Search
	shop *timing.Shop
	best *incumbent.Best
}

func newTrial(t testing.TB, in *instance.Instance, objective instance.Objective) trial {
	t.Helper()
	levels, err := in.Levels(objective)
	if err != nil {
		t.Fatal(err)
	}
	run := search.NewRun(t.Context(), search.Limits{})
	run.MakeDeterministic()
	t.Cleanup(run.Close)
	shop := timing.New(in, levels)
	best := incumbent.New(run, shop)
	return trial{heuristic.New(shop, best, 1), shop, best}
}

// spend searches for so much counted work, and returns the incumbent.
func (s trial) spend(t testing.TB, work time.Duration, threads int) ([]int, timing.Score) {
	t.Helper()
	ctx, end := search.WithAllowance(context.Background(), work)
	defer end()
	if err := s.Run(ctx, threads); err != nil {
		t.Fatal(err)
	}
	return s.best.Get()
}

func TestFindsTheOptimumOfSmallShops(t *testing.T) {
	shops := uint64(400)
	if testing.Short() {
		shops = 100
	}
	for seed := range shops {
		in, objective := shoptest.WithRules(seed, 7)
		s := newTrial(t, in, objective)
		optimum, want := shoptest.Best(in, s.shop.Levels)
		for spent := time.Duration(0); ; spent += time.Millisecond / 2 {
			_, got := s.spend(t, time.Millisecond/2, 1+int(seed%2))
			if got.Feasible() == (optimum != nil) && slices.Equal(got.Values[:len(want)], want) {
				break
			}
			if spent > 30*time.Millisecond {
				t.Fatalf("seed %d, %s: %+v; want %v", seed, objective, got, want)
			}
		}
	}
}

func TestRepeatsItselfAndKeepsTheOrderRules(t *testing.T) {
	for seed := range uint64(30) {
		in, _ := shoptest.WithRules(seed, 40)
		threads := 1 + int(seed%3)
		got, _ := newTrial(t, in, "makespan,setup").spend(t, 8*time.Millisecond, threads)
		s := newTrial(t, in, "makespan,setup")
		if again, _ := s.spend(t, 8*time.Millisecond, threads); !slices.Equal(got, again) {
			t.Fatalf("seed %d: %v, and then %v", seed, got, again)
		}
		if !slices.Equal(got, moves.NewRules(s.shop).Repair(got)) {
			t.Fatalf("seed %d: %v breaks a precedence or moves a frozen job", seed, got)
		}
	}
}

// hidden returns a shop whose deadlines and forbidden changeovers leave little more than
// one random sequence, and that sequence.
func hidden(t *testing.T, seed uint64, jobs int, slack int64) (*instance.Instance, []int) {
	t.Helper()
	in, err := instance.Generate(instance.PaperClass(jobs, 5, seed))
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(seed, 0))
	sequence := random.Perm(jobs)
	for k, job := range sequence[1:] {
		for from := range jobs {
			if from != sequence[k] && random.IntN(2) == 0 {
				in.Forbid(from, job, random.IntN(5))
			}
		}
	}
	e, _ := in.Evaluate(sequence)
	for job := range e.Completions {
		e.Completions[job] += random.Int64N(slack + 1)
	}
	if err := in.SetRules(instance.Rules{Deadline: e.Completions}); err != nil {
		t.Fatal(err)
	}
	return in, sequence
}

func TestFindsItsWayToAFeasibleSequence(t *testing.T) {
	for seed := range uint64(4) {
		in, _ := hidden(t, seed, 40, 300)
		s := newTrial(t, in, "completion")
		if err := s.First(t.Context()); err != nil {
			t.Fatal(err)
		}
		_, score := s.best.Get()
		if score.Feasible() {
			t.Fatalf("seed %d: the shop is too easy", seed)
		}
		for turns := 0; !score.Feasible(); turns++ {
			if _, score = s.spend(t, 5*time.Millisecond, 1); turns > 60 {
				t.Fatalf("seed %d: %+v", seed, score)
			}
		}
	}
}

func TestTakesUpASuggestion(t *testing.T) {
	in, sequence := hidden(t, 1, 100, 0)
	s := newTrial(t, in, "makespan")
	s.best.Suggest(sequence)
	if _, score := s.spend(t, time.Millisecond, 1); !score.Feasible() {
		t.Fatalf("%+v; want a feasible sequence", score)
	}
}

func TestStopsAtTheNodeLimitAndReturnsItsMemory(t *testing.T) {
	in, _ := hidden(t, 1, 30, 1000)
	levels, _ := in.Levels("completion")
	for _, memory := range []int64{1, 1 << 30} {
		run, shop := search.NewRun(t.Context(), search.Limits{Nodes: 40, Memory: memory}), timing.New(in, levels)
		best := incumbent.New(run, shop)
		s := heuristic.New(shop, best, 1)
		err := s.Run(t.Context(), 3)
		s.Close()
		run.Close()
		if sequence, _ := best.Get(); err != nil || sequence == nil || run.Status() != search.NodeLimit || run.Budget().Free() != memory {
			t.Fatalf("memory %d: %v, %v, %v, with %d free", memory, sequence, err, run.Status(), run.Budget().Free())
		}
	}
}
