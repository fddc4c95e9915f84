// Package engine is a parallel branch-and-cut solver for mixed-integer programs,
// made to be embedded. Each worker owns a hot-started HiGHS LP; they share a
// best-bound node pool, a cut pool and the incumbent.
//
// Describe a [Problem], add [Plugins] for what its rows leave out, and call
// [Solve].
package engine

import (
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/lpworker"
)

// Term is one coefficient of a row.
type Term = lpworker.Term

// Row says that the sum of its terms lies between Lower and Upper. Make one
// with [AtMost], [AtLeast] or [Equal]. Terms of the same column are added up.
type Row = lpworker.Row

// Column is a variable. Its bounds may be infinite.
type Column struct {
	// Name is optional, and appears in errors.
	Name         string
	Lower, Upper float64
	Cost         float64
	Integer      bool
}

// Problem is a mixed-integer program. The zero value is an empty minimisation.
// It must not change during a solve, and several solves may share it.
type Problem struct {
	Columns  []Column
	Rows     []Row
	Maximize bool
	// Offset is a constant added to the objective.
	Offset float64
	// IntegralObjective promises that the best value for any choice of the
	// integer columns, less Offset, is a whole number. The engine sees that by
	// itself when only integer columns have costs.
	IntegralObjective bool
	// Core optionally lists the columns that good solutions are likely to use.
	// The LPs start with these, and take in others as their duals ask. If it is
	// nil, the engine picks one when columns far outnumber rows.
	Core []int
	// NewPlugins, if set, is called once for each worker, and once more for the
	// solutions that are offered from outside. Calls never overlap. Plug-ins
	// that it makes anew each time need no locks.
	NewPlugins func() Plugins
}

// AddColumn appends a column and returns its index.
func (p *Problem) AddColumn(column Column) int {
	p.Columns = append(p.Columns, column)
	return len(p.Columns) - 1
}

// AddBinary appends a column that is 0 or 1, and returns its index.
func (p *Problem) AddBinary(name string, cost float64) int { return p.AddInteger(name, 0, 1, cost) }

// AddInteger appends an integer column and returns its index.
func (p *Problem) AddInteger(name string, lower, upper, cost float64) int {
	return p.AddColumn(Column{Name: name, Lower: lower, Upper: upper, Cost: cost, Integer: true})
}

// AddContinuous appends a continuous column and returns its index.
func (p *Problem) AddContinuous(name string, lower, upper, cost float64) int {
	return p.AddColumn(Column{Name: name, Lower: lower, Upper: upper, Cost: cost})
}

// AddRow appends a row under a name, which may be empty, and returns its index.
func (p *Problem) AddRow(name string, row Row) int {
	row.Name = name
	p.Rows = append(p.Rows, row)
	return len(p.Rows) - 1
}

// AtMost returns the row "the terms add up to at most limit".
func AtMost(limit float64, terms ...Term) Row {
	return Row{Terms: terms, Lower: math.Inf(-1), Upper: limit}
}

// AtLeast returns the row "the terms add up to at least limit".
func AtLeast(limit float64, terms ...Term) Row {
	return Row{Terms: terms, Lower: limit, Upper: math.Inf(1)}
}

// Equal returns the row "the terms add up to value".
func Equal(value float64, terms ...Term) Row { return Row{Terms: terms, Lower: value, Upper: value} }

// Times returns the term factor × column.
func Times(factor float64, column int) Term { return Term{Column: column, Value: factor} }

// Sum returns a term with coefficient 1 for each column.
func Sum(columns ...int) []Term {
	terms := make([]Term, len(columns))
	for k, column := range columns {
		terms[k] = Times(1, column)
	}
	return terms
}

// compile checks the problem, which may be nil.
func (p *Problem) compile() (*program.Program, error) {
	if p == nil {
		p = &Problem{}
	}
	columns := make([]program.Column, len(p.Columns))
	for k, column := range p.Columns {
		columns[k] = program.Column(column)
	}
	return program.Compile(program.Problem{
		Columns: columns, Rows: p.Rows, Maximize: p.Maximize, IntegralObjective: p.IntegralObjective, Offset: p.Offset, Core: p.Core,
	})
}
