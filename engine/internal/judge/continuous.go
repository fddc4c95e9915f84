package judge

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/leaf"
	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/lpworker"
)

// Leaf returns the LP of the continuous columns that was solved last. It belongs
// to the last point if that came with [SolveAnew] and its verdict is not final.
func (j *Judge) Leaf() leaf.Result { return j.solved }

// mend gives the continuous columns their best values, if it can. Otherwise the
// point stays, unless it strains the tolerance and is known to need it.
func (j *Judge) mend(ctx context.Context, fit safe.Fit) (safe.Fit, error) {
	if err := j.solveLeaf(ctx); err != nil {
		return safe.Misses, err
	}
	if j.solved.X != nil {
		copy(j.point, j.solved.X)
		fit, _ = j.grade()
	} else if j.solved.Status == lpworker.Infeasible && fit == safe.Strains {
		fit = safe.Misses
	}
	return fit, nil
}

// solveLeaf sets j.solved for the integer columns of j.point, with all the lazy
// rows that it takes.
func (j *Judge) solveLeaf(ctx context.Context) error {
	p := j.program
	if j.solvedFor != nil && !slices.ContainsFunc(p.Integers, func(column int) bool { return j.solvedFor[column] != j.point[column] }) {
		return nil
	}
	model, candidate := p.Given, slices.Clone(j.point)
	defer copy(j.point, candidate)
	for j.solvedFor = nil; ; {
		if j.solved = leaf.Solve(ctx, &model, p.Integer, candidate); j.solved.X == nil {
			break
		}
		copy(j.point, j.solved.X)
		lazy, err := j.lazy(ctx, j.point)
		if err != nil {
			return err
		}
		if len(lazy) == 0 {
			break
		}
		model.Rows = slices.Clip(model.Rows)
		for _, c := range lazy {
			if model.Rows = append(model.Rows, *c.Row); j.allInteger(c.Row.Terms) {
				j.solved = leaf.Result{Status: lpworker.Infeasible, Bound: math.Inf(1)}
				return nil
			}
		}
	}
	if j.solved.X == nil && ctx.Err() != nil {
		return ctx.Err()
	}
	j.solvedFor = candidate
	return nil
}

// complete lets the checker set the continuous columns, and checks its work.
func (j *Judge) complete(ctx context.Context, fit safe.Fit) (safe.Fit, error) {
	p := j.program
	before := slices.Clone(j.point)
	feasible, err := j.hooks.Check(ctx, j.point)
	if err == nil {
		err = p.CheckPoint(j.point)
	}
	if err != nil {
		return safe.Misses, fmt.Errorf("checker: %w", err)
	}
	if !feasible {
		return safe.Misses, nil
	}
	if !slices.Equal(before, j.point) {
		for _, column := range p.Integers {
			if j.point[column] != before[column] {
				return safe.Misses, fmt.Errorf("checker: it changed integer %s", p.ColumnLabel(column))
			}
		}
		if lazy, err := j.lazy(ctx, j.point); err != nil || len(lazy) > 0 {
			return safe.Misses, err
		}
		fit, _ = j.grade()
	}
	// Dropping a point that only rounding has spoilt could lose the optimum.
	if fit == safe.Misses && !slices.ContainsFunc(p.Given.Rows, func(row lpworker.Row) bool { return safe.Violates(&row, j.point) }) {
		if row := slices.IndexFunc(p.Given.Rows, func(row lpworker.Row) bool { return safe.Grade(&row, j.point) == safe.Misses }); row >= 0 {
			return fit, fmt.Errorf("checker: %w", j.RoundingTrouble(row))
		}
	}
	return fit, nil
}

// RoundingTrouble is the error for a point that misses a row only because its
// values are floating-point numbers.
func (j *Judge) RoundingTrouble(row int) error {
	name := "a lazy row"
	if rows := j.program.Given.Rows; row < len(rows) {
		name = program.Label("row", row, rows[row].Name)
	}
	return fmt.Errorf("numerical trouble: rounding a solution to 16 digits makes it miss %s by more than the tolerance: divide that row by a large number, or use larger units", name)
}
