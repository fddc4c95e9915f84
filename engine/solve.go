package engine

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/engine/internal/relax"
	"github.com/sdstpar/sdstpar/engine/search"
)

const progressInterval = 200 * time.Millisecond

// Solve solves the problem. A limit or a cancelled context is no error: the
// result then holds the best solution and bound so far. Several solves may run
// at once.
func Solve(ctx context.Context, problem *Problem, settings Settings) (Result, error) {
	run := search.NewRun(ctx, settings.Limits)
	defer run.Close()
	sense := 1.0
	if problem != nil && problem.Maximize {
		sense = -1
	}
	if settings.OnProgress != nil {
		run.Watch(progressInterval, inSense(sense, settings.OnProgress))
	}
	if settings.Checkpoint.OnResume != nil {
		settings.Checkpoint.OnResume = inSense(sense, settings.Checkpoint.OnResume)
	}
	if settings.Deterministic {
		run.MakeDeterministic()
	}
	solver, err := NewSolver(run, problem, settings)
	if err != nil {
		return Result{Status: Failed, Value: math.Inf(int(sense)), Bound: math.Inf(-int(sense))}, err
	}
	defer solver.Close()
	err = run.Attend(portable{solver}, settings.Checkpoint, settings.Sharer, func() error {
		return solver.Search(run.Context(), settings.Threads)
	})
	if errors.Is(err, relax.ErrUnbounded) && solver.rowsAreAll() {
		return settleUnbounded(run, solver, settings)
	}
	run.Close()
	result := solver.Result()
	if err = errors.Join(err, run.Err()); err != nil {
		result.Status = Failed
	}
	return result, err
}

// rowsAreAll reports whether no plug-in restricts the solutions, and so none can
// bound an unbounded LP. It must follow a search.
func (s *Solver) rowsAreAll() bool { return s.workers.all[0].plugins.safeReductions().Dual }

// settleUnbounded tells an unbounded problem from an infeasible one: with an
// unbounded LP, any solution at all makes it the first.
func settleUnbounded(run *search.Run, solver *Solver, settings Settings) (Result, error) {
	p, feasibility := solver.shared.program, *solver.shared.problem
	feasibility.NewPlugins = nil
	feasibility.Columns = slices.Clone(feasibility.Columns)
	for column := range feasibility.Columns {
		feasibility.Columns[column].Cost = 0
	}
	result, err := Solve(run.Context(), &feasibility, Settings{
		Threads: settings.Threads, Starts: settings.Starts, Deterministic: settings.Deterministic,
		Limits: Limits{Nodes: settings.Limits.Nodes, Memory: settings.Limits.Memory},
	})
	result.Elapsed = run.Progress().Elapsed
	if result.Status == Infeasible {
		return result, err
	}
	result.Value, result.Bound = math.Inf(int(p.Sense)), math.Inf(-int(p.Sense))
	if result.X != nil {
		result.Status, result.Value = Unbounded, p.Sense*p.Value(result.X)
	} else if result.Status == Interrupted {
		result.Status = run.Status()
	}
	return result, err
}

// inSense has a listener hear a run's progress in the problem's own direction.
func inSense(sense float64, listener func(Progress)) func(Progress) {
	return func(p Progress) {
		p.Value, p.Bound = sense*p.Value, sense*p.Bound
		listener(p)
	}
}
