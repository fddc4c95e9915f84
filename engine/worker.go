package engine

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/sdstpar/sdstpar/engine/internal/cutpool"
	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/lpworker"
	"github.com/sdstpar/sdstpar/nodepool"
)

// worker expands nodes with an LP and plug-ins of its own.
type worker struct {
	solver  *Solver
	program *program
	plugins Plugins
	judge   *judge
	lp      *lpworker.LP
	bytes   int64
	domain  *domain.Domain
	pool    *cutpool.Pool
	costs   *pseudocosts
	path    path
	base    baseState
	cutting cutState
	effort  effort

	// The node in hand.
	task    *search.Task[*branch]
	node    Node
	bound   float64   // the best that is proven for it, rounded up
	x       []float64 // its LP solution, safe from later solves
	fixings []change  // what was learnt here, for its children to inherit
	// solvedAt is the length of the domain's trail at its last solve.
	solvedAt int
	// holdsDebug says that the debug solution lies in the node and is still wanted.
	holdsDebug bool
}

// effort counts pivots by purpose, so that extras stay in proportion.
type effort struct {
	nodes, solving, probing          int64
	dives, neighbourhoods, penalties account
}

func newWorker(s *Solver) (*worker, error) {
	w := &worker{solver: s, program: s.program, plugins: s.newPlugins(), bytes: s.program.lpBytes()}
	if err := s.program.suits(w.plugins); err != nil {
		return nil, err
	}
	w.judge = &judge{solver: s, plugins: w.plugins}
	model, root := s.program.Model, s.root.Load()
	if root != nil && model.Core != nil {
		model.Core = root.core
	}
	lp, err := lpworker.New(&model)
	if err != nil {
		return nil, err
	}
	w.lp, w.domain = lp, domain.New(s.program.system(), lp)
	w.path.domain = w.domain
	w.connect()
	w.base = baseState{cutoff: math.NaN(), hopeless: s.program.infeasible}
	w.cutting.inLP = map[*Row]bool{}
	if root != nil {
		w.addToLP(root.cuts)
		w.effort.dives, w.effort.neighbourhoods = latecomer(divePivots), latecomer(neighbourhoodPivots)
	}
	return w, nil
}

// connect gives the worker the solver's cuts and pseudocosts. In a deterministic
// run all but the first get copies, since sharing would let timing in.
func (w *worker) connect() {
	s := w.solver
	w.pool, w.costs = s.cuts, s.costs
	w.judge.onImproved = func(value float64) { w.task.Found(value) }
	if !s.run.Deterministic() {
		return
	}
	if w.lp.MakeDeterministic(); len(s.workers) > 0 {
		w.pool, w.costs = cutpool.New(cutpool.Settings{NoCache: true}), s.costs.clone()
		for _, cut := range s.cuts.Cuts() {
			w.pool.Add(cut)
		}
	}
}

func (w *worker) lpCutoff() float64 { return w.program.lpCutoff(w.task.Cutoff()) }

// settled reports whether the node's bound has reached the cutoff.
func (w *worker) settled() bool { return w.bound >= w.task.Cutoff() }

// expandNode returns what is left of the node in hand: its children, or itself
// if the search stops.
func (w *worker) expandNode(ctx context.Context) (left []nodepool.Item[*branch], err error) {
	task := w.task
	w.bound, w.fixings = task.Bound, nil
	w.node = Node{worker: w, ctx: ctx, branch: task.Node}
	w.holdsDebug = w.solver.debug.liesIn(task.Node)

	defer func(before time.Duration) { task.Spend(w.lp.Work() - before) }(w.lp.Work())
	mark, feasible := w.enter()
	defer w.domain.Undo(mark)
	err = w.checkDomain("propagation or a fixing at the root", feasible)
	if err == nil && feasible {
		left, err = w.process(ctx)
	}
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return []nodepool.Item[*branch]{{Node: task.Node, Bound: w.bound, Estimate: task.Estimate, Bytes: task.Bytes}}, nil
	}
	if err == nil {
		w.effort.nodes++
		w.solver.run.Count(1)
	}
	return left, err
}

// enter gives the domain and the LP the bounds of the node in hand.
func (w *worker) enter() (mark int, feasible bool) {
	if !w.refreshBase() {
		return w.domain.Mark(), false
	}
	return w.path.moveTo(w.task.Node)
}

// process returns the node's children, none if it is settled.
func (w *worker) process(ctx context.Context) ([]nodepool.Item[*branch], error) {
	for first := true; ; first = false {
		if err := w.relax(ctx, first); err != nil || w.settled() {
			return nil, err
		}
		if first {
			if err := w.runHeuristics(ctx); err != nil || w.settled() {
				return nil, err
			}
		}
		if first && w.node.Depth() == 0 {
			if err := w.finishRoot(ctx); err != nil || w.settled() {
				return nil, err
			}
		}
		if w.node.Depth() == 0 {
			w.publishRoot()
		}
		if feasible, err := w.fixByReducedCost(); err != nil || !feasible {
			return nil, err
		}
		children, again, err := w.split(ctx)
		if err != nil || w.settled() {
			return nil, err
		}
		if !again {
			if len(children) > 0 {
				err = w.searchBelow(ctx)
			}
			return children, err
		}
	}
}

// finishRoot looks for solutions, and leaves the LP solved and without the
// general cuts that are slack.
func (w *worker) finishRoot(ctx context.Context) error {
	hasGeneral := len(w.cutting.general.onTrial) > 0
	if hasGeneral {
		w.trim(0)
	}
	ran, err := w.searchRoot(ctx)
	if err != nil || w.settled() || (!ran && !hasGeneral) {
		return err
	}
	if hasGeneral {
		w.judgeGeneralCuts()
	}
	return w.relax(ctx, false)
}
