// Package general solves a shop under any rules, for any objective. It lists the
// methods and weighs them; the packages below it hold them.
package general

import (
	"math"
	"slices"
	"time"

	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/bound"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/enumerate"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/heuristic"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/incumbent"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/onemachine"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan"
	"github.com/sdstpar/sdstpar/flowshop/internal/portfolio"
	"github.com/sdstpar/sdstpar/flowshop/internal/times"
	"github.com/sdstpar/sdstpar/instance"
)

// The weights of the other methods, where that of the heuristics is 1; docs/methods.md explains them.
const (
	// Enumeration's falls with the number of jobs that are not frozen, where the
	// heuristics can use the time instead.
	smallJobs, middlingJobs                  = 14, 25
	smallWeight, middlingWeight, largeWeight = 1, 0.2, 0.01
	// The relaxation leads, and the windows run, while the rules hardly bind.
	leadingWeight, trailingWeight, windowWeight = 3, 0.1, 2
	// Brief heuristics run for so long a time for each setup, within these limits.
	briefPerSetup, shortestBrief, longestBrief = 3 * time.Microsecond, 10 * time.Millisecond, time.Second
)

// Settings steer a [Solver]. They have no defaults.
type Settings struct {
	Threads int
	Seed    uint64
	// Limits are the run's.
	Limits search.Limits
	// Start is nil, or an order of all jobs. It may break rules.
	Start []int
	// BriefHeuristics stops them soon after the start.
	NoHeuristics, BriefHeuristics, NoEnumeration bool
	// ForMakespan returns the settings with which to solve a relaxation.
	ForMakespan func(plain *instance.Instance) makespan.Settings
}

// Solver is the methods of one solve. It must be closed.
type Solver struct {
	shop     *timing.Shop
	run      *search.Run
	best     *incumbent.Best
	settings Settings
	methods  *portfolio.Portfolio

	// root holds the first bounds, unless they show that the shop is infeasible.
	root       instance.Measures
	infeasible bool
	// makespanBound holds for every feasible sequence, whatever the objective.
	makespanBound atomic.Int64

	// heuristics and relaxation are nil if they are not in use.
	heuristics  *heuristic.Search
	enumeration *enumerate.Search
	relaxation  *relaxation
	// carried is a checkpoint's relaxation, if this solve has none.
	carried []byte
}

// New returns a solver that has worked out its first bounds, and searched nothing yet.
func New(run *search.Run, shop *timing.Shop, settings Settings) *Solver {
	run.Budget().Charge(times.Bytes(shop.In))
	s := &Solver{shop: shop, run: run, best: incumbent.New(run, shop), settings: settings, methods: portfolio.New(run)}
	bounder := bound.New(shop)
	root, feasible := bounder.Root()
	s.root, s.infeasible = root, !feasible
	if !settings.NoHeuristics {
		s.heuristics = heuristic.New(shop, s.best, settings.Seed)
		if onemachine.Suits(shop) {
			s.add("one machine", onemachine.New(shop, s.best, settings.Seed), s.heuristicWeight)
		} else {
			s.add("heuristic", s.heuristics, s.heuristicWeight)
		}
	}
	// It is built even if it is not to run, so that it keeps a checkpoint's tree.
	if s.enumeration = enumerate.New(shop, s.best, bounder); !settings.NoEnumeration {
		s.add("enumeration", s.enumeration, s.enumerationWeight)
	}
	if shop.Uses(instance.Makespan) && feasible {
		s.relaxation = newRelaxation(s)
	}
	if s.relaxation == nil {
		return s
	}
	s.add("relaxation", s.relaxation, s.relaxation.weight)
	if !settings.NoHeuristics && !settings.BriefHeuristics && s.relaxation.plain.In.Jobs() > smallJobs {
		w := newWindows(s.relaxation)
		s.add("windows", w, w.weight)
	}
	return s
}

// add adds a method, which rests once all levels are within the gap. With priorities
// the run cannot see that for itself.
func (s *Solver) add(name string, method portfolio.Method, weight portfolio.Weight) {
	s.methods.Add(name, method, func(elapsed time.Duration) float64 {
		if s.best.Within(s.settings.Limits.Gap) {
			return 0
		}
		return weight(elapsed)
	})
}

func (s *Solver) heuristicWeight(elapsed time.Duration) float64 {
	brief := min(max(time.Duration(times.Setups(s.shop.In))*briefPerSetup, shortestBrief), longestBrief)
	if s.settings.BriefHeuristics && elapsed > brief {
		return 0
	}
	return 1
}

func (s *Solver) enumerationWeight(time.Duration) float64 {
	switch jobs := s.shop.Jobs - len(s.shop.Rules.Frozen); {
	case jobs <= smallJobs || s.settings.NoHeuristics || s.settings.BriefHeuristics:
		return smallWeight
	case jobs <= middlingJobs:
		return middlingWeight
	}
	return largeWeight
}

// Solve gets a first sequence and a first bound, however short the time is, and then
// searches until the run is over.
func (s *Solver) Solve() error {
	if s.proveMakespan(s.root[instance.Makespan]); s.infeasible {
		s.run.Prove(math.Inf(1))
	}
	if start := s.settings.Start; start != nil {
		if _, err := s.best.Offer(start, "start"); err != nil {
			return err
		}
		s.best.Suggest(slices.Clone(start))
	}
	if s.heuristics != nil {
		if err := s.heuristics.First(s.run.Context()); err != nil {
			return err
		}
	}
	if s.relaxation != nil {
		defer s.relaxation.stop()
		if err := s.relaxation.begin(); err != nil {
			return err
		}
	}
	return s.methods.Run(s.settings.Threads)
}

// proveMakespan records a bound on the makespan, and what follows for the levels. It
// may be called from any goroutine.
func (s *Solver) proveMakespan(least int64) {
	for old := s.makespanBound.Load(); old < least && !s.makespanBound.CompareAndSwap(old, least); {
		old = s.makespanBound.Load()
	}
	measures := s.root
	measures[instance.Makespan] = least
	s.best.Prove(s.shop.Values(measures))
}

// Best returns the best sequence and the bounds of the levels.
func (s *Solver) Best() *incumbent.Best { return s.best }

// MakespanBound returns a makespan that no feasible sequence can beat.
func (s *Solver) MakespanBound() int64 {
	if factor := s.shop.MakespanFactor(0); factor > 0 {
		return max(s.makespanBound.Load(), s.best.Bounds()[0]/factor)
	}
	return s.makespanBound.Load()
}

// Status says how the solve ended.
func (s *Solver) Status() search.Status {
	status := s.run.Status()
	if status == search.Interrupted && s.best.Within(s.settings.Limits.Gap) {
		return search.GapLimit
	}
	return status
}

// Cuts returns the work of each family of cuts, if branch-and-cut ran on the relaxation.
func (s *Solver) Cuts() []engine.CutStats {
	if s.relaxation == nil {
		return nil
	}
	return s.relaxation.solver.Cuts()
}

// Close frees all methods.
func (s *Solver) Close() { s.methods.Close() }
