package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"
)

// judge decides whether points are solutions, with one set of plug-ins.
type judge struct {
	solver   *Solver
	plugins  Plugins
	counters cutCounters
	// onImproved, if set, hears the value of each solution that was accepted.
	onImproved func(value float64)
	point      []float64 // the candidate, rounded and completed
}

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
func (j *judge) offer(ctx context.Context, x []float64, source string) (outcome, error) {
	o, err := j.examine(ctx, x)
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
func (j *judge) examine(ctx context.Context, x []float64) (o outcome, err error) {
	g := j.solver.program
	o = outcome{value: math.Inf(1)}
	j.point = append(j.point[:0], x...)
	for _, column := range g.integers {
		j.point[column] = math.Round(x[column]) + 0
		if math.Abs(j.point[column]-x[column]) > integerTolerance {
			return o, nil
		}
	}
	feasible, final := j.meetsRows()
	if final {
		return outcome{value: o.value, final: true}, nil
	}
	if o.lazy, err = j.enforce(ctx); err != nil {
		return o, err
	}
	if o.final = slices.ContainsFunc(o.lazy, func(c candidateCut) bool { return g.allInteger(c.row.Terms) }); o.final {
		return o, nil
	}
	if j.plugins.Checker != nil {
		o.final = true
		if feasible, err = j.complete(ctx, feasible && len(o.lazy) == 0); err != nil {
			return o, err
		}
	} else {
		o.final = len(g.integers) == len(x)
		feasible = feasible && len(o.lazy) == 0
	}
	if feasible {
		o.value = g.value(j.point)
	}
	return o, nil
}

// complete lets the checker set the continuous columns, and checks its work.
func (j *judge) complete(ctx context.Context, wasFeasible bool) (bool, error) {
	g := j.solver.program
	before := slices.Clone(j.point)
	feasible, err := j.plugins.Checker.Check(ctx, j.point)
	if err == nil {
		err = g.problem.checkPoint(j.point)
	}
	if err != nil {
		return false, fmt.Errorf("checker: %w", err)
	}
	if !feasible || slices.Equal(before, j.point) {
		return feasible && wasFeasible, nil
	}
	for _, column := range g.integers {
		if j.point[column] != before[column] {
			return false, fmt.Errorf("checker: it changed integer %s", g.problem.columnLabel(column))
		}
	}
	lazy, err := j.enforce(ctx)
	feasible, _ = j.meetsRows()
	return feasible && len(lazy) == 0, err
}

// meetsRows checks j.point against the problem's own bounds and rows. A failure
// is final if it involves integer columns alone.
func (j *judge) meetsRows() (feasible, final bool) {
	g := j.solver.program
	feasible = true
	for index, column := range g.problem.Columns {
		if value := j.point[index]; value < column.Lower-feasibilityTolerance || value > column.Upper+feasibilityTolerance {
			if column.Integer {
				return false, true
			}
			feasible = false
		}
	}
	for index := range g.problem.Rows {
		if row := &g.problem.Rows[index]; violates(row, j.point) {
			if g.allInteger(row.Terms) {
				return false, true
			}
			feasible = false
		}
	}
	return feasible, false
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

// violates reports whether x misses the row by more than the tolerance and the
// rounding error of the sum.
func violates(row *Row, x []float64) bool {
	sum, size := 0.0, 0.0
	for _, term := range row.Terms {
		product := term.Value * x[term.Column]
		sum, size = sum+product, size+math.Abs(product)
	}
	return max(row.Lower-sum, sum-row.Upper) > feasibilityTolerance+roundingMargin*size
}
