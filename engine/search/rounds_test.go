package search_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/testkit/mazetest"
)

func TestDeterministicSearchIgnoresTiming(t *testing.T) {
	for _, limits := range []search.Limits{{}, {Nodes: 3000}, {Gap: 0.7}, {Memory: 20_000, Nodes: 5000}} {
		outcomes := map[string]bool{}
		for range 4 {
			s := start(t, mazetest.Maze{Seed: 1, Depth: 13}, limits, search.TreeSettings{Dive: 0.5})
			s.Run.MakeDeterministic()
			s.BeforeNode = func() error {
				if rand.IntN(20) == 0 {
					runtime.Gosched()
				}
				return nil
			}
			// Short time slices, as when methods share the threads.
			for s.Run.Context().Err() == nil {
				ctx, end := search.WithAllowance(s.Run.Context(), 30*time.Millisecond)
				if err := s.Search(ctx, 4); err != nil || end() <= 0 {
					t.Fatalf("a time slice did no work, or failed: %v", err)
				}
			}
			leaf, _ := s.Best.Best()
			p := s.Run.Progress()
			if p.Bound <= 0 || p.Bound != leastOpenBound(t, s) {
				t.Errorf("%+v: the bound is %v, and the open nodes' %v", limits, p.Bound, leastOpenBound(t, s))
			}
			outcomes[fmt.Sprint(s.Run.Status(), leaf, p.Bound, p.Nodes)] = true
		}
		if len(outcomes) != 1 {
			t.Errorf("%+v: the runs differ: %v", limits, outcomes)
		}
	}
}

func TestAllowancesNest(t *testing.T) {
	outer, endOuter := search.WithAllowance(t.Context(), 10)
	inner, endInner := search.WithAllowance(outer, 100)
	if search.Spend(inner, 9); inner.Err() != nil {
		t.Error("cancelled with work left")
	}
	if search.Spend(inner, 3); inner.Err() == nil || endInner() != 12 || endOuter() != 12 {
		t.Error("the outer allowance was not charged")
	}
}
