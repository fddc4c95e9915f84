package makespan

import (
	"time"

	"github.com/sdstpar/sdstpar/flowshop/internal/portfolio"
	"github.com/sdstpar/sdstpar/flowshop/internal/times"
	"github.com/sdstpar/sdstpar/internal/cores"
)

// The shares of the threads under auto; docs/methods.md explains them.
const (
	// usualShare goes to the heuristics while no proof is in reach. Up to settledJobs
	// they soon level off, while from manyMachines on the bound does not.
	usualShare, settledShare  = 0.7, 0.5
	settledJobs, manyMachines = 100, 12
	// They get openingShare for about as long as the first pass of the beam takes,
	// since that brings nearly all that they will find in a large shop.
	openingShare, firstPassPerSetup = 0.85, 100 * time.Nanosecond
	// With a proof in reach, their share falls from freshShare to staleShare as the
	// incumbent ages. It is fresh for at least leastAge.
	freshShare, staleShare, leastAge = 0.5, 0.02, 2 * time.Millisecond
	// Branch-and-cut gets these shares of the rest: while it has the best bound, until
	// its root node is done, and while it is behind.
	leadingShare, trialShare, behindShare = 0.8, 0.3, 0.02
	// On the tour of a no-wait shop it finds the schedules too, so it gets tourShare of
	// what the heuristics leave, and they leave that much.
	tourShare = 0.95
	// Above fewMachines it gets no trial where idle time keeps the gap open.
	fewMachines = 5
	// headStart keeps branch-and-cut out of the shops that take a few milliseconds,
	// and up to tinyJobs the heuristics too.
	headStart, tinyJobs = 30 * time.Millisecond, 14
	// maxModelSetups is the size above which building the model cannot pay.
	maxModelSetups = 1_500_000
)

// auto is the rules by which all methods share the threads. It only reads the solver.
type auto struct {
	solver *Solver
	// noModel says that branch-and-cut stays out.
	noModel bool
	// improved is when the incumbent last became value.
	improved time.Duration
	value    float64
}

func (a *auto) prepare() (runner, error) {
	s := a.solver
	if s.heuristics != nil {
		s.expect(a.steadyShare())
	}
	a.noModel = s.branchCut == nil || times.Setups(s.in) > maxModelSetups || !s.branchCut.Fits()
	return s.Portfolio.Resume, nil
}

func (a *auto) heuristicWeight() portfolio.Weight { return a.heuristicShare }

func (a *auto) exactWeight() portfolio.Weight {
	return func(t time.Duration) float64 { return (1 - a.heuristicShare(t)) * (1 - a.branchCutShare(t)) }
}

func (a *auto) branchCutWeight() portfolio.Weight {
	return func(t time.Duration) float64 { return (1 - a.heuristicShare(t)) * a.branchCutShare(t) }
}

func (a *auto) heuristicShare(elapsed time.Duration) float64 {
	s := a.solver
	if value := s.run.Value(); value < a.value {
		a.improved, a.value = elapsed, value
	}
	switch {
	case s.in.Jobs() <= tinyJobs && elapsed < headStart:
		return 0
	case elapsed < time.Duration(times.Setups(s.in))*firstPassPerSetup:
		return openingShare
	case s.settings.Tour && !a.noModel:
		return 1 - tourShare
	case !a.proofInReach():
		return a.steadyShare()
	}
	freshness := float64(a.improved+leastAge) / float64(elapsed+leastAge)
	return max(staleShare, freshShare*freshness)
}

// steadyShare returns the heuristics' share while no proof is in reach.
func (a *auto) steadyShare() float64 {
	if in := a.solver.in; in.Jobs() <= settledJobs && in.Machines() >= manyMachines {
		return settledShare
	}
	return usualShare
}

// branchCutShare returns its share of what the heuristics leave. Past its root
// node, it is judged by the bound of its own tree.
func (a *auto) branchCutShare(elapsed time.Duration) float64 {
	s := a.solver
	// The root's duals guide the first LP.
	if a.noModel || (!s.branchCut.Built() && (elapsed < headStart || s.exact.Root() == nil)) {
		return 0
	}
	switch atRoot := s.branchCut.Serial(); {
	case s.settings.Tour:
		return tourShare
	case atRoot && s.in.Machines() > fewMachines && s.exact.OneSidedLeads():
		return behindShare
	case atRoot && a.proofInReach():
		return trialShare / 3
	case atRoot:
		return trialShare
	case s.branchCut.Bound() >= s.run.Bound():
		return leadingShare
	}
	return behindShare
}

// proofInReach reports whether the exact search expects to finish within twice the
// time that is left.
func (a *auto) proofInReach() bool {
	s := a.solver
	outlook, left := s.exact.Outlook(), s.timeLeft()
	threads := time.Duration(min(s.settings.Threads, cores.Count()))
	return outlook.InSight && (left == 0 || s.settings.Shared || outlook.Left/threads < 2*left)
}
