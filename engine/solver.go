package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/sdstpar/sdstpar/engine/internal/branching"
	"github.com/sdstpar/sdstpar/engine/internal/cutpool"
	"github.com/sdstpar/sdstpar/engine/internal/judge"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/highs"
	"github.com/sdstpar/sdstpar/lpworker"
)

// Solver is a solve that can be paused, and that can share its [search.Run]
// with other methods: they then prune by each other's solutions and pool their
// bounds. For a solve on its own, [Solve] is simpler.
type Solver struct {
	shared  *shared
	workers *workers
	method  *method
	// failed says that the last search ended in an error.
	failed bool

	outside   *judge.Judge // for the solutions that come from no worker
	outsideMu sync.Mutex
}

// NewSolver checks the problem and the start solutions, and returns a solver
// that must be closed. The run takes the place of the settings' Threads, Limits,
// Deterministic, Checkpoint, Sharer and OnProgress, and sees the values of a maximisation negated.
func NewSolver(run *search.Run, problem *Problem, settings Settings) (*Solver, error) {
	p, err := problem.compile()
	if err != nil {
		return nil, err
	}
	if _, err := highs.Load(); err != nil {
		return nil, err
	}
	common := &shared{run: run, problem: problem, program: p, settings: settings, costs: branching.NewPseudocosts(), solveLP: (*lpworker.LP).Solve}
	s := &Solver{shared: common, workers: &workers{shared: common}}
	if err := search.Guard(s.prepare); err != nil {
		return nil, err
	}
	if settings.Cutoff != nil && math.IsNaN(*settings.Cutoff) {
		return nil, errors.New("the cutoff is NaN")
	}
	s.method = newMethod(common, s.workers)
	common.incumbent = search.NewIncumbent(run, s.valueFromOutside)
	common.incumbent.OnImprove = common.announce
	common.pool = cutpool.New(cutpool.Settings{NoCache: run.Deterministic()})
	for k, start := range settings.Starts {
		if _, err := s.Offer(start, "start"); err != nil {
			s.Close()
			return nil, fmt.Errorf("start solution %d: %w", k, err)
		}
	}
	return s, nil
}

// prepare does what depends on the settings and on the kinds of plug-in.
func (s *Solver) prepare() (err error) {
	common := s.shared
	if common.families, err = selectFamilies(common.settings.Cuts); err != nil {
		return err
	}
	if err := common.program.SetDebug(common.settings.Debug); err != nil {
		return fmt.Errorf("debug solution: %w", err)
	}
	if common.settings.NoPresolve {
		return nil
	}
	plugins := common.newPlugins()
	s.outside, common.reductions = s.newOutsideJudge(plugins), new(plugins.safeReductions())
	return common.program.Presolve(common.run.Context(), *common.reductions)
}

// Search runs up to that many workers, 0 meaning one for each core, until the
// tree is exhausted, the run is over or ctx is done. A later call goes on from
// there; calls must not overlap, nor follow an error.
func (s *Solver) Search(ctx context.Context, threads int) error {
	threads, take := s.workers.start(threads)
	err := s.method.tree.Search(ctx, threads, take)
	s.failed = err != nil
	return err
}

// Method returns the solver as a part of a [search.Portable] solve, for a
// program that runs it beside other methods and saves or shares them all.
func (s *Solver) Method() search.Method { return s.method }

// Bound returns what the solver's own tree has proven, as its run sees values:
// -Inf until the root node is done. It may be called during a search.
func (s *Solver) Bound() float64 {
	if s.shared.root.Load() == nil {
		return math.Inf(-1)
	}
	return s.method.tree.Bound()
}

// Result returns the state of the solve. It must not be called during a search.
func (s *Solver) Result() Result {
	progress, sense := s.shared.run.Progress(), s.shared.program.Sense
	x, value := s.shared.incumbent.Best()
	result := Result{
		Status: s.shared.run.Status(), X: x, Value: sense*value + 0, Bound: sense*progress.Bound + 0,
		Nodes: progress.Nodes, Elapsed: progress.Elapsed,
	}
	if s.shared.settings.Cutoff != nil && progress.Bound < progress.Value && s.method.tree.Exhausted() {
		result.Status = Cutoff
	}
	if s.failed {
		result.Status = Failed
	}
	result.Pivots, result.Cuts = s.workers.work()
	return result
}

// Close frees the LPs and gives their memory back to the run's budget.
func (s *Solver) Close() {
	s.workers.close()
	s.method.tree.Close()
	s.shared.pool.Close()
}
