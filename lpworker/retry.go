package lpworker

import (
	"context"
	"math"
)

// retries are tried in turn, each from a cold start, after an answer that did not
// stand the checks.
var retries = [...]algorithm{
	{},
	{presolve: true},
	{strict: true},
	{primal: true, scaling: unscaled},
	{strict: true, scaling: byLargest},
	{interiorPoint: true, presolve: true},
}

// convincing reports whether an attempt needs no other after it.
func (lp *LP) convincing(result Result) bool {
	if result.Status == Optimal && lp.careful {
		value := math.Abs(result.Objective - lp.model.Offset)
		return result.Objective-result.Bound <= 1e-8*value+1e-9/lp.costScale+2*epsilon*math.Abs(lp.model.Offset)
	}
	return result.Status != Failed && result.Status != SeemsInfeasible && result.Status != Unbounded
}

// retry returns the first convincing result of the algorithms, or else the best.
// On the way it looks, once each, for rays of its own.
func (lp *LP) retry(ctx context.Context, request Request, algorithms []algorithm) Result {
	cold := func(how algorithm) Result {
		lp.solver.ClearBasis()
		return lp.attempt(ctx, request, how)
	}
	status, best, bestBound := Failed, -1, math.Inf(-1)
	soughtDualRay, soughtPrimalRay := false, false
	for k, how := range algorithms {
		result := cold(how)
		if lp.convincing(result) {
			return result
		}
		if !soughtDualRay && result.Status != Optimal {
			if soughtDualRay = true; lp.elasticRay(ctx) {
				return provenInfeasible()
			}
		}
		if !soughtPrimalRay && math.IsInf(result.Bound, -1) {
			if soughtPrimalRay = true; lp.primalRay(ctx) {
				return lp.unknown(Unbounded)
			}
		}
		if result.Status == Optimal && (best < 0 || result.Bound > bestBound) {
			best, bestBound = k, result.Bound
		} else if result.Status == SeemsInfeasible {
			status = SeemsInfeasible
		}
	}
	if best >= 0 {
		if result := cold(algorithms[best]); result.Status != Unbounded {
			return result
		}
	}
	return lp.unknown(status)
}

// consult solves another model, and reports whether one of its optima passes a check.
func (lp *LP) consult(ctx context.Context, model *Model, check func(solved *LP) bool) bool {
	other, err := New(model)
	if err != nil {
		return false
	}
	defer other.Close()
	other.deterministic = lp.deterministic
	defer func() { lp.iterations, lp.work = lp.iterations+other.iterations, lp.work+other.work }()
	for _, how := range [...]algorithm{{strict: true}, {presolve: true}, {primal: true, strict: true, scaling: unscaled}} {
		if other.attempt(ctx, Request{}, how).Status == Optimal && check(other) {
			return true
		}
		other.solver.ClearBasis()
	}
	return false
}
