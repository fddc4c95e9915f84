// Package flowshop solves the permutation flow shop with sequence-dependent
// setup times, under a plant's rules and for its objective: it finds a good schedule,
// and proves it optimal or says how far from optimal it can be.
package flowshop

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/flowshop/internal/reduce"
	"github.com/sdstpar/sdstpar/instance"
)

const progressInterval = 200 * time.Millisecond

// Solve solves the shop. A limit or a cancelled context is no error: the result
// then holds the best schedule and bound so far. It does so beside an error too,
// with the status [search.Failed]. Its ticks are those of [instance.Instance.RoundedFor].
func Solve(ctx context.Context, in *instance.Instance, settings Settings) (Result, error) {
	if err := settings.complete(); err != nil {
		return Result{}, err
	}
	run := search.NewRun(ctx, settings.Limits)
	defer run.Close()
	if settings.Deterministic {
		run.MakeDeterministic()
	}
	if err := in.Validate(); err != nil {
		return Result{}, err
	}
	in = in.RoundedFor(settings.Objective)
	levels, err := in.Levels(settings.Objective)
	if err != nil {
		return Result{}, err
	}
	shop := timing.New(in, levels)
	forMakespan := len(levels) == 1 && shop.MakespanFactor(0) > 0
	if settings.Model != "" && (!forMakespan || !in.Plain()) {
		return Result{}, fmt.Errorf("model %s is for the makespan of a shop without rules: leave the model out", settings.Model)
	}
	if err := settings.checkStart(in); err != nil {
		return Result{}, err
	}
	if forMakespan && reduce.Exact(in) {
		if plain := reduce.ToPlain(shop); plain != nil {
			return solvePlain(run, shop, plain, settings)
		}
	}
	if settings.Method != Auto && settings.Method != Exact && settings.Method != Heuristic {
		name := string(settings.Method)
		if settings.Method == BranchAndCut {
			name = "branch-and-cut"
		}
		return Result{}, errors.New(name + " cannot solve a shop with these rules or this objective: use the method auto, exact or heuristic")
	}
	return solveGeneral(run, shop, settings)
}

// checkStart refuses a start that is no order of the jobs, and warns of one that breaks a rule.
func (s *Settings) checkStart(in *instance.Instance) error {
	if s.Start == nil {
		return nil
	}
	e, err := in.Evaluate(s.Start)
	if err != nil {
		return fmt.Errorf("solution from start: %w", err)
	}
	if len(e.Violations) > 0 {
		s.notice("the start breaks the shop's rules, so it serves only as a hint")
	}
	return nil
}

func (s *Settings) notice(text string) {
	if s.OnNotice != nil {
		s.OnNotice(text)
	}
}

// attend does the work with the checkpoint, the sharer and the reports that the
// settings ask for, and ends the run. The reports go through translate.
func (s *Settings) attend(run *search.Run, solve search.Portable, translate func(search.Progress) search.Progress, work func() error) error {
	if s.OnProgress != nil {
		run.Watch(progressInterval, func(progress search.Progress) { s.OnProgress(translate(progress)) })
	}
	checkpoint := s.Checkpoint
	if checkpoint.OnResume != nil {
		checkpoint.OnResume = func(progress search.Progress) { s.Checkpoint.OnResume(translate(progress)) }
	}
	err := search.Guard(func() error { return run.Attend(solve, checkpoint, s.Sharer, work) })
	run.Close()
	return errors.Join(err, run.Err())
}

// newResult returns what a run that has ended knows of the result.
func newResult(run *search.Run, shop *timing.Shop, threads int) Result {
	progress := run.Progress()
	result := Result{Status: run.Status(), Nodes: progress.Nodes, Elapsed: progress.Elapsed, Threads: threads}
	for _, level := range shop.Levels {
		result.Levels = append(result.Levels, Level{Level: level})
	}
	return result
}

// check works out the sequence by the plain evaluator, on the shop as it was given, and
// fills in its values. They must be those that the methods claim, and fit the bounds.
// After an error, whether earlier or its own, the result is marked as failed.
func (r *Result) check(run *search.Run, in *instance.Instance, claimed timing.Values, earlier error) error {
	var fault error
	if r.Sequence != nil {
		e, err := in.Evaluate(r.Sequence)
		r.Makespan = e.Measures[instance.Makespan]
		sound := err == nil && len(e.Violations) == 0 && r.Bound <= r.Makespan && !run.Contradicted()
		for k := range r.Levels {
			level := &r.Levels[k]
			level.Value = level.Level.Value(e.Measures)
			sound = sound && level.Value == claimed[k] && level.Bound <= level.Value && (r.Status != search.Optimal || level.Bound == level.Value)
		}
		if !sound {
			fault = errors.Join(err, errors.New("internal error: the schedule contradicts a rule, its value or a bound"))
		}
	} else if r.Status == search.Optimal || r.Status == search.Infeasible && reduce.Exact(in) {
		fault = errors.New("internal error: the search ended without a schedule")
	}
	if fault != nil {
		r.Bound = 0
		for k := range r.Levels {
			r.Levels[k].Bound = 0
		}
	}
	err := errors.Join(earlier, fault)
	if err != nil {
		r.Status = search.Failed
	}
	return err
}
