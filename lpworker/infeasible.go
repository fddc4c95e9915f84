package lpworker

import "math"

func provenInfeasible() Result {
	return Result{Status: Infeasible, Bound: math.Inf(1), Objective: math.Inf(1)}
}

// confirmInfeasible checks HiGHS's ray. The matter is not settled if resting
// columns, which it enters, might restore feasibility.
func (lp *LP) confirmInfeasible(probe bool) (result Result, settled bool) {
	if len(lp.duals) > 0 && lp.solver.DualRay(lp.duals) {
		if lp.dualBound(false) > 0 {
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
