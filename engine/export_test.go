package engine

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/sdstpar/sdstpar/lpworker"
)

// FailLPs makes one in every so many of the solver's LPs fail.
func (s *Solver) FailLPs(every int64) {
	var solves atomic.Int64
	s.shared.solveLP = func(lp *lpworker.LP, ctx context.Context, request lpworker.Request) (lpworker.Result, error) {
		result, err := lp.Solve(ctx, request)
		if solves.Add(1)%every == 0 {
			result = lpworker.Result{Status: lpworker.Failed, Bound: math.Inf(-1), Objective: math.Inf(-1)}
		}
		return result, err
	}
}
