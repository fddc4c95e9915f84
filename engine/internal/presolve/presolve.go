// Package presolve makes a mixed-integer program smaller and tighter. It keeps
// every column in its place, so solutions and plug-ins need no translation, and
// its effort depends on counts alone, so its result is the same in every run. It
// rounds every number that it derives to the side that loses no solution.
package presolve

import (
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/lpworker"
)

const (
	maxRounds = 20
	// maxWork is the number of terms after which no further round starts.
	maxWork = 50_000_000
)

// Settings say which reductions are safe. With the zero value all solutions stay.
type Settings struct {
	// KeepRows leaves the rows as they are, and tightens columns only.
	KeepRows bool
	// Dual allows reductions that lose solutions as long as an optimal one stays.
	// They are wrong if anything but the rows restricts the solutions.
	Dual bool
}

// Result is a presolved model.
type Result struct {
	// Model has the given model's columns. It shares the terms of unchanged rows.
	Model lpworker.Model
	// Origins holds the index that each row had, in rising order.
	Origins []int
	// Infeasible means that there is no solution. Model is then the given one.
	Infeasible bool
}

type presolver struct {
	Result
	settings Settings
	integer  []bool
	// given holds the rows as they came.
	given []lpworker.Row
	// changed says that the current round has reduced something.
	changed     bool
	probingWork int
}

// Run presolves a model, whose rows have their terms sorted by column. It does
// not change its arguments. If ctx ends, it returns what it has done so far.
func Run(ctx context.Context, model lpworker.Model, integer []bool, settings Settings) Result {
	p := &presolver{settings: settings, integer: integer, given: model.Rows}
	p.Model = model
	p.Model.Lower, p.Model.Upper, p.Model.Rows = slices.Clone(model.Lower), slices.Clone(model.Upper), slices.Clone(model.Rows)
	size := len(model.Costs)
	for index, row := range model.Rows {
		p.Origins, size = append(p.Origins, index), size+len(row.Terms)
	}
	unchanged := Result{Model: model, Origins: slices.Clone(p.Origins), Infeasible: true}
	for round := 0; round < maxRounds && round*size < maxWork && ctx.Err() == nil; round++ {
		p.changed = false
		p.round(ctx)
		if p.Infeasible {
			return unchanged
		}
		if !p.changed {
			break
		}
	}
	return p.Result
}

func (p *presolver) round(ctx context.Context) {
	if !p.settings.KeepRows {
		p.simplifyRows()
		p.mergeTwins()
	}
	if p.settings.Dual && !p.Infeasible {
		p.fixUnlocked()
	}
	if p.Infeasible {
		return
	}
	bounds := domain.New(domain.NewSystem(&p.Model, p.integer), nil)
	bounds.EnqueueAll()
	p.Infeasible = !bounds.Apply()
	// Probing is dear, so it waits until the cheap steps have run dry.
	if !p.Infeasible && !p.changed && bounds.Mark() == 0 {
		p.Infeasible = !p.probe(ctx, bounds)
	}
	for _, c := range bounds.Since(0) {
		p.tighten(c)
	}
}

// tighten applies a change to the model's columns, unless it is looser.
func (p *presolver) tighten(c domain.Change) {
	lower, upper := &p.Model.Lower[c.Index], &p.Model.Upper[c.Index]
	switch {
	case c.Upper && c.Value < *upper:
		p.Infeasible = p.Infeasible || c.Value < *lower-domain.FeasibilityTolerance
		p.changed, *upper = p.changed || *lower < *upper, max(c.Value, *lower)
	case !c.Upper && c.Value > *lower:
		p.Infeasible = p.Infeasible || c.Value > *upper+domain.FeasibilityTolerance
		p.changed, *lower = p.changed || *lower < *upper, min(c.Value, *upper)
	}
}

// fixUnlocked fixes each column that neither a row nor its cost holds back from
// one of its bounds. It goes by the given rows, since rounding may have left the
// presolved ones looser.
func (p *presolver) fixUnlocked() {
	binding := lpworker.Model{Costs: p.Model.Costs, Rows: slices.Clone(p.given)}
	for index := range binding.Rows {
		row := &binding.Rows[index]
		if p.implied(row, -1, -row.Lower, 0) {
			row.Lower = math.Inf(-1)
		}
		if p.implied(row, 1, row.Upper, 0) {
			row.Upper = math.Inf(1)
		}
	}
	for column, locks := range domain.CountLocks(&binding) {
		cost, lower, upper := p.Model.Costs[column], p.Model.Lower[column], p.Model.Upper[column]
		if locks.Down == 0 && cost >= 0 && !math.IsInf(lower, 0) {
			p.tighten(domain.AtMost(column, lower))
		} else if locks.Up == 0 && cost <= 0 && !math.IsInf(upper, 0) {
			p.tighten(domain.AtLeast(column, upper))
		}
	}
}

// implied reports whether the bounds keep sign × (sum of the terms) within a
// margin of the limit.
func (p *presolver) implied(row *lpworker.Row, sign, limit, margin float64) bool {
	if math.IsInf(limit, 1) {
		return true
	}
	if len(row.Terms) == 1 && math.Abs(row.Terms[0].Value) == 1 { // no rounding is involved
		return safe.Most(row.Terms, sign, p.Model.Lower, p.Model.Upper).Value <= limit+margin
	}
	return safe.Most(row.Terms, sign, p.Model.Lower, p.Model.Upper).Plus(limit, -1).Up() <= margin
}
