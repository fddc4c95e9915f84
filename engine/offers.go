package engine

import (
	"context"

	"github.com/sdstpar/sdstpar/engine/internal/judge"
	"github.com/sdstpar/sdstpar/engine/internal/rowgen"
	"github.com/sdstpar/sdstpar/engine/search"
)

// Offer checks a solution and reports whether it became the incumbent. An
// infeasible one is no error. It may be called from any goroutine, during a
// search too, but not from a callback or plug-in.
func (s *Solver) Offer(x []float64, source string) (improved bool, err error) {
	return s.offer(x, judge.AsGiven, source)
}

func (s *Solver) offer(x []float64, how judge.Care, source string) (improved bool, err error) {
	err = s.judgeFromOutside(x, func(ctx context.Context, j *judge.Judge) error {
		verdict, err := j.Offer(ctx, x, how, source)
		improved = verdict.Improved
		return err
	})
	return improved, err
}

func (s *Solver) valueFromOutside(x []float64) (value float64, err error) {
	err = s.judgeFromOutside(x, func(ctx context.Context, j *judge.Judge) error {
		verdict, err := j.Examine(ctx, x, judge.AsGiven)
		value = verdict.Value
		return err
	})
	return value, err
}

func (s *Solver) judgeFromOutside(x []float64, use func(context.Context, *judge.Judge) error) error {
	if err := s.shared.program.CheckPoint(x); err != nil {
		return err
	}
	s.outsideMu.Lock()
	defer s.outsideMu.Unlock()
	return search.Guard(func() error {
		if s.outside == nil {
			s.outside = s.newOutsideJudge(s.shared.newPlugins())
		}
		// A solution in hand is checked even when the run is over.
		return use(context.WithoutCancel(s.shared.run.Context()), s.outside)
	})
}

func (s *Solver) newOutsideJudge(plugins Plugins) *judge.Judge {
	return s.shared.newJudge(plugins, new(rowgen.Counters), func(float64) {})
}
