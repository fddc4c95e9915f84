package flowshop

import "context"

const (
	// polishPerCell and maxPolish size the iterated greedy that gives a search
	// its first incumbent.
	polishPerCell, maxPolish = 3000, 1_000_000_000
)

// raiseRootBound improves the load-row bound until it converges or ctx is done,
// and reports which.
func (s *solve) raiseRootBound(ctx context.Context) (converged bool) {
	for !converged && ctx.Err() == nil {
		converged = s.relaxation.Improve(ctx, 1)
		s.run.Prove(float64(s.relaxation.Bound()))
	}
	return converged
}

// polish spends a little work on the incumbent before a search starts.
func (s *solve) polish() error {
	if s.heuristics == nil {
		return nil
	}
	return s.heuristics.Polish(s.run.Context(), s.settings.Threads, min(polishPerCell*cells(s.in), maxPolish))
}
