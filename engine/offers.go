package engine

import (
	"context"
	"fmt"

	"github.com/sdstpar/sdstpar/engine/search"
)

// Offer checks a solution and reports whether it became the incumbent. An
// infeasible one is no error. It may be called from any goroutine, during a
// search too, but not from a callback or plug-in.
func (s *Solver) Offer(x []float64, source string) (improved bool, err error) {
	return s.offer(x, asGiven, source)
}

func (s *Solver) offer(x []float64, how care, source string) (improved bool, err error) {
	err = s.judgeFromOutside(x, func(ctx context.Context, j *judge) error {
		outcome, err := j.offer(ctx, x, how, source)
		improved = outcome.improved
		return err
	})
	return improved, err
}

func (s *Solver) valueFromOutside(x []float64) (value float64, err error) {
	err = s.judgeFromOutside(x, func(ctx context.Context, j *judge) error {
		outcome, err := j.examine(ctx, x, asGiven)
		value = outcome.value
		return err
	})
	return value, err
}

func (s *Solver) judgeFromOutside(x []float64, use func(context.Context, *judge) error) error {
	if err := s.program.problem.checkPoint(x); err != nil {
		return err
	}
	s.outsideMu.Lock()
	defer s.outsideMu.Unlock()
	return search.Guard(func() error {
		if s.outside == nil {
			s.outside = &judge{solver: s, plugins: s.newPlugins()}
		}
		// A solution in hand is checked even when the run is over.
		return use(context.WithoutCancel(s.run.Context()), s.outside)
	})
}

// accept makes a checked solution the incumbent if it is better.
func (s *Solver) accept(x []float64, value float64, source string) (improved bool, err error) {
	if cutoff := s.settings.Cutoff; cutoff != nil && value >= s.program.sense**cutoff {
		return false, nil
	}
	return s.incumbent.Accept(x, value, source)
}

// announce passes a new incumbent to the embedder.
func (s *Solver) announce(x []float64, value float64, source string) error {
	if s.settings.OnIncumbent == nil {
		return nil
	}
	solution := Solution{X: append([]float64(nil), x...), Value: s.program.sense * value, Source: source}
	if err := s.settings.OnIncumbent(solution); err != nil {
		return fmt.Errorf("incumbent callback: %w", err)
	}
	return nil
}
