// Package judge decides whether a point is a solution. Every candidate passes
// through it, from an LP, a heuristic or outside. It checks the point against the
// problem as the user gave it, the lazy constraints and the checker, and so
// trusts neither presolve nor the LP's tolerances.
package judge

import (
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/leaf"
	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/engine/internal/rowgen"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/lpworker"
)

// Hooks connect a judge to the solve.
type Hooks struct {
	// Check is the checker plug-in, or nil.
	Check func(ctx context.Context, x []float64) (feasible bool, err error)
	// Best returns the incumbent's value.
	Best func() float64
	// Accept gets each offered solution, and reports whether it became the incumbent.
	Accept func(x []float64, value float64, source string) (improved bool, err error)
}

// Judge examines points with one set of plug-ins. It is not safe for concurrent use.
type Judge struct {
	program *program.Program
	lazy    rowgen.Source
	hooks   Hooks
	point   []float64 // the candidate, rounded and completed
	// solved is the last leaf that was solved, and solvedFor its integer columns.
	solved    leaf.Result
	solvedFor []float64
}

// New returns a judge for a program and its lazy constraints.
func New(p *program.Program, lazy rowgen.Source, hooks Hooks) *Judge {
	return &Judge{program: p, lazy: lazy, hooks: hooks}
}

// Care says how much the judge may do for a point's continuous columns. It does
// nothing for them beside a checker.
type Care int

const (
	// AsGiven takes them or leaves them.
	AsGiven Care = iota
	// MendIfNeeded solves for them anew if they need the tolerance, or more.
	MendIfNeeded
	// SolveAnew does so in any case.
	SolveAnew
)

// Verdict is what the judge found out about a point.
type Verdict struct {
	// Value is +Inf unless the point is a solution.
	Value    float64
	Improved bool
	// Final means that no other values of the continuous columns would do better.
	Final bool
	// Lazy holds the lazy rows that the point violates.
	Lazy []rowgen.Cut
}

// Offer examines x and makes it the incumbent if it is a better solution.
func (j *Judge) Offer(ctx context.Context, x []float64, how Care, source string) (Verdict, error) {
	v, err := j.Examine(ctx, x, how)
	if err == nil && !math.IsInf(v.Value, 1) {
		v.Improved, err = j.hooks.Accept(j.point, v.Value, source)
	}
	return v, err
}

// Examine rounds the integer columns of x and checks the result, which it
// leaves in j.point, against the problem as it was given and the plug-ins.
func (j *Judge) Examine(ctx context.Context, x []float64, how Care) (v Verdict, err error) {
	p := j.program
	v = Verdict{Value: math.Inf(1)}
	j.point = append(j.point[:0], x...)
	for column, value := range x {
		if p.Integer[column] {
			if j.point[column] = math.Round(value) + 0; math.Abs(j.point[column]-value) > domain.IntegerTolerance {
				return v, nil
			}
		} else if how != AsGiven {
			j.point[column] = min(max(value, p.Given.Lower[column]), p.Given.Upper[column]) + 0
		}
	}
	fit, final := j.grade()
	if v.Final = final; final {
		return v, nil
	}
	if v.Lazy, err = j.lazy(ctx, j.point); err != nil {
		return v, err
	}
	if v.Final = slices.ContainsFunc(v.Lazy, func(c rowgen.Cut) bool { return j.allInteger(c.Row.Terms) }); v.Final {
		return v, nil
	}
	if len(v.Lazy) > 0 {
		fit = safe.Misses
	}
	switch {
	case j.hooks.Check != nil:
		v.Final = true
		fit, err = j.complete(ctx, fit)
	case len(p.Integers) == len(x):
		v.Final = true
	case how == SolveAnew, how == MendIfNeeded && fit > safe.Clear && len(v.Lazy) == 0 && p.RoughValue(j.point) < j.hooks.Best():
		fit, err = j.mend(ctx, fit)
	}
	if err == nil && fit < safe.Misses {
		v.Value = p.Value(j.point)
	}
	return v, err
}

// grade returns how well j.point meets the problem's own bounds and rows. A
// failure is final if it involves integer columns alone.
func (j *Judge) grade() (fit safe.Fit, final bool) {
	p := j.program
	for index, column := range p.Columns {
		if value := j.point[index]; max(column.Lower-value, value-column.Upper) > domain.FeasibilityTolerance {
			if fit = safe.Misses; column.Integer {
				return fit, true
			}
		}
	}
	for index := range p.Given.Rows {
		row := &p.Given.Rows[index]
		switch f := safe.Grade(row, j.point); {
		case f == safe.Clear:
		case !j.allInteger(row.Terms):
			fit = max(fit, f)
		case f >= safe.Strains:
			return safe.Misses, true
		}
	}
	return fit, false
}

func (j *Judge) allInteger(terms []lpworker.Term) bool {
	return !slices.ContainsFunc(terms, func(term lpworker.Term) bool { return !j.program.Integer[term.Column] })
}
