package heuristic_test

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/heuristic"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/incumbent"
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
