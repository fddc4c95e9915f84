package search_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/nodepool"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// maze is a binary tree with a cost on each edge. A node is its number in
// breadth-first order, and a solution is one leaf.
type maze struct {
	costs   []float64 // from the root
	optimum float64
}

func newMaze(seed uint64, depth int) *maze {
	rng := rand.New(rand.NewPCG(seed, 0))
	m := &maze{costs: make([]float64, 2<<depth)}
	for node := 2; node < len(m.costs); node++ {
		m.costs[node] = m.costs[node/2] + float64(rng.IntN(3))
		if m.leaf(node) {
			m.costs[node] += 30
		}
	}
	m.optimum = slices.Min(m.costs[len(m.costs)/2:])
	return m
}

func (m *maze) leaf(node int) bool { return 2*node >= len(m.costs) }

// solve is a search of the maze that a test can meddle with before each node.
type solve struct {
	run    *search.Run
	best   *search.Incumbent[int]
	tree   *search.Tree[int]
	maze   *maze
	meddle func() error
}

func (m *maze) start(t *testing.T, limits search.Limits, settings search.TreeSettings) *solve {
	s := &solve{run: search.NewRun(t.Context(), limits), maze: m, meddle: func() error { return nil }}
	t.Cleanup(s.run.Close)
	s.best = search.NewIncumbent(s.run, func(leaf []int) (float64, error) { return m.costs[leaf[0]], nil })
	s.tree = search.NewTree(s.run, settings, nodepool.Item[int]{Node: 1})
	return s
}

func (s *solve) search(ctx context.Context, threads int) error {
	return s.tree.Search(ctx, threads, func(int) (search.Expander[int], error) { return s.expand, nil })
}

func (s *solve) expand(_ context.Context, task *search.Task[int]) error {
	if err := s.meddle(); err != nil {
		return err
	}
	if bound := s.run.Bound(); bound > s.maze.optimum {
		return fmt.Errorf("the bound %v exceeds the optimum %v", bound, s.maze.optimum)
	}
	s.run.Count(1)
	if s.maze.leaf(task.Node) {
		_, err := s.best.Offer([]int{task.Node}, "leaf")
		return err
	}
	for child := 2 * task.Node; child < 2*task.Node+2; child++ {
		task.Add(nodepool.Item[int]{Node: child, Bound: s.maze.costs[child], Bytes: 100})
	}
	return nil
}

func (s *solve) wantOptimum(t *testing.T, err error) {
	t.Helper()
	if p := s.run.Progress(); err != nil || s.run.Status() != search.Optimal || p.Value != s.maze.optimum || p.Bound != p.Value || s.run.Contradicted() {
		t.Fatalf("%v at %+v, error %v; want the optimum %v", s.run.Status(), p, err, s.maze.optimum)
	}
}

func TestFindsTheOptimumWithAValidBoundThroughout(t *testing.T) {
	for seed := range uint64(60) {
		limits := search.Limits{Memory: []int64{0, 1, 2000}[seed%3]}
		s := newMaze(seed, 1+int(seed%10)).start(t, limits, search.TreeSettings{Dive: float64(seed%5) / 4})
		s.wantOptimum(t, s.search(t.Context(), []int{1, 2, 3, 16}[seed%4]))
		s.tree.Close()
		if budget := s.run.Budget(); budget.Free() != budget.Limit() {
			t.Fatalf("seed %d: %d bytes are still charged", seed, budget.Limit()-budget.Free())
		}
	}
}

func TestOpenNodesStayWithinTheBudget(t *testing.T) {
	most := map[int64]int64{}
	for _, memory := range []int64{0, 10_000} {
		s := newMaze(1, 12).start(t, search.Limits{Memory: memory}, search.TreeSettings{})
		s.meddle = func() error {
			most[memory] = max(most[memory], 100*s.run.Progress().Open)
			return nil
		}
		s.wantOptimum(t, s.search(t.Context(), 1))
	}
	if most[0] < 50_000 || most[10_000] > 10_000 {
		t.Errorf("the pool held at most %v bytes, by limit", most)
	}
}

func TestPausedSearchGoesOn(t *testing.T) {
	s := newMaze(2, 10).start(t, search.Limits{}, search.TreeSettings{Dive: 1})
	var err error
	turns := 0
	for ; err == nil && s.run.Context().Err() == nil; turns++ {
		ctx, cancel := context.WithCancel(t.Context())
		var nodes atomic.Int32
		s.meddle = func() error {
			if nodes.Add(1) == 20 {
				cancel()
			}
			return nil
		}
		err = s.search(ctx, 1+turns%4)
		cancel()
	}
	if s.wantOptimum(t, err); turns < 10 {
		t.Errorf("only %d turns", turns)
	}
}

func TestFailureKeepsTheNodeOpen(t *testing.T) {
	for want, fail := range map[string]func() error{
		"broken":      func() error { return errors.New("broken") },
		"panic: ouch": func() error { panic("ouch") },
		"exited":      func() error { runtime.Goexit(); return nil },
	} {
		for _, at := range []int32{1, 40} {
			s := newMaze(3, 8).start(t, search.Limits{}, search.TreeSettings{})
			var nodes atomic.Int32
			s.meddle = func() error {
				if nodes.Add(1) == at {
					return fail()
				}
				return nil
			}
			if err := s.search(t.Context(), 3); err == nil || !strings.Contains(err.Error(), want) || s.run.Status() != search.Interrupted {
				t.Fatalf("%v, error %v; want interrupted by %q", s.run.Status(), err, want)
			}
			s.wantOptimum(t, s.search(t.Context(), 2))
		}
	}
}

func TestExhaustedTreeProvesOnlyItsCutoff(t *testing.T) {
	m := newMaze(4, 8)
	s := m.start(t, search.Limits{}, search.TreeSettings{Cutoff: new(m.optimum - 3)})
	if err := s.search(t.Context(), 2); err != nil || !s.tree.Exhausted() || s.run.Bound() != m.optimum-3 || s.run.Status() != search.Interrupted {
		t.Errorf("%v with bound %v, error %v; want the bound %v", s.run.Status(), s.run.Bound(), err, m.optimum-3)
	}
}

func TestLimits(t *testing.T) {
	for want, limits := range map[search.Status]search.Limits{
		search.NodeLimit: {Nodes: 50}, search.GapLimit: {Gap: 0.9}, search.TimeLimit: {Time: time.Millisecond},
	} {
		s := newMaze(5, 12).start(t, limits, search.TreeSettings{})
		if want == search.TimeLimit {
			s.meddle = func() error { <-s.run.Context().Done(); return nil }
		}
		err := s.search(t.Context(), 2)
		if p := s.run.Progress(); err != nil || s.run.Status() != want || p.Bound > s.maze.optimum || (want == search.NodeLimit && p.Nodes > 52) {
			t.Errorf("%v at %+v, error %v; want %v", s.run.Status(), p, err, want)
		}
	}
}

func TestTreeWithoutSolutionsIsInfeasible(t *testing.T) {
	s := newMaze(6, 3).start(t, search.Limits{}, search.TreeSettings{})
	s.best = search.NewIncumbent(s.run, func([]int) (float64, error) { return math.Inf(1), nil })
	s.maze.optimum = math.Inf(1)
	if err := s.search(t.Context(), 2); err != nil || s.run.Status() != search.Infeasible {
		t.Errorf("%v, error %v; want infeasible", s.run.Status(), err)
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
