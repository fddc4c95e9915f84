package makespan

import (
	"context"
	"fmt"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/branchcut"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/flowshop/internal/portfolio"
)

// The names by which users select methods. Checkpoints hold them too.
const autoName, heuristicName, exactName, branchCutName = "auto", "heuristic", "exact", "bc"

// entry describes a method.
type entry struct {
	name string
	// build returns the method, or nil if the settings rule it out. It does no real
	// work, and gives the method s.in, s.best and the like, but never s.
	build func(s *Solver) portfolio.Method
	// weight returns its claim on the threads under auto. Those of the heuristics,
	// the exact search and branch-and-cut add up to 1.
	weight func(a *auto) portfolio.Weight
	// alone prepares it when it is selected by name, and returns what is then to run.
	// If nil, the heuristics polish the first schedule, and the method has all threads.
	alone func(s *Solver) (runner, error)
}

// methods is the one list of methods. To add one, write a [portfolio.Method] in a
// package of its own, and give it an entry here.
func methods() []entry {
	return []entry{
		{name: heuristicName, build: buildHeuristics, weight: (*auto).heuristicWeight, alone: heuristicsAlone},
		{name: exactName, build: buildExact, weight: (*auto).exactWeight},
		{name: branchCutName, build: buildBranchCut, weight: (*auto).branchCutWeight, alone: branchCutAlone},
	}
}

// Names returns what [Settings.Method] may be.
func Names() []string {
	names := []string{autoName}
	for _, e := range methods() {
		names = append(names, e.name)
	}
	return names
}

func buildHeuristics(s *Solver) portfolio.Method {
	if s.heuristics == nil {
		return nil
	}
	return s.heuristics
}

func buildExact(s *Solver) portfolio.Method {
	s.exact = exact.New(s.in, s.root.Relaxation, s.best, s.settings.Seed)
	return s.exact
}

func buildBranchCut(s *Solver) portfolio.Method {
	if s.settings.Formulate == nil {
		return nil
	}
	options := branchcut.Options{Cuts: s.settings.Cuts, NoHeuristics: s.settings.NoHeuristics}
	s.branchCut = branchcut.New(s.settings.Formulate(s.reducedCost), options, s.best)
	return s.branchCut
}

// heuristicsAlone gives a tenth of the time to the root bound, until that converges.
func heuristicsAlone(s *Solver) (runner, error) {
	s.heuristics.CountIterations()
	s.expect(1)
	both := portfolio.New(s.run)
	both.Add(heuristicName, s.heuristics, portfolio.Fixed(0.9))
	both.Add("root bound", s.root, portfolio.Fixed(0.1))
	return both.Resume, nil
}

func branchCutAlone(s *Solver) (runner, error) {
	if !s.branchCut.Built() {
		if !s.settings.NoLoadRows {
			s.root.raise(s.run.Context())
		}
		if err := s.polish(); err != nil {
			return nil, err
		}
	}
	if !s.branchCut.Fits() {
		return nil, fmt.Errorf("branch-and-cut needs %d MB for this shop, more than the memory limit leaves", s.branchCut.LeastBytes()>>20+1)
	}
	return s.branchCut.Run, nil
}

// rootBound is the root relaxation as a method.
type rootBound struct {
	*relax.Relaxation
	run *search.Run
}

func (rootBound) Serial() bool { return true }

func (r rootBound) Run(ctx context.Context, _ int) error {
	r.raise(ctx)
	return nil
}

// raise improves the bound until it converges or ctx is done.
func (r rootBound) raise(ctx context.Context) {
	for converged := false; !converged && ctx.Err() == nil; {
		converged = r.Improve(ctx, 1)
		r.run.Prove(float64(r.Bound()))
	}
}
