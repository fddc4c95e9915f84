package flowshop

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/cores"
)

// Method says how a shop is solved.
type Method string

// The methods.
const (
	// Auto runs what serves best, side by side.
	Auto Method = "auto"
	// BranchAndCut runs the engine on HiGHS, with its primal heuristics. It
	// minimises the makespan, under no rules but a frozen start, availability and no-wait.
	BranchAndCut Method = "bc"
	// Exact runs the searches that need no LP.
	Exact Method = "exact"
	// Heuristic looks for schedules only, and gives the root bound.
	Heuristic Method = "heuristic"
)

// Settings steer [Solve]. The zero value solves to optimality on all cores.
type Settings struct {
	// Objective is the makespan if empty.
	Objective instance.Objective
	// Threads is the number of workers; 0 means one for each core.
	Threads int
	// Limits say when to stop short of a proof. With priorities, every level must be
	// within the gap.
	Limits search.Limits
	// Method is [Auto] if empty.
	Method Method
	// Model, if set, is the model that branch-and-cut solves instead of the
	// strong one, and turns [Auto] into [BranchAndCut]. The bounds of models A
	// and B are their own: no load rows help them. Models are for the makespan
	// of a shop without rules.
	Model model.Kind
	// Cuts selects the model's families of cuts; see [model.Kind.Cuts].
	Cuts []string
	// NoHeuristics leaves Start and the search itself as the only sources of
	// schedules.
	NoHeuristics bool
	// Seed seeds all random choices.
	Seed uint64
	// Start, if not nil, is the first incumbent: all jobs, in order. One that
	// breaks a rule gets a notice, and is repaired if possible.
	Start []int
	// Deterministic makes the sequence, bound and node count depend only on the
	// shop and the settings, unless the clock or the context stops the solve.
	Deterministic bool
	// Checkpoint says where to save the search, and where to go on from.
	Checkpoint search.Checkpoint
	// Sharer, if set, shares the search with processes that [Join] it. Where
	// [BranchAndCut] would be refused, it gets a notice and is left out.
	Sharer search.Sharer
	// OnProgress, if set, hears of each better schedule, and of the state five
	// times a second. The value and bound are those of the objective's first level,
	// in its whole units. Calls never overlap, and should be quick.
	OnProgress func(search.Progress)
	// OnNotice, if set, hears what the user should know, such as that HiGHS is
	// missing. It runs on the goroutine that called Solve.
	OnNotice func(text string)
}

// Validate reports an Objective, Method, Model or Cuts that is unknown, or that does
// not go with the other settings. [Solve] returns the same error; a caller that asks
// first can tell bad usage from a failure.
func (s *Settings) Validate() error {
	switch method := cmp.Or(s.Method, Auto); {
	case !slices.Contains(makespan.Names(), string(method)):
		return fmt.Errorf("unknown method %q: want one of %s", method, strings.Join(makespan.Names(), ", "))
	case method != Auto && method != BranchAndCut && (s.Model != "" || s.Cuts != nil):
		return fmt.Errorf("the method %s has no model and no cuts", s.Method)
	case s.Method == Heuristic && s.NoHeuristics:
		return errors.New("the heuristic method needs heuristics")
	}
	_, err := s.kind().Cuts(s.Cuts)
	return cmp.Or(err, s.Objective.Validate())
}

func (s *Settings) kind() model.Kind { return cmp.Or(s.Model, model.KindStrong) }

// complete checks the settings, and fills in the threads and the method.
func (s *Settings) complete() error {
	if err := s.Validate(); err != nil {
		return err
	}
	if s.Threads <= 0 {
		s.Threads = cores.Count()
	}
	if s.Method = cmp.Or(s.Method, Auto); s.Model != "" {
		s.Method = BranchAndCut
	}
	return nil
}

// Level is what a solve reached in one priority of its objective, in the level's whole units.
type Level struct {
	instance.Level
	// Value is that of [Result.Sequence], or 0 without one. No feasible sequence that
	// is as good in the earlier levels can beat Bound.
	Value, Bound int64
}

// Result is the outcome of [Solve]. Times are in the instance's ticks.
type Result struct {
	// Status is [search.Optimal] only if each level's bound equals its value.
	// [search.Infeasible] is a proof that no order keeps the rules.
	Status search.Status
	// Sequence is the best order of the jobs, checked by the plain evaluator.
	// It is nil if none that keeps the rules was found.
	Sequence []int
	// Nearest is then the order that came nearest to keeping them, if any was tried.
	Nearest []int
	// Levels has one entry for each priority of the objective.
	Levels []Level
	// Makespan is that of Sequence, whatever the objective.
	Makespan int64
	// Bound is a makespan that no schedule can beat.
	Bound   int64
	Nodes   int64
	Elapsed time.Duration
	Threads int
	// Cuts has the work of each family of cuts, if branch-and-cut ran.
	Cuts []engine.CutStats
}
