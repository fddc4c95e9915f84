// Package flowshop solves the permutation flow shop with sequence-dependent
// setup times: it finds a short schedule, and proves it optimal or says how far
// from optimal it can be.
package flowshop

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/heuristic"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/cores"
	"github.com/sdstpar/sdstpar/internal/highs"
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
	// helping says that the solve is another process's; see [Join].
	helping bool

	// The methods. Those that are not in use are nil.
	relaxation *relax.Relaxation
	heuristics *heuristic.Search
	exact      *exact.Search
	cutter     *cutter
	// noHiGHS says why [Auto] has no cutter, and cutterLeads that it has the best bound.
	noHiGHS     error
	cutterLeads atomic.Bool

	result Result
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
	if settings.Deterministic {
		run.MakeDeterministic()
	}
	coarse, scale := inCoarsestUnit(in)
	if coarse != in {
		run.Budget().Charge(shopBytes(in))
	}
	s := newSolve(run, coarse, scale, settings)
	if settings.OnProgress != nil {
		run.Watch(progressInterval, s.report)
	}
	err = search.Guard(func() error {
		return run.Attend(portable{s}, s.checkpoint(), settings.Sharer, func() error {
			if err := s.begin(); err != nil {
				return err
			}
			return method(s)
		})
	})
	run.Close()
	s.close()
	return s.finish(in, errors.Join(err, run.Err()))
}

// newSolve returns a solve with the methods that the settings call for.
func newSolve(run *search.Run, in *instance.Instance, scale int64, settings Settings) *solve {
	s := &solve{in: in, scale: scale, settings: settings, run: run, relaxation: relax.New(in)}
	run.Budget().Charge(shopBytes(in))
	s.best = search.NewIncumbent(run, func(sequence []int) (float64, error) {
		makespan, err := in.Makespan(sequence)
		return float64(makespan), err
	})
	if settings.Method == Auto || settings.Method == Exact {
		s.exact = exact.New(in, s.relaxation, s.best, settings.Seed)
	}
	if settings.Method == Auto || settings.Method == BranchAndCut {
		if _, s.noHiGHS = highs.Load(); s.noHiGHS == nil {
			s.cutter = &cutter{solve: s}
		}
	}
	return s
}

func (s *solve) close() {
	if s.heuristics != nil {
		s.heuristics.Close()
	}
	if s.exact != nil {
		s.exact.Close()
	}
	if s.cutter != nil {
		s.cutter.close()
	}
}

// checkpoint returns the settings' checkpoint, reporting in the shop's own ticks.
func (s *solve) checkpoint() search.Checkpoint {
	checkpoint := s.settings.Checkpoint
	if checkpoint.OnResume != nil {
		checkpoint.OnResume = func(progress search.Progress) { s.settings.Checkpoint.OnResume(s.inTicks(progress)) }
	}
	return checkpoint
}

// complete fills in the defaults, and returns the method to run.
func (s *Settings) complete() (func(*solve) error, error) {
	if s.Threads <= 0 {
		s.Threads = cores.Count()
	}
	if s.OnNotice == nil {
		s.OnNotice = func(string) {}
	}
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if s.Method = cmp.Or(s.Method, Auto); s.Model != "" && s.Method == Auto {
		s.Method = BranchAndCut
	}
	switch s.Method {
	case Exact:
		return (*solve).exactOnly, nil
	case BranchAndCut:
		_, err := highs.Load()
		return (*solve).branchAndCut, err
	case Heuristic:
		return (*solve).heuristicsOnly, nil
	default:
		return (*solve).auto, nil
	}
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
	if s.settings.NoHeuristics {
		return nil
	}
	s.heuristics = heuristic.New(s.in, s.best, s.settings.Seed)
	return s.heuristics.First(s.run.Context())
}

func (s *solve) report(progress search.Progress) {
	if s.exact != nil && !s.cutterLeads.Load() {
		if outlook := s.exact.Outlook(); outlook.InSight {
			progress.Done, progress.Left = outlook.Done, max(1, outlook.Left/time.Duration(s.usefulThreads()))
		}
	}
	s.settings.OnProgress(s.inTicks(progress))
}

func (s *solve) inTicks(progress search.Progress) search.Progress {
	progress.Value *= float64(s.scale)
	progress.Bound = math.Ceil(progress.Bound) * float64(s.scale)
	return progress
}

// usefulThreads returns how many threads can run at once.
func (s *solve) usefulThreads() int { return min(s.settings.Threads, cores.Count()) }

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

// timeLeft returns the time to the nearest limit. It is 0 without one, and in a
// deterministic run, which must not act on the clock.
func (s *solve) timeLeft() time.Duration {
	left := time.Duration(math.MaxInt64)
	if limit := s.settings.Limits.Time; limit > 0 {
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
