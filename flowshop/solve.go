// Package flowshop solves the permutation flow shop with sequence-dependent
// setup times: it finds a short schedule, and proves it optimal or says how far
// from optimal it can be.
package flowshop

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/heuristic"
	"github.com/sdstpar/sdstpar/flowshop/internal/relax"
	"github.com/sdstpar/sdstpar/instance"
)

const progressInterval = 200 * time.Millisecond

// solve is the state that the methods of one call of [Solve] share.
type solve struct {
	// in is the shop in units of scale ticks.
	in       *instance.Instance
	scale    int64
	settings Settings
	run      *search.Run
	best     *search.Incumbent[int]
	// heuristics is nil if they are off.
	heuristics *heuristic.Search
	relaxation *relax.R
	result     Result
}

// Solve solves the shop. A limit or a cancelled context is no error: the result
// then holds the best schedule and bound so far. It does so beside an error too,
// with the status [search.Interrupted].
func Solve(ctx context.Context, in *instance.Instance, settings Settings) (Result, error) {
	method, err := settings.complete()
	if err != nil {
		return Result{}, err
	}
	run := search.NewRun(ctx, settings.Limits)
	defer run.Close()
	if err := in.Validate(); err != nil {
		return Result{}, err
	}
	if err := settings.kind().CheckSize(in); err != nil {
		return Result{}, err
	}
	s := &solve{settings: settings, run: run}
	s.in, s.scale = inCoarsestUnit(in)
	s.best = search.NewIncumbent(run, func(sequence []int) (float64, error) {
		makespan, err := s.in.Makespan(sequence)
		return float64(makespan), err
	})
	run.Budget().Charge(shopBytes(in))
	if s.in != in {
		run.Budget().Charge(shopBytes(in))
	}
	if settings.OnProgress != nil {
		run.Watch(progressInterval, s.report)
	}
	err = search.Guard(func() error {
		if err := s.begin(); err != nil {
			return err
		}
		return method(s)
	})
	if s.heuristics != nil {
		s.heuristics.Close()
	}
	run.Close()
	return s.finish(in, errors.Join(err, run.Err()))
}

// complete fills in the defaults, and returns the method to run.
func (s *Settings) complete() (func(*solve) error, error) {
	if s.Threads <= 0 {
		s.Threads = runtime.GOMAXPROCS(0)
	}
	if s.OnNotice == nil {
		s.OnNotice = func(string) {}
	}
	if err := s.ValidateModel(); err != nil {
		return nil, err
	}
	if s.Model != "" && (s.Method == Auto || s.Method == "") {
		s.Method = BranchAndCut
	}
	switch s.Method {
	case Auto, "":
		return (*solve).auto, nil
	case BranchAndCut:
		return (*solve).branchAndCut, nil
	case Heuristic:
		if s.NoHeuristics {
			return nil, errors.New("the heuristic method needs heuristics")
		}
		return (*solve).heuristicsOnly, nil
	}
	return nil, fmt.Errorf("unknown method %q", s.Method)
}

// begin gets a first schedule and a first bound, however short the time is.
func (s *solve) begin() error {
	if s.settings.Start != nil {
		if _, err := s.best.Offer(s.settings.Start, "start"); err != nil {
			return err
		}
	}
	if s.settings.usesLoadRows() {
		s.run.Prove(float64(relax.Quick(s.in)))
	}
	s.relaxation = relax.New(s.in)
	if s.settings.NoHeuristics {
		return nil
	}
	s.heuristics = heuristic.New(s.in, s.best, s.settings.Seed)
	return s.heuristics.First(s.run.Context())
}

func (s *solve) report(progress search.Progress) {
	progress.Value *= float64(s.scale)
	progress.Bound = math.Ceil(progress.Bound) * float64(s.scale)
	s.settings.OnProgress(progress)
}

// finish checks the best schedule on the shop as it was given.
func (s *solve) finish(given *instance.Instance, err error) (Result, error) {
	progress, result := s.run.Progress(), s.result
	result.Status, result.Threads = s.run.Status(), s.settings.Threads
	result.Nodes, result.Elapsed = progress.Nodes, progress.Elapsed
	bound := math.Ceil(max(0, progress.Bound))
	if sequence, value := s.best.Best(); sequence != nil {
		result.Sequence = slices.Clone(sequence)
		var fault error
		result.Makespan, fault = given.Makespan(sequence)
		if fault != nil || value != progress.Value || float64(result.Makespan) != value*float64(s.scale) || s.run.Contradicted() {
			bound, err = 0, errors.Join(err, fault, errors.New("internal error: the schedule contradicts its value or a bound"))
		}
	} else if result.Status == search.Optimal || result.Status == search.Infeasible {
		bound, err = 0, errors.Join(err, errors.New("internal error: the search ended without a schedule"))
	}
	result.Bound = int64(bound) * s.scale
	if err != nil {
		result.Status = search.Interrupted
	}
	return result, err
}

// timeLeft returns the time to the nearest limit, or 0 without one.
func (s *solve) timeLeft() time.Duration {
	left := time.Duration(math.MaxInt64)
	if limit := s.settings.Limits.Time; limit > 0 {
		left = limit - s.run.Progress().Elapsed
	}
	if deadline, ok := s.run.Context().Deadline(); ok {
		left = min(left, time.Until(deadline))
	}
	if left == math.MaxInt64 {
		return 0
	}
	return max(left, time.Nanosecond)
}
