package cluster

import (
	"context"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
)

func TestMain(m *testing.M) { highstest.Main(m) }

// worked reports whether the leader has accepted any node from a worker.
func worked(leader *Leader) bool {
	workers := leader.Workers()
	return len(workers) > 0 && workers[0].Nodes > 0
}

// brake holds each of the leader's own nodes until a worker has done some.
type brake struct{ leader *Leader }

func (b brake) Branch(ctx context.Context, node *engine.Node) ([]engine.Child, bool, error) {
	for b.leader != nil && node.Depth() > 2 && !worked(b.leader) && ctx.Err() == nil {
		time.Sleep(time.Millisecond)
	}
	return nil, false, nil
}

// knapsack returns a problem that takes some branching.
func knapsack() *engine.Problem {
	rng, problem := rand.New(rand.NewPCG(1, 1)), &engine.Problem{Maximize: true}
	rows := make([][]engine.Term, 5)
	for range 26 {
		column := problem.AddBinary("", float64(500+rng.IntN(500)))
		for k := range rows {
			rows[k] = append(rows[k], engine.Times(float64(500+rng.IntN(500)), column))
		}
	}
	for _, terms := range rows {
		problem.AddRow("", engine.AtMost(9600, terms...))
	}
	return problem
}

func TestSharedProblemWithPlugins(t *testing.T) {
	highstest.Require(t)
	build := func(b brake) *engine.Problem {
		problem := knapsack()
		problem.NewPlugins = func() engine.Plugins { return engine.Plugins{Brancher: b} }
		return problem
	}
	settings := engine.Settings{Threads: 1, NoHeuristics: true}
	alone := must(engine.Solve(t.Context(), build(brake{}), settings))

	leader := newLeader(t, LeaderSettings{Listen: ":0"})
	defer leader.Close()
	startWorker(t, WorkerSettings{URL: leader.URL()}, engine.Join(build(brake{}), settings))
	settings.Sharer, settings.Limits.Time = leader, time.Minute
	shared := must(engine.Solve(t.Context(), build(brake{leader}), settings))
	if shared.Status != engine.Optimal || shared.Value != alone.Value || !worked(leader) {
		t.Errorf("%v at %v with %v; want the optimum %v", shared.Status, shared.Value, leader.Workers(), alone.Value)
	}
}

// The shop and the root's state are both several times the payload limit.
func TestShopOf500Jobs(t *testing.T) {
	highstest.Require(t)
	if testing.Short() {
		t.Skip("a large shop")
	}
	in := must(instance.Generate(instance.PaperClass(500, 5, 1)))
	leader := must(NewLeader(t.Context(), LeaderSettings{Listen: ":0"}))
	defer leader.Close()
	stop := startWorker(t, WorkerSettings{URL: leader.URL()}, flowshop.Join)
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	result := must(flowshop.Solve(ctx, in, flowshop.Settings{
		Method: flowshop.BranchAndCut, Threads: 1, NoHeuristics: true, Sharer: leader,
		OnProgress: func(search.Progress) {
			if worked(leader) {
				cancel()
			}
		},
	}))
	if err := stop(); err != nil || !worked(leader) {
		t.Errorf("the worker did %v, with the error %v", leader.Workers(), err)
	}
	// One machine alone has 500 jobs of 20 or more, each after a setup of 20 or more.
	if result.Bound < 500*40 {
		t.Errorf("the bound is only %d", result.Bound)
	}
}
