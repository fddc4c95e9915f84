package engine

import (
	"context"
	"fmt"
	"sync"

	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/engine/internal/branching"
	"github.com/sdstpar/sdstpar/engine/internal/cutpool"
	"github.com/sdstpar/sdstpar/engine/internal/cuts"
	"github.com/sdstpar/sdstpar/engine/internal/judge"
	"github.com/sdstpar/sdstpar/engine/internal/presolve"
	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/engine/internal/relax"
	"github.com/sdstpar/sdstpar/engine/internal/rowgen"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/lpworker"
)

// shared is what the workers of one solve have in common. Its fields are set
// before the first of them starts; what they point to is safe for concurrent use.
type shared struct {
	run      *search.Run
	problem  *Problem
	program  *program.Program
	settings Settings
	families []cuts.Family
	// reductions is what presolve was allowed, nil if it did not run.
	reductions *presolve.Settings
	// solveLP is [lpworker.LP.Solve], unless a test makes LPs fail.
	solveLP func(*lpworker.LP, context.Context, lpworker.Request) (lpworker.Result, error)

	incumbent *search.Incumbent[float64]
	pool      *cutpool.Pool
	costs     *branching.Pseudocosts
	// root is what the root node found out, once it is done.
	root atomic.Pointer[relax.Root]

	pluginsMu sync.Mutex
}

func (s *shared) newPlugins() Plugins {
	if s.problem.NewPlugins == nil {
		return Plugins{}
	}
	s.pluginsMu.Lock()
	defer s.pluginsMu.Unlock()
	return s.problem.NewPlugins()
}

// newJudge returns a judge that passes solutions to the incumbent, and the values
// of the better ones to found.
func (s *shared) newJudge(plugins Plugins, counters *rowgen.Counters, found func(value float64)) *judge.Judge {
	hooks := judge.Hooks{Best: s.run.Value}
	if plugins.Checker != nil {
		hooks.Check = plugins.Checker.Check
	}
	hooks.Accept = func(x []float64, value float64, source string) (improved bool, err error) {
		if cutoff := s.settings.Cutoff; cutoff != nil && value >= s.program.Sense**cutoff {
			return false, nil
		}
		if improved, err = s.incumbent.Accept(x, value, source); improved {
			found(value)
		}
		return improved, err
	}
	lazy := rowgen.NewSource(s.program, counters, "lazy constraint", plugins.Lazy, LazyConstraint.Enforce)
	return judge.New(s.program, lazy, hooks)
}

// best returns the incumbent, or nil.
func (s *shared) best() []float64 {
	x, _ := s.incumbent.Best()
	return x
}

// announce passes a new incumbent to the embedder.
func (s *shared) announce(x []float64, value float64, source string) error {
	if s.settings.OnIncumbent == nil {
		return nil
	}
	solution := Solution{X: append([]float64(nil), x...), Value: s.program.Sense * value, Source: source}
	if err := s.settings.OnIncumbent(solution); err != nil {
		return fmt.Errorf("incumbent callback: %w", err)
	}
	return nil
}
