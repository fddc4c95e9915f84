package flowshop

import (
	"context"
	"fmt"
)

// polishPerCell and maxPolish size the iterated greedy that gives a search its
// first incumbent.
const polishPerCell, maxPolish = 3000, 1_000_000_000

// heuristicsOnly is the method [Heuristic].
func (s *solve) heuristicsOnly() error {
	s.heuristics.CountIterations()
	s.heuristics.Expect(s.timeLeft())
	root := &player{weight: 0.1, serial: true, play: func(ctx context.Context, _ int) error {
		s.raiseRootBound(ctx)
		return nil
	}}
	players := []*player{{weight: 0.9, play: s.heuristics.Run}, root}
	return (&table{run: s.run, threads: s.settings.Threads, players: players}).play()
}

// exactOnly is the method [Exact].
func (s *solve) exactOnly() error {
	if err := s.polish(); err != nil {
		return err
	}
	return s.exact.Run(s.run.Context(), s.settings.Threads)
}

// branchAndCut is the method [BranchAndCut].
func (s *solve) branchAndCut() error {
	if !s.cutter.built() {
		if s.settings.usesLoadRows() {
			s.raiseRootBound(s.run.Context())
		}
		if err := s.polish(); err != nil {
			return err
		}
	}
	if !s.cutter.fits() {
		return fmt.Errorf("branch-and-cut needs %d MB for this shop, more than the memory limit leaves", s.cutter.leastBytes()>>20+1)
	}
	return s.cutter.search(s.run.Context(), s.settings.Threads)
}

// raiseRootBound improves the load-row bound until it converges or ctx is done.
func (s *solve) raiseRootBound(ctx context.Context) {
	for converged := false; !converged && ctx.Err() == nil; {
		converged = s.relaxation.Improve(ctx, 1)
		s.run.Prove(float64(s.relaxation.Bound()))
	}
}

// polish spends a little work on the incumbent before a search starts, and at
// most a quarter of the time left.
func (s *solve) polish() error {
	if s.heuristics == nil {
		return nil
	}
	ctx := s.run.Context()
	if left := s.timeLeft(); left > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, left/4)
		defer cancel()
	}
	return s.heuristics.Polish(ctx, s.settings.Threads, min(polishPerCell*cells(s.in), maxPolish))
}
