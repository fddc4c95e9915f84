package flowshop

import (
	"context"
	"math"

	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/internal/highs"
)

// steady is the claim of a player whose weight never changes.
func steady(weight float64, threads int) func() (float64, int) {
	return func() (float64, int) { return weight, threads }
}

// heuristicsOnly is the method [Heuristic].
func (s *solve) heuristicsOnly() error {
	s.heuristics.CountIterations()
	s.heuristics.Expect(s.timeLeft())
	root := &player{claim: steady(0.1, 1), play: func(ctx context.Context, _ int) error {
		s.raiseRootBound(ctx)
		return nil
	}}
	return takeTurns(s.run.Context(), s.settings.Threads, &player{claim: steady(0.9, math.MaxInt), play: s.heuristics.Run}, root)
}

// auto is the method [Auto].
func (s *solve) auto() error {
	var rootDone atomic.Bool
	players := []*player{{claim: steady(0.3, 1), play: func(ctx context.Context, _ int) error {
		rootDone.Store(s.raiseRootBound(ctx))
		return nil
	}}}
	if s.heuristics != nil {
		players = append(players, &player{claim: steady(0.5, math.MaxInt), play: s.heuristics.Run})
	}
	bc := &cutter{solve: s}
	defer bc.close()
	if _, err := highs.Load(); err != nil {
		s.settings.OnNotice("solving without branch-and-cut: " + err.Error())
	} else if bc.fits() {
		players = append(players, &player{play: bc.search, claim: func() (float64, int) {
			if !rootDone.Load() {
				return 0, 0
			}
			return 0.5, math.MaxInt
		}})
	}
	return takeTurns(s.run.Context(), s.settings.Threads, players...)
}
