package engine

import (
	"context"
	"errors"
	"fmt"

	"github.com/sdstpar/sdstpar/engine/internal/branching"
	"github.com/sdstpar/sdstpar/engine/internal/cutpool"
	"github.com/sdstpar/sdstpar/engine/internal/fixing"
	"github.com/sdstpar/sdstpar/engine/internal/primal"
	"github.com/sdstpar/sdstpar/engine/internal/relax"
	"github.com/sdstpar/sdstpar/engine/internal/rowgen"
	"github.com/sdstpar/sdstpar/engine/internal/separation"
	"github.com/sdstpar/sdstpar/engine/internal/tree"
	"github.com/sdstpar/sdstpar/engine/search"
)

// worker solves nodes with an LP and plug-ins of its own. It holds the order of
// the steps; each step is a part that keeps its own state.
type worker struct {
	shared   *shared
	plugins  Plugins
	counters rowgen.Counters
	task     *search.Task[*tree.Node]
	node     Node // the plug-ins' view

	lp         *relax.Relaxation
	separation *separation.Loop
	heuristics *primal.Heuristics
	fixer      *fixing.Fixer
	brancher   *branching.Brancher
}

// process is branch-and-cut at one node. It returns the children, none if the
// node is closed.
func (w *worker) process(ctx context.Context, open tree.Open) ([]tree.Open, error) {
	if feasible, err := w.lp.Enter(open); err != nil || !feasible {
		return nil, err
	}
	if err := w.solveAndCut(ctx); w.over(err) {
		return nil, err
	}
	if err := w.runPluginHeuristics(ctx); w.over(err) {
		return nil, err
	}
	if err := w.finishRoot(ctx); w.over(err) {
		return nil, err
	}
	for {
		if err := w.fix(); w.over(err) {
			return nil, err
		}
		children, again, err := w.branch(ctx)
		if w.over(err) {
			return nil, err
		}
		if !again {
			if len(children) > 0 && w.wantsHeuristics() {
				err = w.heuristics.RunDue(ctx) // last, since it moves the LP
			}
			return children, err
		}
		if err := w.separation.Resolve(ctx); w.over(err) {
			return nil, err
		}
	}
}

// over reports whether a step has ended the work on the node.
func (w *worker) over(err error) bool { return err != nil || w.lp.Pruned() }

func (w *worker) solveAndCut(ctx context.Context) error {
	if err := w.lp.Solve(ctx); err != nil {
		return err
	}
	w.brancher.Learn()
	return w.separation.Cut(ctx)
}

func (w *worker) wantsHeuristics() bool {
	return !w.shared.settings.NoHeuristics && w.lp.Result().X != nil
}

func (w *worker) runPluginHeuristics(ctx context.Context) error {
	if !w.wantsHeuristics() {
		return nil
	}
	for _, heuristic := range w.plugins.Heuristics {
		if err := heuristic.Search(ctx, w.node.lend(ctx, heuristic.Name())); err != nil {
			return fmt.Errorf("heuristic %q: %w", heuristic.Name(), err)
		}
	}
	return nil
}

// finishRoot looks for a first solution at the root, unless plug-ins that know the
// problem do that. The general cuts are then judged by the gap that they close.
func (w *worker) finishRoot(ctx context.Context) error {
	if !w.lp.AtRoot() {
		return nil
	}
	onTrial, dive := w.separation.TrimTrial(), w.wantsHeuristics() && len(w.plugins.Heuristics) == 0
	if !onTrial && !dive {
		return nil
	}
	if dive {
		if err := w.heuristics.RunAll(ctx); w.over(err) {
			return err
		}
	}
	if onTrial {
		w.separation.EndTrial()
	}
	return w.separation.Resolve(ctx)
}

// fix fixes columns by their reduced costs, and shares the root's with all workers.
func (w *worker) fix() error {
	if w.lp.AtRoot() {
		w.shared.root.Store(w.lp.Root())
	}
	return w.fixer.FixLocally()
}

// branch asks the plug-in, and else the built-in rule. That may instead tighten
// the node's bounds, and ask for its LP to be solved again.
func (w *worker) branch(ctx context.Context) (children []tree.Open, again bool, err error) {
	if w.plugins.Brancher != nil {
		given, branched, err := w.plugins.Brancher.Branch(ctx, w.node.lend(ctx, "branching"))
		if err == nil && branched {
			children, err = w.node.open(given)
		}
		if err != nil {
			return nil, false, fmt.Errorf("brancher: %w", err)
		}
		if branched {
			w.lp.Trim(relax.IdleSolves)
			return children, false, nil
		}
	}
	return w.brancher.Branch(ctx)
}

// newWorker puts the parts together. In a deterministic run all workers but the
// first get copies of the cuts and pseudocosts, since sharing would let timing in.
func newWorker(s *shared, first bool) (*worker, error) {
	w := &worker{shared: s, plugins: s.newPlugins()}
	if s.reductions != nil && *s.reductions != w.plugins.safeReductions() {
		return nil, errors.New("NewPlugins must return the same kinds of plug-in each time")
	}
	root := s.root.Load()
	lp, err := relax.New(s.program, relax.Settings{
		Root: root, Deterministic: s.run.Deterministic(), Solve: s.solveLP,
		Cutoff: func() float64 { return w.task.Cutoff() }, OnRootBound: s.run.Prove,
	})
	if err != nil {
		return nil, err
	}
	pool, costs := s.pool, s.costs
	if s.run.Deterministic() && !first {
		pool, costs = cutpool.New(cutpool.Settings{NoCache: true}), costs.Clone()
		for _, cut := range s.pool.Cuts() {
			pool.Add(cut)
		}
	}
	j := s.newJudge(w.plugins, &w.counters, func(value float64) { w.task.Found(value) })
	w.lp, w.node = lp, Node{lp: lp, judge: j}
	sources := separation.Sources{Pool: pool, Families: s.families, Counters: &w.counters}
	if len(w.plugins.Separators) > 0 {
		sources.Separators = rowgen.NewSource(s.program, &w.counters, "separator", w.plugins.Separators, Separator.Separate)
	}
	w.separation = separation.New(lp, j, sources)
	w.heuristics = primal.New(lp, j, w.separation, costs, s.best)
	w.fixer, w.brancher = fixing.New(lp), branching.New(lp, j, costs)
	if root != nil {
		w.heuristics.Postpone()
	}
	return w, nil
}
