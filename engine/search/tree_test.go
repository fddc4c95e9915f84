package search_test

import (
	"context"
	"errors"
	"math"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/testkit/mazetest"
	"github.com/sdstpar/sdstpar/internal/wire"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func start(t testing.TB, maze mazetest.Maze, limits search.Limits, settings search.TreeSettings) *mazetest.Solve {
	run := search.NewRun(t.Context(), limits)
	t.Cleanup(run.Close)
	return maze.Start(run, settings)
}

func wantOptimum(t *testing.T, s *mazetest.Solve, err error) {
	t.Helper()
	if err = errors.Join(err, s.Proven()); err != nil {
		t.Fatal(err)
	}
}

func TestFindsTheOptimumWithAValidBoundThroughout(t *testing.T) {
	for seed := range uint64(60) {
		limits := search.Limits{Memory: []int64{0, 1, 2000}[seed%3]}
		s := start(t, mazetest.Maze{Seed: seed, Depth: 1 + int(seed%10)}, limits, search.TreeSettings{Dive: float64(seed%5) / 4})
		if seed%7 < 2 {
			s.Run.MakeDeterministic()
		}
		wantOptimum(t, s, s.Search(t.Context(), []int{1, 2, 3, 16}[seed%4]))
		s.Tree().Close()
		if budget := s.Run.Budget(); budget.Free() != budget.Limit() {
			t.Fatalf("seed %d: %d bytes are still charged", seed, budget.Limit()-budget.Free())
		}
	}
}

func TestOpenNodesStayWithinTheBudget(t *testing.T) {
	most := map[int64]int64{}
	for _, memory := range []int64{0, 10_000} {
		s := start(t, mazetest.Maze{Seed: 1, Depth: 12}, search.Limits{Memory: memory}, search.TreeSettings{})
		s.BeforeNode = func() error {
			most[memory] = max(most[memory], 100*s.Run.Progress().Open)
			return nil
		}
		wantOptimum(t, s, s.Search(t.Context(), 1))
	}
	if most[0] < 50_000 || most[10_000] > 10_000 {
		t.Errorf("the pool held at most %v bytes, by limit", most)
	}
}

func TestPausedSearchGoesOn(t *testing.T) {
	s := start(t, mazetest.Maze{Seed: 2, Depth: 10}, search.Limits{}, search.TreeSettings{Dive: 1})
	var err error
	timeSlices := 0
	for ; err == nil && s.Run.Context().Err() == nil; timeSlices++ {
		ctx, cancel := context.WithCancel(t.Context())
		var nodes atomic.Int32
		s.BeforeNode = func() error {
			// Every worker cancels, lest the others run on while the first is descheduled.
			if nodes.Add(1) >= 20 {
				cancel()
			}
			return nil
		}
		err = s.Search(ctx, 1+timeSlices%4)
		cancel()
	}
	if wantOptimum(t, s, err); timeSlices < 10 {
		t.Errorf("only %d time slices", timeSlices)
	}
}

func TestFailureKeepsTheNodeOpen(t *testing.T) {
	for want, fail := range map[string]func() error{
		"broken":      func() error { return errors.New("broken") },
		"panic: ouch": func() error { panic("ouch") },
		"exited":      func() error { runtime.Goexit(); return nil },
	} {
		for threads, at := range map[int]int32{1: 40, 2: 1, 3: 40} {
			s := start(t, mazetest.Maze{Seed: 3, Depth: 8}, search.Limits{}, search.TreeSettings{})
			var nodes atomic.Int32
			s.BeforeNode = func() error {
				if nodes.Add(1) == at {
					return fail()
				}
				return nil
			}
			// Other workers may take the node over, and finish, before they hear of the failure.
			err := s.Search(t.Context(), threads)
			if err == nil || !strings.Contains(err.Error(), want) || (threads == 1 && s.Run.Status() != search.Interrupted) {
				t.Fatalf("%v, error %v; want interrupted by %q", s.Run.Status(), err, want)
			}
			wantOptimum(t, s, s.Search(t.Context(), 2))
		}
	}
}

func TestExhaustedTreeProvesOnlyItsCutoff(t *testing.T) {
	m := start(t, mazetest.Maze{Seed: 4, Depth: 8}, search.Limits{}, search.TreeSettings{})
	s := start(t, mazetest.Maze{Seed: 4, Depth: 8}, search.Limits{}, search.TreeSettings{Cutoff: new(m.Optimum - 3)})
	if err := s.Search(t.Context(), 2); err != nil || !s.Tree().Exhausted() || s.Run.Bound() != m.Optimum-3 || s.Run.Status() != search.Interrupted {
		t.Errorf("%v with bound %v, error %v; want the bound %v", s.Run.Status(), s.Run.Bound(), err, m.Optimum-3)
	}
}

// leastOpenBound reads the bound from the tree's open nodes, not from its accounts.
func leastOpenBound(t *testing.T, s *mazetest.Solve) float64 {
	t.Helper()
	r := wire.NewReader(s.Frontier().Snapshot())
	least := min(r.Float(), s.Run.Value())
	for range r.Len() {
		least = min(least, r.Float())
		r.Float() // the estimate
	}
	if r.Failed() {
		t.Fatal("the snapshot is malformed")
	}
	return least
}

func TestLimits(t *testing.T) {
	for want, limits := range map[search.Status]search.Limits{
		search.NodeLimit: {Nodes: 50}, search.GapLimit: {Gap: 0.9}, search.TimeLimit: {Time: time.Millisecond},
	} {
		s := start(t, mazetest.Maze{Seed: 5, Depth: 12}, limits, search.TreeSettings{})
		if want == search.TimeLimit {
			s.BeforeNode = func() error { <-s.Run.Context().Done(); return nil }
		}
		// A second thread could hold the bound down until the first has done all else.
		err := s.Search(t.Context(), 1)
		if p := s.Run.Progress(); err != nil || s.Run.Status() != want || p.Bound != leastOpenBound(t, s) || p.Bound > s.Optimum ||
			(want != search.TimeLimit && p.Bound <= 0) || (want == search.GapLimit && search.Gap(p.Value, p.Bound) > limits.Gap) || (want == search.NodeLimit && p.Nodes > 52) {
			t.Errorf("%v at %+v, error %v; want %v", s.Run.Status(), p, err, want)
		}
	}
}

func TestTreeWithoutSolutionsIsInfeasible(t *testing.T) {
	s := start(t, mazetest.Maze{Seed: 6, Depth: 3}, search.Limits{}, search.TreeSettings{})
	s.Best = search.NewIncumbent(s.Run, func([]int) (float64, error) { return math.Inf(1), nil })
	s.Optimum = math.Inf(1)
	if err := s.Search(t.Context(), 2); err != nil || s.Run.Status() != search.Infeasible {
		t.Errorf("%v, error %v; want infeasible", s.Run.Status(), err)
	}
}

func TestWatcherPanicEndsTheRun(t *testing.T) {
	run := search.NewRun(t.Context(), search.Limits{})
	run.Watch(time.Millisecond, func(search.Progress) { panic("ouch") })
	<-run.Context().Done()
	if run.Close(); run.Err() == nil {
		t.Error("no error")
	}
}
