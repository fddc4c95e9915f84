package program

import (
	"context"
	"fmt"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/presolve"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/internal/wire"
	"github.com/sdstpar/sdstpar/lpworker"
)

// Presolve replaces the rows and bounds with tighter ones. The debug solution, if
// there is one, must stay.
func (p *Program) Presolve(ctx context.Context, settings presolve.Settings) error {
	settings.Dual = settings.Dual && p.Debug == nil
	result := presolve.Run(ctx, p.Model, p.Integer, settings)
	p.Model, p.origins, p.presolved = result.Model, result.Origins, true
	p.Infeasible = p.Infeasible || result.Infeasible
	if p.Debug != nil && (p.Infeasible || slices.ContainsFunc(p.Rows, func(row lpworker.Row) bool { return safe.Violates(&row, p.Debug) })) {
		return fmt.Errorf("presolve: %w", ErrLostDebug)
	}
	return nil
}

// RowOf returns the place of one of the problem's rows, unless presolve dropped it.
func (p *Program) RowOf(original int) (row int, kept bool) {
	if len(p.Rows) == len(p.Given.Rows) {
		return original, true
	}
	return slices.BinarySearch(p.origins, original)
}

// WritePresolved writes all that presolve has changed.
func (p *Program) WritePresolved(w *wire.Writer) {
	if w.Bool(p.presolved); p.presolved {
		w.Bool(p.Infeasible)
		w.Floats(p.Lower)
		w.Floats(p.Upper)
		WriteRows(w, p.Rows)
		w.Indices(p.origins)
	}
}

// ReadPresolved reads what [Program.WritePresolved] wrote for the same problem.
// The program changes only if adopt is called, which must be before any worker
// has seen it.
func (p *Program) ReadPresolved(r *wire.Reader) (adopt func()) {
	presolved, infeasible, model := r.Bool(), p.emptyColumn, p.Given
	var origins []int
	if presolved {
		infeasible, model.Lower, model.Upper = r.Bool(), p.ReadValues(r), p.ReadValues(r)
		model.Rows, origins = ReadRows(r, len(p.Columns)), r.Indices(len(p.Given.Rows))
	}
	return func() {
		p.Lower, p.Upper, p.Rows, p.origins = model.Lower, model.Upper, model.Rows, origins
		p.presolved, p.Infeasible = presolved, infeasible
	}
}
