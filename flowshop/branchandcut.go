package flowshop

import (
	"context"
	"fmt"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/internal/highs"
)

// branchAndCut is the method [BranchAndCut].
func (s *solve) branchAndCut() error {
	if _, err := highs.Load(); err != nil {
		return err
	}
	if s.settings.usesLoadRows() {
		s.raiseRootBound(s.run.Context())
	}
	if err := s.polish(); err != nil {
		return err
	}
	bc := &cutter{solve: s}
	defer bc.close()
	if !bc.fits() {
		return fmt.Errorf("branch-and-cut needs %d MB for this shop, more than the memory limit leaves", bc.leastBytes()>>20)
	}
	return bc.search(s.run.Context(), s.settings.Threads)
}

// cutter runs the engine on a model of the shop, in as many turns as it is given.
type cutter struct {
	*solve
	model   *model.Model
	solver  *engine.Solver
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

func (c *cutter) fits() bool { return c.leastBytes() < c.run.Budget().Free() }

func (c *cutter) search(ctx context.Context, threads int) error {
	if c.solver == nil {
		// Building is not resumable, so only the end of the run cuts it short.
		if err := c.build(c.run.Context()); err != nil {
			if c.run.Context().Err() != nil {
				return nil
			}
			return err
		}
	}
	return c.solver.Search(ctx, threads)
}

func (c *cutter) build(ctx context.Context) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	c.charged = c.bytes()
	c.run.Budget().Charge(c.charged)
	options := model.Options{Guide: c.relaxation.ReducedCost, Seed: c.settings.Seed, Cuts: c.settings.Cuts}
	if sequence, makespan := c.best.Best(); sequence != nil {
		options.Makespan = int64(makespan)
	}
	if c.model, err = model.New(ctx, c.in, c.settings.kind(), options); err != nil {
		return err
	}
	settings := c.model.Settings
	settings.NoHeuristics, settings.OnIncumbent = c.settings.NoHeuristics, c.share
	c.solver, err = engine.NewSolver(c.run, c.model.Problem, settings)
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
	if c.solver != nil {
		c.result.Cuts = c.solver.Result().Cuts
		c.solver.Close()
	}
	c.run.Budget().Release(c.charged)
}
