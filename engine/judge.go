package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/engine/internal/leaf"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/lpworker"
)

// judge decides whether points are solutions, with one set of plug-ins.
type judge struct {
	solver   *Solver
	plugins  Plugins
	counters cutCounters
	// onImproved, if set, hears the value of each solution that was accepted.
	onImproved func(value float64)
	point      []float64 // the candidate, rounded and completed
	// solved is the last leaf that was solved, and solvedFor its integer columns.
	solved    leaf.Result
	solvedFor []float64
}

// care says how much the judge may do for a point's continuous columns. It does
// nothing for them beside a [Checker].
type care int

const (
	// asGiven takes them or leaves them.
	asGiven care = iota
	// mendIfNeeded solves for them anew if they need the tolerance, or more.
	mendIfNeeded
	// solveAnew does so in any case.
	solveAnew
)

// outcome is the verdict on a point.
type outcome struct {
	// value is +Inf unless the point is a solution.
	value    float64
	improved bool
	// final means that no other values of the continuous columns would do better.
	final bool
	// lazy holds the lazy rows that the point violates.
	lazy []candidateCut
}

// offer examines x and makes it the incumbent if it is a better solution.
func (j *judge) offer(ctx context.Context, x []float64, how care, source string) (outcome, error) {
	o, err := j.examine(ctx, x, how)
	if err == nil && !math.IsInf(o.value, 1) {
		o.improved, err = j.solver.accept(j.point, o.value, source)
	}
	if o.improved && j.onImproved != nil {
		j.onImproved(o.value)
	}
	return o, err
}

// examine rounds the integer columns of x and checks the result, which it
// leaves in j.point, against the problem as it was given and the plug-ins.
func (j *judge) examine(ctx context.Context, x []float64, how care) (o outcome, err error) {
	g := j.solver.program
	o = outcome{value: math.Inf(1)}
	j.point = append(j.point[:0], x...)
	for column, value := range x {
		if g.integer[column] {
			if j.point[column] = math.Round(value) + 0; math.Abs(j.point[column]-value) > integerTolerance {
				return o, nil
			}
		} else if how != asGiven {
			j.point[column] = min(max(value, g.given.Lower[column]), g.given.Upper[column]) + 0
		}
	}
	fit, final := j.grade()
	if o.final = final; final {
		return o, nil
	}
	if o.lazy, err = j.enforce(ctx); err != nil {
		return o, err
	}
	if o.final = slices.ContainsFunc(o.lazy, func(c candidateCut) bool { return g.allInteger(c.row.Terms) }); o.final {
		return o, nil
	}
	if len(o.lazy) > 0 {
		fit = safe.Misses
	}
	switch {
	case j.plugins.Checker != nil:
		o.final = true
		fit, err = j.complete(ctx, fit)
	case len(g.integers) == len(x):
		o.final = true
	case how == solveAnew, how == mendIfNeeded && fit > safe.Clear && len(o.lazy) == 0 && g.value(j.point) < j.solver.run.Value():
		fit, err = j.mend(ctx, fit)
	}
	if err == nil && fit < safe.Misses {
		o.value = g.value(j.point)
	}
	return o, err
}

// mend gives the continuous columns their best values, if it can. Otherwise the
// point stays, unless it strains the tolerance and is known to need it.
func (j *judge) mend(ctx context.Context, fit safe.Fit) (safe.Fit, error) {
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
func (j *judge) solveLeaf(ctx context.Context) error {
	g := j.solver.program
	if j.solvedFor != nil && !slices.ContainsFunc(g.integers, func(column int) bool { return j.solvedFor[column] != j.point[column] }) {
		return nil
	}
	model, candidate := g.given, slices.Clone(j.point)
	defer copy(j.point, candidate)
	for j.solvedFor = nil; ; {
		if j.solved = leaf.Solve(ctx, &model, g.integer, candidate); j.solved.X == nil {
			break
		}
		copy(j.point, j.solved.X)
		lazy, err := j.enforce(ctx)
		if err != nil {
			return err
		}
		if len(lazy) == 0 {
			break
		}
		model.Rows = slices.Clip(model.Rows)
		for _, c := range lazy {
			if model.Rows = append(model.Rows, *c.row); g.allInteger(c.row.Terms) {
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
func (j *judge) complete(ctx context.Context, fit safe.Fit) (safe.Fit, error) {
	g := j.solver.program
	before := slices.Clone(j.point)
	feasible, err := j.plugins.Checker.Check(ctx, j.point)
	if err == nil {
		err = g.problem.checkPoint(j.point)
	}
	if err != nil {
		return safe.Misses, fmt.Errorf("checker: %w", err)
	}
	if !feasible {
		return safe.Misses, nil
	}
	if !slices.Equal(before, j.point) {
		for _, column := range g.integers {
			if j.point[column] != before[column] {
				return safe.Misses, fmt.Errorf("checker: it changed integer %s", g.problem.columnLabel(column))
			}
		}
		if lazy, err := j.enforce(ctx); err != nil || len(lazy) > 0 {
			return safe.Misses, err
		}
		fit, _ = j.grade()
	}
	// Dropping a point that only rounding has spoilt could lose the optimum.
	if fit == safe.Misses && !slices.ContainsFunc(g.given.Rows, func(row Row) bool { return safe.Violates(&row, j.point) }) {
		if row := slices.IndexFunc(g.given.Rows, func(row Row) bool { return safe.Grade(&row, j.point) == safe.Misses }); row >= 0 {
			return fit, fmt.Errorf("checker: %w", g.roundingTrouble(row))
		}
	}
	return fit, nil
}

// grade returns how well j.point meets the problem's own bounds and rows. A
// failure is final if it involves integer columns alone.
func (j *judge) grade() (fit safe.Fit, final bool) {
	g := j.solver.program
	for index, column := range g.problem.Columns {
		if value := j.point[index]; max(column.Lower-value, value-column.Upper) > feasibilityTolerance {
			if fit = safe.Misses; column.Integer {
				return fit, true
			}
		}
	}
	for index := range g.given.Rows {
		row := &g.given.Rows[index]
		switch f := safe.Grade(row, j.point); {
		case f == safe.Clear:
		case !g.allInteger(row.Terms):
			fit = max(fit, f)
		case f >= safe.Strains:
			return safe.Misses, true
		}
	}
	return fit, false
}

// enforce returns the lazy rows that j.point violates.
func (j *judge) enforce(ctx context.Context) (violated []candidateCut, err error) {
	for _, lazy := range j.plugins.Lazy {
		stats, began := j.counters.of(lazy.Name()), time.Now()
		rows, err := lazy.Enforce(ctx, j.point)
		stats.Calls, stats.Time = stats.Calls+1, stats.Time+time.Since(began)
		if err == nil {
			violated, err = j.solver.keepViolated(violated, rows, j.point, stats)
		}
		if err != nil {
			return nil, fmt.Errorf("lazy constraint %q: %w", lazy.Name(), err)
		}
	}
	return violated, nil
}

func (g *program) allInteger(terms []Term) bool {
	return !slices.ContainsFunc(terms, func(term Term) bool { return !g.integer[term.Column] })
}

// roundingTrouble is the error for a point that misses a row only because its
// values are floating-point numbers.
func (g *program) roundingTrouble(row int) error {
	name := "a lazy row"
	if row < len(g.given.Rows) {
		name = label("row", row, g.given.Rows[row].Name)
	}
	return fmt.Errorf("numerical trouble: rounding a solution to 16 digits makes it miss %s by more than the tolerance: divide that row by a large number, or use larger units", name)
}
