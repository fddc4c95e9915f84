// Package lpworker is one hot-started HiGHS LP, owned by one goroutine.
//
// It never passes on HiGHS's word for a bound or for infeasibility. It works
// both out again from the row duals and its own copy of the data, allowing for
// its own rounding errors. That holds for any duals, so an inexact solve can
// only weaken a bound. The one exception is a column without a bound on the
// side that its reduced cost points to: there a reduced cost within 1e-13 of
// the size of its terms counts as zero, if each term is well above that.
// "Unbounded" rests on a checked ray in the same way.
package lpworker

import (
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/internal/highs"
)

// ErrNoHiGHS is wrapped by the error of [New] if HiGHS cannot be loaded.
var ErrNoHiGHS = highs.ErrUnavailable

// LP is a model under changing bounds and cuts. It is not safe for concurrent
// use. Its goroutine should be locked to a thread while it solves, because
// HiGHS keeps state for each thread that has run it.
type LP struct {
	model  *Model
	solver *highs.Solver
	// costScale is the power of two by which HiGHS's costs are multiplied.
	costScale float64

	columns bounds
	rows    bounds // the model's rows, then the cuts
	// rowScales holds the power of two by which HiGHS's copy of each row is multiplied.
	rowScales []float64
	cuts      []cut
	working   workingSet

	x       []float64 // by column
	values  []float64 // by place in HiGHS
	duals   []float64
	prices  []price
	stepper stepper

	options    solveOptions
	batch      highs.Matrix
	solves     int64
	iterations int64
	work       time.Duration

	deterministic bool
	// algorithm is what HiGHS is set to.
	algorithm algorithm
	// careful says that the solve in hand is a [Request.Careful].
	careful bool
}

// bounds are the wanted bounds of columns or rows, and which of them HiGHS has
// not heard of.
type bounds struct {
	lower, upper []float64
	stale        []int
	isStale      []bool
}

func (b *bounds) set(index int, lower, upper float64) {
	if b.lower[index] == lower && b.upper[index] == upper {
		return
	}
	b.lower[index], b.upper[index] = lower, upper
	if !b.isStale[index] {
		b.isStale[index] = true
		b.stale = append(b.stale, index)
	}
}

// New returns an LP of the model, which must be closed.
func New(model *Model) (*LP, error) {
	library, err := highs.Load()
	if err != nil {
		return nil, err
	}
	n := len(model.Costs)
	lp := &LP{
		model: model, solver: library.NewSolver(), costScale: costScale(model.Costs),
		columns: bounds{lower: slices.Clone(model.Lower), upper: slices.Clone(model.Upper), isStale: make([]bool, n)},
		rows:    bounds{isStale: make([]bool, len(model.Rows))},
		working: newWorkingSet(n),
		x:       make([]float64, n), prices: make([]price, n),
	}
	lp.configure()
	lp.enter(lp.firstColumns())
	rows := make([]*Row, len(model.Rows))
	for i := range model.Rows {
		rows[i] = &model.Rows[i]
	}
	lp.addRows(rows)
	if err := lp.solver.Err(); err != nil {
		lp.Close()
		return nil, err
	}
	return lp, nil
}

// Close frees the LP.
func (lp *LP) Close() { lp.solver.Close() }

// SetColumnBounds changes a column's bounds, from the next solve on.
func (lp *LP) SetColumnBounds(column int, lower, upper float64) {
	lp.columns.set(column, lower, upper)
}

// SetRowBounds changes the bounds of one of the model's rows, from the next
// solve on.
func (lp *LP) SetRowBounds(row int, lower, upper float64) { lp.rows.set(row, lower, upper) }

// flush passes the changed bounds to HiGHS, in one call for each kind.
func (lp *LP) flush() {
	var entering []int
	batch := lp.emptyBatch()
	for _, column := range lp.columns.stale {
		lp.columns.isStale[column] = false
		if place := lp.working.place[column]; place >= 0 {
			batch.Index = append(batch.Index, place)
			batch.Lower = append(batch.Lower, lp.columns.lower[column])
			batch.Upper = append(batch.Upper, lp.columns.upper[column])
		} else if !lp.mayRest(column) {
			entering = append(entering, column)
		}
	}
	if len(batch.Index) > 0 {
		lp.solver.SetColumnBounds(batch.Index, batch.Lower, batch.Upper)
	}
	batch = lp.emptyBatch()
	for _, row := range lp.rows.stale {
		lp.rows.isStale[row] = false
		batch.Index = append(batch.Index, int32(row))
		lp.appendSides(batch, row)
	}
	if len(batch.Index) > 0 {
		lp.solver.SetRowBounds(batch.Index, batch.Lower, batch.Upper)
	}
	lp.columns.stale, lp.rows.stale = lp.columns.stale[:0], lp.rows.stale[:0]
	lp.enter(entering)
}

func (lp *LP) emptyBatch() *highs.Matrix {
	b := &lp.batch
	b.Lower, b.Upper, b.Starts, b.Index, b.Value = b.Lower[:0], b.Upper[:0], b.Starts[:0], b.Index[:0], b.Value[:0]
	return b
}

// Iterations returns the number of pivots so far.
func (lp *LP) Iterations() int64 { return lp.iterations }
