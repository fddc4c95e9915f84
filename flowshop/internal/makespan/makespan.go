// Package makespan minimises the makespan of the plain shop. It lists the methods
// (methods.go), and has the rules by which they share the threads (auto.go). The
// packages below it hold the methods, which rely on a shop being reversible.
package makespan

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/branchcut"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/heuristic"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/flowshop/internal/portfolio"
	"github.com/sdstpar/sdstpar/flowshop/internal/times"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/cores"
)

// Settings steer a [Solver]. They have no defaults.
type Settings struct {
	// Method is one of [Names].
	Method       string
	Threads      int
	Seed         uint64
	NoHeuristics bool
	// TimeLimit is the run's; 0 if it has none.
	TimeLimit time.Duration
	// Share is the part of that time which the solver will get; 0 for all of it.
	Share float64
	// Tour says that the shop stands for a no-wait one.
	Tour bool
	// Shared says that remote workers may help.
	Shared bool

	// Formulate returns the model for branch-and-cut, given a ranking of the arcs. It
	// is nil if branch-and-cut cannot run.
	Formulate func(guide func(from, to int) float64) branchcut.Formulation
	Cuts      []string
	// NoLoadRows keeps their bound out of the result, so that it is the model's own.
	NoLoadRows bool
}

// Solver is the methods of one solve. The embedded portfolio holds those that the
// settings select, and must be closed by [Solver.Close].
type Solver struct {
	*portfolio.Portfolio
	in       *instance.Instance
	best     *search.Incumbent[int]
	run      *search.Run
	settings Settings
	root     rootBound
	// prepare does what must come first, and turns then runs the rest for [Solver.Resume].
	prepare func() (runner, error)
	turns   *portfolio.Portfolio

	// The methods that the rules of auto look at. Those that are not in use are nil.
	heuristics *heuristic.Search
	exact      *exact.Search
	branchCut  *branchcut.Search
}

// NewIncumbent returns one that values sequences by the plain evaluator.
func NewIncumbent(run *search.Run, in *instance.Instance) *search.Incumbent[int] {
	return search.NewIncumbent(run, func(sequence []int) (float64, error) {
		value, err := in.Makespan(sequence)
		return float64(value), err
	})
}

// runner is a function as a [portfolio.Method].
type runner func(ctx context.Context, threads int) error

func (r runner) Run(ctx context.Context, threads int) error { return r(ctx, threads) }

// New returns a solver that has done no work yet.
func New(in *instance.Instance, best *search.Incumbent[int], settings Settings) *Solver {
	run := best.Run()
	s := &Solver{Portfolio: portfolio.New(run), in: in, best: best, run: run, settings: settings, root: rootBound{relax.New(in), run}}
	if !settings.NoHeuristics {
		s.heuristics = heuristic.New(in, best, settings.Seed)
	}
	rules := &auto{solver: s, value: math.Inf(1)}
	s.prepare = rules.prepare
	for _, e := range methods() {
		if settings.Method != autoName && settings.Method != e.name {
			continue
		}
		method := e.build(s)
		if method != nil {
			s.Add(e.name, method, e.weight(rules))
		}
		if settings.Method == e.name {
			s.prepare = func() (runner, error) { return s.alone(e, method) }
		}
	}
	return s
}

// Solve gets a first schedule and a first bound, however short the time is, and then
// searches until the run is over.
func (s *Solver) Solve() error {
	run, err := s.start()
	if err != nil {
		return err
	}
	return run(s.run.Context(), s.settings.Threads)
}

// Resume is [Solver.Solve] in turns, for a solver that is a method of another run.
func (s *Solver) Resume(turn context.Context, threads int) error {
	if s.turns == nil {
		run, err := s.start()
		if err != nil {
			return err
		}
		s.turns = portfolio.New(s.run)
		s.turns.Add(s.settings.Method, run, portfolio.Fixed(1))
	}
	return s.turns.Resume(turn, threads)
}

func (s *Solver) start() (runner, error) {
	if !s.settings.NoLoadRows {
		s.run.Prove(float64(relax.Quick(s.in)))
	}
	if s.heuristics != nil {
		if err := s.heuristics.First(s.run.Context()); err != nil {
			return nil, err
		}
	}
	return s.prepare()
}

func (s *Solver) alone(e entry, method portfolio.Method) (runner, error) {
	switch {
	case method == nil:
		return nil, fmt.Errorf("the method %s cannot run with these settings", e.name)
	case e.alone != nil:
		return e.alone(s)
	}
	return method.Run, s.polish()
}

// expect tells the heuristics that they will get this share of the solver's time.
func (s *Solver) expect(share float64) {
	s.heuristics.Expect(time.Duration(share * cmp.Or(s.settings.Share, 1) * float64(s.timeLeft())))
}

// polish spends a little work on the incumbent before a search starts, and at most
// a quarter of the time left.
func (s *Solver) polish() error {
	const workPerSetup, mostWork = 3000, 1_000_000_000
	if s.heuristics == nil {
		return nil
	}
	ctx := s.run.Context()
	if left := s.timeLeft(); left > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, left/4)
		defer cancel()
	}
	return s.heuristics.Polish(ctx, s.settings.Threads, min(workPerSetup*times.Setups(s.in), mostWork))
}

// reducedCost ranks an arc by the root's duals. Those of the exact search come first,
// since it may have them from a checkpoint or a leader.
func (s *Solver) reducedCost(from, to int) float64 {
	if s.exact != nil && s.exact.Root() != nil {
		return s.exact.Root().ReducedCost(from, to)
	}
	return s.root.Duals().ReducedCost(from, to)
}

// Forecast returns the share of a proof that is done and the time for the rest, or
// zeros if none is in sight. It may be called from any goroutine.
func (s *Solver) Forecast() (done float64, left time.Duration) {
	if s.Leading() != exactName {
		return 0, 0
	}
	outlook := s.exact.Outlook()
	if !outlook.InSight {
		return 0, 0
	}
	return outlook.Done, max(1, outlook.Left/time.Duration(min(s.settings.Threads, cores.Count())))
}

// Cuts returns the work of each family of cuts, if branch-and-cut ran.
func (s *Solver) Cuts() []engine.CutStats {
	if s.branchCut == nil {
		return nil
	}
	return s.branchCut.Cuts()
}

// Close frees all methods. The heuristics serve the others even if not selected.
func (s *Solver) Close() {
	if s.heuristics != nil {
		s.heuristics.Close()
	}
	s.Portfolio.Close()
}

// timeLeft returns the time to the nearest limit. It is 0 without one, and in a
// deterministic run, which must not act on the clock.
func (s *Solver) timeLeft() time.Duration {
	left := time.Duration(math.MaxInt64)
	if limit := s.settings.TimeLimit; limit > 0 {
		left = limit - s.run.Progress().Elapsed
	}
	if deadline, ok := s.run.Context().Deadline(); ok {
		left = min(left, time.Until(deadline))
	}
	if left == math.MaxInt64 || s.run.Deterministic() {
		return 0
	}
	return max(left, time.Nanosecond)
}
