package bench

import (
	"context"
	"fmt"
	"sync"
	"testing"
	"time"

	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/cluster"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/internal/testkit/mazetest"
)

// deterministicCost runs each method freely and in rounds.
func deterministicCost(b *testing.B) {
	timed := search.Limits{Time: 4 * time.Second}
	for _, c := range []struct {
		method flowshop.Method
		shop   string
		limits search.Limits
	}{
		{flowshop.BranchAndCut, "SDST50_ta011", timed},
		{flowshop.Exact, "SDST50_ta021", timed},
		// A time limit would have the free run plan its beam differently.
		{flowshop.Heuristic, "SDST50_ta041", search.Limits{Nodes: 10_000}},
	} {
		for _, deterministic := range []bool{false, true} {
			b.Run(fmt.Sprintf("%s/deterministic=%v", c.method, deterministic), func(b *testing.B) {
				solves(b, shop(b, c.shop), flowshop.Settings{
					Method: c.method, Threads: 2, Seed: 1, Deterministic: deterministic, Limits: c.limits,
				})
			})
		}
	}
}

// traffic counts the loans of the workers that it opens.
type traffic struct {
	loans, out, back atomic.Int64
	// idle has each loan returned at once, and calls enough at the goal.
	idle   bool
	goal   int64
	enough func()
}

type countedSolve struct {
	search.Portable
	traffic *traffic
}

type countedMethod struct {
	search.Method
	traffic *traffic
}

func (s countedSolve) Methods() map[string]search.Method {
	methods := s.Portable.Methods()
	for name, method := range methods {
		methods[name] = countedMethod{method, s.traffic}
	}
	return methods
}

func (m countedMethod) Explore(ctx context.Context, threads int, loan search.Subtrees) (rest search.Subtrees, err error) {
	t := m.traffic
	if rest = loan; !t.idle {
		rest, err = m.Method.Explore(ctx, threads, loan)
	}
	t.out.Add(int64(len(loan)))
	t.back.Add(int64(len(rest)))
	if t.loans.Inc() == t.goal {
		t.enough()
	}
	return rest, err
}

// share starts a leader and workers of one thread, until stop is called.
func (t *traffic) share(b *testing.B, workers int, open search.Opener) (leader *cluster.Leader, stop func()) {
	b.Helper()
	leader, err := cluster.NewLeader(b.Context(), cluster.LeaderSettings{Listen: "127.0.0.1:0"})
	if err != nil {
		b.Fatal(err)
	}
	counted := func(run *search.Run, problem []byte) (search.Portable, func(), error) {
		solve, free, err := open(run, problem)
		return countedSolve{solve, t}, free, err
	}
	ctx, cancel := context.WithCancel(b.Context())
	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			if _, err := cluster.Work(ctx, cluster.WorkerSettings{URL: leader.URL(), Threads: 1}, counted); err != nil {
				b.Error(err)
			}
		})
	}
	return leader, func() { cancel(); group.Wait(); leader.Close() }
}

// sharing measures what one leader can carry, and what a worker brings.
func sharing(b *testing.B) {
	for _, workers := range []int{1, 16, 128} {
		b.Run(fmt.Sprintf("loans/workers=%d", workers), func(b *testing.B) { loanRate(b, workers) })
	}
	for _, c := range []struct {
		method flowshop.Method
		shop   string
		limit  time.Duration
	}{{flowshop.BranchAndCut, "SDST50_ta011", 6 * time.Second}, {flowshop.Auto, "SDST100_ta013", time.Minute}} {
		settings := flowshop.Settings{Method: c.method, Threads: 2, Seed: 1, Limits: search.Limits{Time: c.limit}}
		b.Run(fmt.Sprintf("%s/processes=1", c.method), func(b *testing.B) { solves(b, shop(b, c.shop), settings) })
		b.Run(fmt.Sprintf("%s/processes=2", c.method), func(b *testing.B) {
			t := &traffic{}
			solvesWith(b, shop(b, c.shop), func() (flowshop.Settings, func()) {
				leader, stop := t.share(b, 1, flowshop.Join)
				shared := settings
				shared.Threads, shared.Sharer = 1, leader
				return shared, stop
			})
			loans := float64(max(1, t.loans.Load()))
			b.ReportMetric(float64(t.loans.Load())/b.Elapsed().Seconds(), "loans/s")
			b.ReportMetric(float64(t.out.Load())/loans, "B/loan")
			b.ReportMetric(float64(t.back.Load())/loans, "B/answer")
		})
	}
}

// loanRate has workers return each loan untouched. The leader, the server and
// the workers all share this machine.
func loanRate(b *testing.B, workers int) {
	const loans = 5000
	for b.Loop() {
		run := search.NewRun(b.Context(), search.Limits{Time: time.Minute})
		maze := mazetest.Maze{Depth: 12}.Start(run, search.TreeSettings{})
		widening, stopWidening := context.WithCancel(b.Context())
		maze.BeforeNode = func() error {
			if run.Progress().Open > int64(2*workers) {
				stopWidening()
			}
			return nil
		}
		err := maze.Search(widening, 1)
		stopWidening()
		t := &traffic{idle: true, goal: loans, enough: run.Close}
		leader, stop := t.share(b, workers, mazetest.Open(nil))
		if err == nil {
			err = leader.Share(run.Context(), run, maze)
		}
		if stop(); err != nil || t.loans.Load() < loans {
			b.Fatalf("%d loans, error %v", t.loans.Load(), err)
		}
	}
	b.ReportMetric(loans*float64(b.N)/b.Elapsed().Seconds(), "loans/s")
}
