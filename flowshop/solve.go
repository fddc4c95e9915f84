// Package flowshop solves the permutation flow shop with sequence-dependent
// setup times: it finds a short schedule, and proves it optimal or says how far
// from optimal it can be.
package flowshop

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan"
	"github.com/sdstpar/sdstpar/flowshop/internal/reduce"
	"github.com/sdstpar/sdstpar/flowshop/internal/times"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/highs"
)

const progressInterval = 200 * time.Millisecond

// solve is one call of [Solve] or [Join].
type solve struct {
	// in is the shop in units of divisor ticks.
	in       *instance.Instance
	divisor  int64
	settings Settings
	run      *search.Run
	best     *search.Incumbent[int]
	methods  *makespan.Solver
	// noHiGHS says why [Auto] goes without branch-and-cut.
	noHiGHS error
}

// Solve solves the shop. A limit or a cancelled context is no error: the result
// then holds the best schedule and bound so far. It does so beside an error too,
// with the status [search.Failed].
func Solve(ctx context.Context, in *instance.Instance, settings Settings) (Result, error) {
	if err := settings.complete(); err != nil {
		return Result{}, err
	}
	run := search.NewRun(ctx, settings.Limits)
	defer run.Close()
	if err := in.Validate(); err != nil {
		return Result{}, err
	}
	levels, err := in.Levels(settings.Objective)
	if err != nil {
		return Result{}, err
	}
	if !in.Plain() || len(levels) > 1 || levels[0].Factors != (instance.Measures{instance.Makespan: 1}) {
		return Result{}, errors.New("no method solves a shop with such rules or such an objective")
	}
	if err := settings.kind().CheckSize(in); err != nil {
		return Result{}, err
	}
	if settings.Deterministic {
		run.MakeDeterministic()
	}
	reduced, divisor := reduce.ByCommonDivisor(in)
	if reduced != in {
		run.Budget().Charge(times.Bytes(in))
	}
	s := newSolve(run, reduced, divisor, settings)
	defer s.methods.Close()
	if settings.OnProgress != nil {
		run.Watch(progressInterval, s.report)
	}
	checkpoint := settings.Checkpoint
	if checkpoint.OnResume != nil {
		checkpoint.OnResume = func(progress search.Progress) { settings.Checkpoint.OnResume(s.inTicks(progress)) }
	}
	err = search.Guard(func() error { return run.Attend(s, checkpoint, settings.Sharer, s.search) })
	run.Close()
	result, err := s.finish(in, errors.Join(err, run.Err()))
	result.Levels = []Level{{levels[0], result.Makespan, result.Bound}}
	return result, err
}

// newSolve returns a solve with the methods that the settings call for.
func newSolve(run *search.Run, in *instance.Instance, divisor int64, settings Settings) *solve {
	s := &solve{in: in, divisor: divisor, settings: settings, run: run}
	run.Budget().Charge(times.Bytes(in))
	s.best = search.NewIncumbent(run, func(sequence []int) (float64, error) {
		value, err := in.Makespan(sequence)
		return float64(value), err
	})
	chosen := makespan.Settings{
		Method: string(settings.Method), Threads: settings.Threads, Seed: settings.Seed, NoHeuristics: settings.NoHeuristics,
		TimeLimit: settings.Limits.Time, Shared: settings.Sharer != nil,
		Cuts: settings.Cuts, NoLoadRows: settings.kind() != model.KindStrong,
	}
	if settings.Method == Auto || settings.Method == BranchAndCut {
		if _, s.noHiGHS = highs.Load(); s.noHiGHS == nil {
			chosen.Formulate = s.formulate
		}
	}
	s.methods = makespan.New(in, s.best, chosen)
	return s
}

func (s *solve) search() error {
	if s.settings.Start != nil {
		if _, err := s.best.Offer(s.settings.Start, "start"); err != nil {
			return err
		}
	}
	if s.noHiGHS != nil && s.settings.OnNotice != nil {
		s.settings.OnNotice("solving without branch-and-cut: " + s.noHiGHS.Error())
	}
	return s.methods.Solve()
}

func (s *solve) report(progress search.Progress) {
	progress.Done, progress.Left = s.methods.Forecast()
	s.settings.OnProgress(s.inTicks(progress))
}

func (s *solve) inTicks(progress search.Progress) search.Progress {
	progress.Value *= float64(s.divisor)
	progress.Bound = math.Ceil(progress.Bound) * float64(s.divisor)
	return progress
}

// finish checks the best schedule on the shop as it was given.
func (s *solve) finish(given *instance.Instance, err error) (Result, error) {
	progress := s.run.Progress()
	result := Result{Status: s.run.Status(), Nodes: progress.Nodes, Elapsed: progress.Elapsed, Threads: s.settings.Threads, Cuts: s.methods.Cuts()}
	bound := math.Ceil(max(0, progress.Bound))
	if sequence, value := s.best.Best(); sequence != nil {
		result.Sequence = slices.Clone(sequence)
		var fault error
		result.Makespan, fault = given.Makespan(sequence)
		if fault != nil || value != progress.Value || float64(result.Makespan) != value*float64(s.divisor) || s.run.Contradicted() {
			bound, err = 0, errors.Join(err, fault, errors.New("internal error: the schedule contradicts its value or a bound"))
		}
	} else if result.Status == search.Optimal || result.Status == search.Infeasible {
		bound, err = 0, errors.Join(err, errors.New("internal error: the search ended without a schedule"))
	}
	result.Bound = int64(bound) * s.divisor
	if err != nil {
		result.Status = search.Failed
	}
	return result, err
}
