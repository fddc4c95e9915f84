package lpworker

import (
	"context"
	"math"
	"slices"
)

func provenInfeasible() Result {
	return Result{Status: Infeasible, Bound: math.Inf(1), Objective: math.Inf(1)}
}

// confirmInfeasible checks HiGHS's ray. The matter is not settled if resting
// columns, which it enters, might restore feasibility.
func (lp *LP) confirmInfeasible(probe bool) (result Result, settled bool) {
	if len(lp.duals) > 0 && lp.solver.DualRay(lp.duals) && lp.unscale(lp.duals, 1) {
		if lp.mendedBound(false) > 0 {
			return provenInfeasible(), true
		}
		if !probe && lp.priceIn(0) {
			return Result{}, false
		}
	}
	if lp.plainlyInfeasible() {
		return provenInfeasible(), true
	}
	if !probe && lp.enterAll() {
		return Result{}, false
	}
	return lp.unknown(SeemsInfeasible), true
}

// plainlyInfeasible finds what HiGHS reports without a ray: crossed bounds, or
// a row without terms that excludes zero.
func (lp *LP) plainlyInfeasible() bool {
	for _, b := range []*bounds{&lp.columns, &lp.rows} {
		for k, lower := range b.lower {
			if lower > b.upper[k] {
				return true
			}
		}
	}
	for row := range lp.duals {
		if lp.rows.lower[row] <= 0 && lp.rows.upper[row] >= 0 {
			continue
		}
		empty := true
		for _, term := range lp.Row(row).Terms {
			if term.Value != 0 && (!lp.mayRest(term.Column) || lp.columns.upper[term.Column] != 0) {
				empty = false
				break
			}
		}
		if empty {
			return true
		}
	}
	return false
}

// elasticRay looks for a ray that proves infeasibility among the duals of an LP
// that cannot be infeasible: the one that minimises by how much the rows are missed.
func (lp *LP) elasticRay(ctx context.Context) bool {
	model := &Model{Costs: make([]float64, len(lp.x)), Lower: slices.Clone(lp.columns.lower), Upper: slices.Clone(lp.columns.upper)}
	for row, scale := range lp.rowScales {
		elastic := Row{Terms: slices.Clone(lp.Row(row).Terms), Lower: lp.rows.lower[row], Upper: lp.rows.upper[row]}
		for _, sign := range [2]float64{1, -1} {
			elastic.Terms = append(elastic.Terms, Term{len(model.Costs), sign / scale})
			model.Costs, model.Lower, model.Upper = append(model.Costs, 1), append(model.Lower, 0), append(model.Upper, math.Inf(1))
		}
		model.Rows = append(model.Rows, elastic)
	}
	return lp.consult(ctx, model, func(elastic *LP) bool {
		copy(lp.duals, elastic.duals)
		return lp.dualBound(false) > 0
	})
}
