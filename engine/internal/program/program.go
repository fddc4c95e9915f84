// Package program holds a mixed-integer program in the form that the search
// works on: checked, turned into a minimisation and presolved. It also knows
// which values the objective can take, and so when a bound prunes.
package program

import (
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/sdstpar/sdstpar/engine/internal/cuts"
	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/lpworker"
)

// Column is a variable as the user gave it.
type Column struct {
	Name         string
	Lower, Upper float64
	Cost         float64
	Integer      bool
}

// Problem is what [Compile] takes. Its fields mean what the engine's do.
type Problem struct {
	Columns                     []Column
	Rows                        []lpworker.Row
	Maximize, IntegralObjective bool
	Offset                      float64
	Core                        []int
}

// Program is a checked problem, turned into a minimisation. Its fields are for
// reading only, and it must not change once workers share it.
type Program struct {
	// Model is what the LPs get: the problem as presolve left it.
	lpworker.Model
	// Given is the model before presolve, and Columns are the user's own.
	// Solutions are judged by these.
	Given   lpworker.Model
	Columns []Column
	// Integer marks the integer columns, and Integers lists them.
	Integer  []bool
	Integers []int
	// Sense is -1 for a maximisation: values are multiplied by it on the way in
	// and out.
	Sense float64
	// LeastGain is what a solution must gain to count as better, however small its value.
	LeastGain float64
	// Infeasible says that the bounds or presolve have ruled out all solutions.
	Infeasible bool
	// Debug is the debug solution, or nil.
	Debug []float64
	// These are built by the first worker that needs them.
	System    func() *domain.System
	Locks     func() []domain.Locks
	Structure func() *cuts.Structure

	// step is the distance between the values that solutions can have; 0 if unknown.
	step float64
	// emptyColumn says that the bounds of an integer column hold no whole number.
	emptyColumn bool
	// presolved says that the rows and bounds are no longer the problem's, and
	// origins then holds the index in the problem of each row.
	presolved bool
	origins   []int
}

// Compile checks a problem. An error names the row or column at fault.
func Compile(problem Problem) (*Program, error) {
	if len(problem.Columns) == 0 {
		return nil, errors.New("the problem has no columns")
	}
	if !Finite(problem.Offset) {
		return nil, fmt.Errorf("the offset is %v", problem.Offset)
	}
	p := &Program{Columns: problem.Columns, Sense: 1}
	if problem.Maximize {
		p.Sense = -1
	}
	p.Offset = p.Sense * problem.Offset
	p.System = sync.OnceValue(func() *domain.System { return domain.NewSystem(&p.Model, p.Integer) })
	p.Locks = sync.OnceValue(func() []domain.Locks { return domain.CountLocks(&p.Model) })
	p.Structure = sync.OnceValue(func() *cuts.Structure { return cuts.NewStructure(&p.Model, p.Integer, p.System()) })
	for index, column := range p.Columns {
		if err := p.addColumn(column); err != nil {
			return nil, fmt.Errorf("%s: %w", p.ColumnLabel(index), err)
		}
	}
	for index, row := range problem.Rows {
		clean, err := p.CleanRow(row)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", Label("row", index, row.Name), err)
		}
		p.Rows = append(p.Rows, clean)
	}
	for _, column := range problem.Core {
		if column < 0 || column >= len(p.Columns) {
			return nil, fmt.Errorf("the core names column %d: the problem has %d", column, len(p.Columns))
		}
	}
	p.Given, p.Core, p.Infeasible = p.Model, problem.Core, p.emptyColumn
	p.step, p.LeastGain = p.objectiveStep(problem.IntegralObjective), p.leastGain()
	if p.Core == nil && len(p.Costs) >= max(wideColumns, wideRatio*len(p.Rows)) {
		p.Core = p.cheapestColumns()
	}
	return p, nil
}

func (p *Program) addColumn(column Column) error {
	lower, upper, err := CleanBounds(column.Lower, column.Upper)
	if err != nil {
		return err
	}
	if !Finite(column.Cost) {
		return fmt.Errorf("the cost is %v", column.Cost)
	}
	if column.Integer {
		lower, upper = math.Ceil(lower-domain.IntegerTolerance), math.Floor(upper+domain.IntegerTolerance)
		if lower > upper {
			p.emptyColumn, upper = true, lower
		}
		p.Integers = append(p.Integers, len(p.Costs))
	}
	p.Costs, p.Integer = append(p.Costs, p.Sense*column.Cost), append(p.Integer, column.Integer)
	p.Lower, p.Upper = append(p.Lower, lower), append(p.Upper, upper)
	return nil
}

// LPBytes estimates the memory of one worker, its HiGHS instance included.
func (p *Program) LPBytes() int64 {
	const perInstance, perColumn, perRow, perTerm = 2 << 20, 120, 1000, 100
	terms := 0
	for _, row := range p.Rows {
		terms += len(row.Terms)
	}
	if p.Core != nil {
		terms = int(float64(terms) * min(1, 3*float64(len(p.Core))/float64(len(p.Costs))))
	}
	return perInstance + perColumn*int64(len(p.Costs)) + perRow*int64(len(p.Rows)) + perTerm*int64(terms)
}

// Integral reports whether the integer columns of x are whole within the tolerance.
func (p *Program) Integral(x []float64) bool {
	for _, column := range p.Integers {
		if value := x[column]; value != 0 && math.Abs(value-math.Round(value)) > domain.IntegerTolerance {
			return false
		}
	}
	return true
}
