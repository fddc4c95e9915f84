// Package branchcut is branch-and-cut as a method of a portfolio: it runs the
// engine on a model whose solutions stand for sequences of jobs.
package branchcut

import (
	"context"
	"math"

	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// Options are what a model is built from, beside the shop.
type Options struct {
	// Horizon, if not 0, is the value of a known schedule. Worse ones may be left out.
	Horizon int64
	// Cuts names the families of cuts; nil selects the model's default.
	Cuts []string
	// NoHeuristics turns off the heuristics in the tree.
	NoHeuristics bool
}

// Model is a shop as a mixed-integer program.
type Model struct {
	Problem  *engine.Problem
	Settings engine.Settings
	// Sequence returns the sequence that a solution stands for.
	Sequence func(x []float64) ([]int, error)
}

// Formulation says how to build a model of one shop.
type Formulation struct {
	Build func(ctx context.Context, options Options) (Model, error)
	// Bytes estimates the model's memory, and LPBytes what its first LP cannot do without.
	Bytes, LPBytes int64
}

// Search builds its model when it is first run or restored. It is a [search.Method].
type Search struct {
	formulation Formulation
	options     Options
	best        *search.Incumbent[int]
	run         *search.Run
	// solver may be read from any goroutine, and options once it is set.
	solver  atomic.Pointer[engine.Solver]
	charged int64
}

// New returns a search that has done no work yet. It sets the horizon itself.
func New(formulation Formulation, options Options, best *search.Incumbent[int]) *Search {
	return &Search{formulation: formulation, options: options, best: best, run: best.Run()}
}

// LeastBytes returns the memory without which the search cannot start.
func (s *Search) LeastBytes() int64 { return s.formulation.Bytes + s.formulation.LPBytes }

// Fits reports whether the model is built, or the run's budget has room for it.
func (s *Search) Fits() bool { return s.Built() || s.LeastBytes() < s.run.Budget().Free() }

// Built reports whether the model is built.
func (s *Search) Built() bool { return s.solver.Load() != nil }

// Bound returns what the search's own tree has proven; -Inf until its root is done.
func (s *Search) Bound() float64 {
	if !s.Built() {
		return math.Inf(-1)
	}
	return s.solver.Load().Bound()
}

// Serial reports whether the root node is still to be done, which takes one thread.
func (s *Search) Serial() bool { return math.IsInf(s.Bound(), -1) }

// Run searches until ctx is done or the tree is exhausted.
func (s *Search) Run(ctx context.Context, threads int) error {
	if !s.Built() {
		if sequence, value := s.best.Best(); sequence != nil {
			s.options.Horizon = int64(value)
		}
		// Building is not resumable, so only the end of the run cuts it short.
		if err := s.build(s.run.Context()); s.run.Context().Err() != nil {
			return nil
		} else if err != nil {
			return err
		}
	}
	return s.solver.Load().Search(ctx, threads)
}

func (s *Search) build(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	s.charged = s.formulation.Bytes
	s.run.Budget().Charge(s.charged)
	model, err := s.formulation.Build(ctx, s.options)
	if err != nil {
		return err
	}
	model.Settings.NoHeuristics = s.options.NoHeuristics
	// The shop's incumbent checks the engine's solutions again.
	model.Settings.OnIncumbent = func(solution engine.Solution) error {
		sequence, err := model.Sequence(solution.X)
		if err == nil {
			_, err = s.best.Offer(sequence, solution.Source)
		}
		return err
	}
	solver, err := engine.NewSolver(s.run, model.Problem, model.Settings)
	s.solver.Store(solver)
	return err
}

// Cuts returns the work of each family of cuts.
func (s *Search) Cuts() []engine.CutStats {
	if !s.Built() {
		return nil
	}
	return s.solver.Load().Result().Cuts
}

// Close frees the LPs, and gives the model's memory back to the run's budget.
func (s *Search) Close() {
	if s.Built() {
		s.solver.Load().Close()
	}
	s.run.Budget().Release(s.charged)
}

// Frontier implements [search.Method].
func (s *Search) Frontier() search.Frontier {
	if !s.Built() {
		return nil
	}
	return s.solver.Load().Method().Frontier()
}

// Setup implements [search.Method]. It starts with the options, since nodes mean
// nothing in a model of another horizon.
func (s *Search) Setup() []byte {
	var w wire.Writer
	w.Int(s.options.Horizon)
	w.Bool(s.options.NoHeuristics)
	if w.Bool(s.options.Cuts != nil); s.options.Cuts != nil {
		w.Count(len(s.options.Cuts))
		for _, family := range s.options.Cuts {
			w.Bytes([]byte(family))
		}
	}
	return append(w, s.solver.Load().Method().Setup()...)
}

// Restore implements [search.Method]. A remote worker, which gets no snapshot,
// follows all of its leader's options. A resumed run keeps its own but the horizon.
func (s *Search) Restore(setup []byte, snapshot search.Subtrees) error {
	r := wire.NewReader(setup)
	given := Options{Horizon: r.Int(), NoHeuristics: r.Bool()}
	if r.Bool() {
		given.Cuts = make([]string, r.Len())
		for k := range given.Cuts {
			given.Cuts[k] = string(r.Bytes())
		}
	}
	if r.Failed() || given.Horizon < 0 {
		return wire.ErrMalformed
	}
	if !s.Built() {
		if s.options.Horizon = given.Horizon; snapshot == nil {
			s.options = given
		}
		// A saved tree is taken over even if the run is stopping, so as to be saved again.
		if err := s.build(context.WithoutCancel(s.run.Context())); err != nil {
			return err
		}
	}
	return s.solver.Load().Method().Restore(r.Rest(), snapshot)
}

// Explore implements [search.Method].
func (s *Search) Explore(ctx context.Context, threads int, loan search.Subtrees) (search.Subtrees, error) {
	return s.solver.Load().Method().Explore(ctx, threads, loan)
}
