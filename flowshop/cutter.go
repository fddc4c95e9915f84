package flowshop

import (
	"context"
	"math"

	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/flowshop/model"
)

// cutter runs the engine on a model of the shop, in as many turns as it is given.
type cutter struct {
	*solve
	// horizon is the [model.Options.Makespan] that the model was built with.
	horizon int64
	model   *model.Model
	// solver is set last, and may be read from any goroutine.
	solver  atomic.Pointer[engine.Solver]
	charged int64
}

// bytes estimates the memory of the model, without the LPs.
func (c *cutter) bytes() int64 {
	const perTerm, perArc, perBigMRow = 16, 150, 500
	if c.settings.kind() != model.KindStrong {
		return perBigMRow * cells(c.in)
	}
	return perTerm*cells(c.in) + perArc*cells(c.in)/int64(c.in.Machines())
}

// leastBytes adds one LP where that cannot start from a few of the columns.
func (c *cutter) leastBytes() int64 {
	const perLPRow = 1300
	if c.settings.kind() != model.KindStrong {
		return c.bytes() + perLPRow*cells(c.in)
	}
	return c.bytes()
}

func (c *cutter) fits() bool { return c.built() || c.leastBytes() < c.run.Budget().Free() }

func (c *cutter) built() bool { return c.solver.Load() != nil }

// bound returns what the engine's own tree has proven; -Inf until its root is done.
func (c *cutter) bound() float64 {
	if !c.built() {
		return math.Inf(-1)
	}
	return c.solver.Load().Bound()
}

func (c *cutter) pastRoot() bool { return !math.IsInf(c.bound(), -1) }

func (c *cutter) search(ctx context.Context, threads int) error {
	if !c.built() {
		var horizon int64
		if sequence, makespan := c.best.Best(); sequence != nil {
			horizon = int64(makespan)
		}
		// Building is not resumable, so only the end of the run cuts it short.
		if err := c.build(c.run.Context(), horizon); c.run.Context().Err() != nil {
			return nil
		} else if err != nil {
			return err
		}
	}
	return c.solver.Load().Search(ctx, threads)
}

func (c *cutter) build(ctx context.Context, horizon int64) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	c.horizon, c.charged = horizon, c.bytes()
	c.run.Budget().Charge(c.charged)
	duals := c.relaxation.Duals()
	if c.exact != nil && c.exact.Root() != nil {
		duals = c.exact.Root()
	}
	options := model.Options{Makespan: horizon, Guide: duals.ReducedCost, Seed: c.settings.Seed, Cuts: c.settings.Cuts}
	if c.model, err = model.New(ctx, c.in, c.settings.kind(), options); err != nil {
		return err
	}
	settings := c.model.Settings
	settings.NoHeuristics, settings.OnIncumbent = c.settings.NoHeuristics, c.share
	solver, err := engine.NewSolver(c.run, c.model.Problem, settings)
	c.solver.Store(solver)
	return err
}

// share hands the engine's solution to the shop's incumbent, which checks it again.
func (c *cutter) share(solution engine.Solution) error {
	sequence, err := c.model.Sequence(solution.X)
	if err == nil {
		_, err = c.best.Offer(sequence, solution.Source)
	}
	return err
}

func (c *cutter) close() {
	if solver := c.solver.Load(); solver != nil {
		c.result.Cuts = solver.Result().Cuts
		solver.Close()
	}
	c.run.Budget().Release(c.charged)
}
