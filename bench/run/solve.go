package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/sdstpar/sdstpar/bench/internal/known"
	"github.com/sdstpar/sdstpar/bench/internal/record"
	"github.com/sdstpar/sdstpar/bench/internal/shops"
	"github.com/sdstpar/sdstpar/bench/internal/solver"
	"github.com/sdstpar/sdstpar/bench/internal/summary"
	"github.com/sdstpar/sdstpar/instance"
)

// solve runs what the record still lacks. A failed check is told at once, and fails
// the run at its end, so that one fault does not cost the other results.
func (p *project) solve(ctx context.Context, words []string) error {
	pl, err := p.parsePlan(words)
	if err != nil {
		return err
	}
	return p.withJournal(ctx, pl, func(solvers []solver.Solver, task solver.Task, journal *record.Journal) error {
		p.noteMissingData()
		for at, name := range pl.instances {
			place := fmt.Sprintf("%3d/%d", at+1, len(pl.instances))
			if err := p.solveInstance(ctx, place, name, solvers, task, journal); err != nil {
				return errors.Join(fmt.Errorf("stopped at %s: %w", name, err), p.known.CheckAll(journal.Results))
			}
		}
		if err := p.known.CheckAll(journal.Results); err != nil {
			return err
		}
		return p.printSummary(journal.Record)
	})
}

// withJournal readies the plan's solvers, task and record for the work.
func (p *project) withJournal(ctx context.Context, pl plan, work func([]solver.Solver, solver.Task, *record.Journal) error) (err error) {
	if pl.task.Scratch, err = os.MkdirTemp("", "sdstpar-bench-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(pl.task.Scratch)) }()
	solvers, settings, err := p.start(ctx, pl)
	if err != nil {
		return err
	}
	journal, err := record.Open(pl.record, settings)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, journal.Close()) }()
	return work(solvers, pl.task, journal)
}

func (p *project) solveInstance(ctx context.Context, place, name string, solvers []solver.Solver, task solver.Task, journal *record.Journal) error {
	solvers = slices.DeleteFunc(slices.Clone(solvers), func(s solver.Solver) bool {
		_, done := journal.Find(name, s.Name)
		return done
	})
	if len(solvers) == 0 {
		return nil
	}
	in, err := shops.Load(name)
	if err != nil {
		return err
	}
	if task.File, err = fileOf(name, in, task.Scratch); err != nil {
		return err
	}
	runtime.GC() // now, rather than beside the solver
	for _, s := range solvers {
		result, err := s.Solve(ctx, task)
		if err != nil {
			return err
		}
		result = evaluated(result, name, in)
		fault := p.known.Check(result, journal.Results)
		if err := journal.Add(result); err != nil {
			return err
		}
		fmt.Fprintf(p.log, "%s %-14s %-9s %-18s gap %5.2f%%  wall %5.2f s  CPU %5.2f s %s\n",
			place, name, s.Name, summary.Outcome(result, task.Limit.Seconds()), result.Gap(), result.Wall, result.CPU, result.Error)
		if fault != nil {
			fmt.Fprintln(p.log, fault)
		}
	}
	return nil
}

// fileOf returns the instance's own file, or else writes one.
func fileOf(name string, in *instance.Instance, scratch string) (string, error) {
	if shops.IsFile(name) {
		return filepath.Abs(name)
	}
	file, err := os.Create(filepath.Join(scratch, "shop.txt"))
	if err != nil {
		return "", err
	}
	return file.Name(), errors.Join(in.WriteText(file), file.Close())
}

// evaluated puts the plain evaluator's makespan in place of the solver's.
func evaluated(result record.Result, name string, in *instance.Instance) record.Result {
	result.Instance, result.Jobs, result.Machines = name, in.Jobs(), in.Machines()
	if result.Makespan == nil && result.Sequence == nil {
		return result
	}
	if makespan, err := known.Evaluate(in, result); err != nil {
		result.Fault = err.Error()
	} else {
		result.Makespan = &makespan
	}
	return result
}
