package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/engine/internal/cutpool"
	"github.com/sdstpar/sdstpar/engine/internal/cuts"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/cores"
	"github.com/sdstpar/sdstpar/internal/highs"
	"github.com/sdstpar/sdstpar/lpworker"
	"github.com/sdstpar/sdstpar/nodepool"
)

const (
	// diveShare is the [search.TreeSettings.Dive] of branch-and-cut.
	diveShare = 0.25
	// largeLP is the size in bytes from which LPs beyond one for each core cost
	// more than they can bring.
	largeLP = 16 << 20
)

// Solver is a solve that can be paused, and that can share its [search.Run]
// with other methods: they then prune by each other's solutions and pool their
// bounds. For a solve on its own, [Solve] is simpler.
type Solver struct {
	run       *search.Run
	program   *program
	settings  Settings
	tree      *search.Tree[*branch]
	incumbent *search.Incumbent[float64]
	cuts      *cutpool.Pool
	families  []cuts.Family
	costs     *pseudocosts
	debug     *debugSolution
	// root is what the root node found out, once it is done.
	root atomic.Pointer[rootState]

	mu      sync.Mutex
	workers []*worker
	busy    int // how many of them the current search has taken

	// failed says that the last search ended in an error.
	failed bool

	method method
	// solveLP is [lpworker.LP.Solve], unless a test makes LPs fail.
	solveLP func(*lpworker.LP, context.Context, lpworker.Request) (lpworker.Result, error)

	outside   *judge // for the solutions that come from no worker
	outsideMu sync.Mutex
}

// NewSolver checks the problem and the start solutions, and returns a solver
// that must be closed. The run takes the place of the settings' Threads, Limits,
// Deterministic, Checkpoint, Sharer and OnProgress, and sees the values of a maximisation negated.
func NewSolver(run *search.Run, problem *Problem, settings Settings) (*Solver, error) {
	g, err := compile(problem)
	if err != nil {
		return nil, err
	}
	if _, err := highs.Load(); err != nil {
		return nil, err
	}
	s := &Solver{run: run, program: g, settings: settings, costs: newPseudocosts(), solveLP: (*lpworker.LP).Solve}
	if err := search.Guard(s.prepare); err != nil {
		return nil, err
	}
	if settings.Cutoff != nil && math.IsNaN(*settings.Cutoff) {
		return nil, errors.New("the cutoff is NaN")
	}
	s.method.Solver = s
	s.tree = search.NewTree(run, s.treeSettings(), nodepool.Item[*branch]{Node: &branch{}, Bound: math.Inf(-1)})
	s.incumbent = search.NewIncumbent(run, s.valueFromOutside)
	s.incumbent.OnImprove = s.announce
	s.cuts = cutpool.New(cutpool.Settings{NoCache: run.Deterministic()})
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
	if s.families, err = selectFamilies(s.settings.Cuts); err != nil {
		return err
	}
	if err := s.program.checkDebug(s.settings.Debug); err != nil {
		return fmt.Errorf("debug solution: %w", err)
	}
	if !s.settings.NoPresolve {
		s.outside = &judge{solver: s, plugins: s.newPlugins()}
		err = s.program.presolve(s.run.Context(), s.outside.plugins, s.settings.Debug)
	}
	s.debug = newDebugSolution(s.program, s.settings.Debug)
	return err
}

func (s *Solver) newPlugins() Plugins {
	if s.program.problem.NewPlugins == nil {
		return Plugins{}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.program.problem.NewPlugins()
}

// Search runs up to that many workers, 0 meaning one for each core, until the
// tree is exhausted, the run is over or ctx is done. A later call goes on from
// there; calls must not overlap, nor follow an error.
func (s *Solver) Search(ctx context.Context, threads int) error {
	err := s.tree.Search(ctx, s.affordable(threads), s.hire())
	s.failed = err != nil
	return err
}

func (s *Solver) treeSettings() search.TreeSettings {
	settings := search.TreeSettings{Tolerance: s.program.tolerance, Dive: diveShare}
	if s.settings.Cutoff != nil {
		settings.Cutoff = new(s.program.sense * *s.settings.Cutoff)
	}
	return settings
}

// hire frees all workers, and returns how a new search gets them.
func (s *Solver) hire() func(int) (search.Expander[*branch], error) {
	s.busy = 0
	return func(int) (search.Expander[*branch], error) {
		w, err := s.takeWorker()
		if err != nil {
			return nil, err
		}
		return w.expand, nil
	}
}

// affordable limits the threads to those whose LPs can pay and fit in half of
// the free memory.
func (s *Solver) affordable(threads int) int {
	bytes := s.program.lpBytes()
	if threads <= 0 || (bytes > largeLP && threads > cores.Count()) {
		threads = cores.Count()
	}
	room := max(0, s.run.Budget().Free()) / 2 / bytes
	return max(1, int(min(int64(threads), int64(len(s.workers))+room)))
}

// takeWorker hands out the oldest workers first, since their LPs are warmest.
func (s *Solver) takeWorker() (*worker, error) {
	s.mu.Lock()
	if s.busy < len(s.workers) {
		defer s.mu.Unlock()
		s.busy++
		return s.workers[s.busy-1], nil
	}
	s.mu.Unlock()
	w, err := newWorker(s)
	if err != nil {
		return nil, err
	}
	s.run.Budget().Charge(w.bytes)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.workers = append(s.workers, w)
	s.busy++
	return w, nil
}

// Result returns the state of the solve. It must not be called during a search.
func (s *Solver) Result() Result {
	progress := s.run.Progress()
	x, value := s.incumbent.Best()
	result := Result{
		Status: s.run.Status(), X: x, Value: s.program.sense*value + 0, Bound: s.program.sense*progress.Bound + 0,
		Nodes: progress.Nodes, Elapsed: progress.Elapsed,
	}
	if s.settings.Cutoff != nil && progress.Bound < progress.Value && s.tree.Exhausted() {
		result.Status = Cutoff
	}
	if s.failed {
		result.Status = Failed
	}
	var total cutCounters
	for _, w := range s.workers {
		result.Pivots += w.lp.Iterations()
		total.merge(w.judge.counters)
	}
	for _, stats := range total {
		result.Cuts = append(result.Cuts, *stats)
	}
	return result
}

// Close frees the LPs and gives their memory back to the run's budget.
func (s *Solver) Close() {
	for _, w := range s.workers {
		w.lp.Close()
		s.run.Budget().Release(w.bytes)
	}
	s.workers = nil
	s.tree.Close()
	s.cuts.Close()
}
