package engine

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/sdstpar/sdstpar/engine/internal/cuts"
	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/presolve"
	"github.com/sdstpar/sdstpar/lpworker"
)

const (
	integerTolerance, feasibilityTolerance = domain.IntegerTolerance, domain.FeasibilityTolerance
	// wideRatio and wideColumns say when a problem is wide enough for a core.
	wideRatio, wideColumns = 8, 1000
	// corePerRow is how many of each row's cheapest columns make up that core.
	corePerRow = 5
)

// program is a checked problem, turned into a minimisation. The workers share it.
type program struct {
	lpworker.Model
	problem *Problem
	// given is the model before presolve, by which solutions are judged.
	given    lpworker.Model
	integer  []bool
	integers []int
	// sense is -1 for a maximisation: values are multiplied by it on the way in
	// and out.
	sense float64
	// step is the distance between the values that solutions can have; 0 if unknown.
	step float64
	// leastGain is what a solution must gain to count as better, however small its value.
	leastGain float64
	// reductions is what presolve was allowed, nil if it did not run, and origins
	// holds the index in the problem of each row that it left.
	reductions *presolve.Settings
	origins    []int
	infeasible bool
	// presolved says that the rows and bounds are no longer the problem's.
	presolved bool
	// These are built by the first worker that needs them.
	system    func() *domain.System
	locks     func() []domain.Locks
	structure func() *cuts.Structure
}

func compile(p *Problem) (*program, error) {
	if p == nil || len(p.Columns) == 0 {
		return nil, errors.New("the problem has no columns")
	}
	if !finite(p.Offset) {
		return nil, fmt.Errorf("the offset is %v", p.Offset)
	}
	g := &program{problem: p, sense: 1}
	if p.Maximize {
		g.sense = -1
	}
	g.Offset = g.sense * p.Offset
	g.system = sync.OnceValue(func() *domain.System { return domain.NewSystem(&g.Model, g.integer) })
	g.locks = sync.OnceValue(func() []domain.Locks { return domain.CountLocks(&g.Model) })
	g.structure = sync.OnceValue(func() *cuts.Structure { return cuts.NewStructure(&g.Model, g.integer, g.system()) })
	for index, column := range p.Columns {
		if err := g.addColumn(column); err != nil {
			return nil, fmt.Errorf("%s: %w", p.columnLabel(index), err)
		}
	}
	for index, row := range p.Rows {
		clean, err := p.cleanRow(row)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", label("row", index, row.Name), err)
		}
		g.Rows = append(g.Rows, clean)
	}
	for _, column := range p.Core {
		if column < 0 || column >= len(p.Columns) {
			return nil, fmt.Errorf("the core names column %d: the problem has %d", column, len(p.Columns))
		}
	}
	g.given, g.Core, g.step, g.leastGain = g.Model, p.Core, g.objectiveStep(), g.objectiveFloor()
	if g.Core == nil && len(g.Costs) >= max(wideColumns, wideRatio*len(g.Rows)) {
		g.Core = g.cheapestColumns()
	}
	return g, nil
}

func (g *program) addColumn(column Column) error {
	lower, upper, err := cleanBounds(column.Lower, column.Upper)
	if err != nil {
		return err
	}
	if !finite(column.Cost) {
		return fmt.Errorf("the cost is %v", column.Cost)
	}
	if column.Integer {
		lower, upper = math.Ceil(lower-integerTolerance), math.Floor(upper+integerTolerance)
		if lower > upper {
			g.infeasible, upper = true, lower
		}
		g.integers = append(g.integers, len(g.Costs))
	}
	g.Costs, g.integer = append(g.Costs, g.sense*column.Cost), append(g.integer, column.Integer)
	g.Lower, g.Upper = append(g.Lower, lower), append(g.Upper, upper)
	return nil
}

func (g *program) cheapestColumns() []int {
	core := []int{}
	var terms []Term
	costs := g.relativeCosts()
	for _, row := range g.Rows {
		terms = append(terms[:0], row.Terms...)
		// Ties are spread by a hash, lest every row pick the same first columns.
		spread := func(t Term) uint32 { return uint32(t.Column+len(core)) * 2654435761 }
		slices.SortFunc(terms, func(a, b Term) int {
			return cmp.Or(cmp.Compare(costs[a.Column], costs[b.Column]), cmp.Compare(spread(a), spread(b)))
		})
		for _, term := range terms[:min(corePerRow, len(terms))] {
			core = append(core, term.Column)
		}
	}
	return core
}

// relativeCosts takes out of the costs what each equation makes every solution
// pay, lest all rows pick the same columns that are cheap everywhere.
func (g *program) relativeCosts() []float64 {
	costs := slices.Clone(g.Costs)
	for _, row := range g.Rows {
		if row.Lower != row.Upper || slices.ContainsFunc(row.Terms, func(t Term) bool { return t.Value < 0 }) {
			continue
		}
		dual := math.Inf(1)
		for _, term := range row.Terms {
			dual = min(dual, costs[term.Column]/term.Value)
		}
		for _, term := range row.Terms {
			costs[term.Column] -= dual * term.Value
		}
	}
	return costs
}

// lpBytes estimates the memory of one worker, its HiGHS instance included.
func (g *program) lpBytes() int64 {
	const perInstance, perColumn, perRow, perTerm = 2 << 20, 120, 1000, 100
	terms := 0
	for _, row := range g.Rows {
		terms += len(row.Terms)
	}
	if g.Core != nil {
		terms = int(float64(terms) * min(1, 3*float64(len(g.Core))/float64(len(g.Costs))))
	}
	return perInstance + perColumn*int64(len(g.Costs)) + perRow*int64(len(g.Rows)) + perTerm*int64(terms)
}
