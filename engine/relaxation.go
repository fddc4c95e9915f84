package engine

import (
	"context"
	"errors"
	"math"

	"github.com/sdstpar/sdstpar/lpworker"
)

var errUnboundedLP = errors.New("the LP relaxation is unbounded: give the columns bounds")

// solveOverhead is the fixed cost of solving an LP, in pivots.
const solveOverhead = 5

// relax solves the node's LP, with lazy rows until none is violated and, if
// asked, with cuts for as long as they pay.
func (w *worker) relax(ctx context.Context, separate bool) error {
	rounds := w.startRounds(separate)
	for {
		err := w.solve(ctx)
		if err == nil && rounds.afterSplit && rounds.solves == 0 {
			w.costs.record(w.task.Node.origin, w.node.lp.Objective, w.path.lastImplied())
		}
		if err != nil || w.settled() || w.node.lp.X == nil {
			return err
		}
		w.observe(&rounds)
		var added bool
		if w.integral(w.x) {
			added, err = w.offerLP(ctx, w.x, "LP")
		} else if w.worthCutting(&rounds) {
			added, err = w.cutRound(ctx, &rounds)
		}
		if err != nil || !added || w.settled() {
			return err
		}
	}
}

// solve solves the LP as it stands, and raises the node's bound.
func (w *worker) solve(ctx context.Context) error {
	result, err := w.solveLP(ctx, lpworker.Request{}, &w.effort.solving)
	if err != nil {
		return err
	}
	if result.X != nil {
		w.x = append(w.x[:0], result.X...)
		result.X = w.x
	}
	w.node.lp, w.solvedAt = result, w.domain.Mark()
	if err := w.raiseBound(w.program.roundUp(result.Bound), "the LP's bound"); err != nil {
		return err
	}
	if result.Status == lpworker.Unbounded {
		return errUnboundedLP
	}
	return ctx.Err()
}

// solveLP solves up to the cutoff, and adds the pivots to counter.
func (w *worker) solveLP(ctx context.Context, request lpworker.Request, counter *int64) (lpworker.Result, error) {
	request.Cutoff = new(w.lpCutoff())
	before := w.lp.Iterations()
	result, err := w.solver.solveLP(w.lp, ctx, request)
	*counter += solveOverhead + w.lp.Iterations() - before
	return result, err
}

func (w *worker) raiseBound(bound float64, culprit string) error {
	if !(bound > w.bound) {
		return nil
	}
	if err := w.checkBound(bound, culprit); err != nil {
		return err
	}
	w.bound = bound
	if w.node.Depth() == 0 && !w.settled() {
		w.solver.run.Prove(bound) // the root may take long
	}
	return nil
}

func (w *worker) integral(x []float64) bool {
	for _, column := range w.program.integers {
		if value := x[column]; value != 0 && math.Abs(value-math.Round(value)) > integerTolerance {
			return false
		}
	}
	return true
}

// offerLP offers an integral LP solution, and reports whether lazy rows went
// into the LP instead.
func (w *worker) offerLP(ctx context.Context, x []float64, source string) (added bool, err error) {
	o, err := w.judge.offer(ctx, x, mendIfNeeded, source)
	if err != nil {
		return false, err
	}
	return w.addCuts(w.stillViolated(o.lazy, x)), nil
}
