package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sdstpar/sdstpar/bench/internal/record"
	"github.com/sdstpar/sdstpar/bench/internal/shops"
	"github.com/sdstpar/sdstpar/bench/internal/solver"
)

// plan is what the command line of "solve" or "public" asks for.
type plan struct {
	record, binary string
	instances      []string
	solvers, flags []string
	task           solver.Task
}

// planFlags declares the flags of every command that solves. After they are parsed,
// finish completes the plan, with the limit that holds if none was given.
func (p *project) planFlags(command string, pl *plan, usual string) (flags *flag.FlagSet, finish func(limit time.Duration)) {
	pl.task.Grace = 30 * time.Second
	flags = flag.NewFlagSet(command, flag.ContinueOnError)
	flags.SetOutput(p.log)
	flags.StringVar(&pl.record, "record", "", "the `file` to write, or to resume")
	flags.StringVar(&pl.binary, "binary", "", "the sdstpar `program` (default: built from the project)")
	flags.Func("time-limit", "the `time` for each solve, such as 10 or 2m (default "+usual+")", setTime(&pl.task.Limit))
	flags.Func("grace", "the `time` past the limit after which a solver is killed (default 30s)", setTime(&pl.task.Grace))
	flags.IntVar(&pl.task.Threads, "threads", 2, "threads of each solver")
	flags.IntVar(&pl.task.Seed, "seed", 1, "seed of each solver")
	extra := flags.String("flags", "", "more `flags` for sdstpar, such as '-method exact'")
	solvers := flags.String("solvers", record.Ours, "all, or a `list` of sdstpar,"+strings.Join(solver.PeerNames(), ","))
	return flags, func(limit time.Duration) {
		pl.task.Limit, pl.flags, pl.solvers = cmp.Or(pl.task.Limit, limit), strings.Fields(*extra), items(*solvers)
		if *solvers == "all" {
			pl.solvers = append([]string{record.Ours}, solver.PeerNames()...)
		}
	}
}

func (p *project) parsePlan(words []string) (pl plan, err error) {
	flags, finish := p.planFlags("solve", &pl, "10s")
	sizes := flags.String("size", "", "keep only this `list` of sizes, such as 50x10,100x20")
	classes := flags.String("class", "", "keep only this `list` of classes, such as SDST10,SDST125")
	open := flags.Bool("open", false, "keep only instances that are not proven in "+tableFile)
	sets, err := parseMixed(flags, words)
	if err != nil {
		return pl, err
	}
	finish(10 * time.Second)
	if pl.instances, err = shops.Select(sets); err != nil {
		return pl, err
	}
	if pl.instances, err = shops.Filter(pl.instances, items(*sizes), items(*classes)); err != nil {
		return pl, err
	}
	pl.instances = slices.DeleteFunc(pl.instances, func(name string) bool { return *open && p.known.Table[name].Proven() })
	if err = pl.validate(); err == nil && len(pl.instances) == 0 {
		err = errors.New("no instance is selected: name a set, such as all, quick or peers")
	}
	return pl, err
}

func (pl plan) validate() error {
	switch {
	case pl.record == "":
		return errors.New("missing -record FILE")
	case len(pl.solvers) == 0:
		return errors.New("no solver is selected")
	case len(slices.Compact(slices.Sorted(slices.Values(pl.solvers)))) < len(pl.solvers):
		return errors.New("-solvers names a solver twice")
	case pl.task.Threads < 1:
		return errors.New("-threads must be at least 1")
	case pl.task.Seed < 0 || pl.task.Seed > math.MaxInt32:
		return fmt.Errorf("-seed must be from 0 to %d", math.MaxInt32)
	}
	return nil
}

// parseMixed lets flags stand before or after the operands, which it returns.
func parseMixed(flags *flag.FlagSet, words []string) (operands []string, err error) {
	for {
		if err := flags.Parse(words); err != nil || flags.NArg() == 0 {
			return operands, err
		}
		operands, words = append(operands, flags.Arg(0)), flags.Args()[1:]
	}
}

func setTime(target *time.Duration) func(string) error {
	return func(text string) (err error) {
		if _, err := strconv.ParseFloat(text, 64); err == nil {
			text += "s"
		}
		if *target, err = time.ParseDuration(text); err == nil && *target <= 0 {
			return errors.New("it must be above 0")
		}
		return err
	}
}

func items(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' })
}

// start readies the plan's solvers, and returns the settings that they run under.
func (p *project) start(ctx context.Context, pl plan) (solvers []solver.Solver, settings record.Settings, err error) {
	if pl.binary == "" {
		if pl.binary, err = solver.Build(ctx, p.root, pl.task.Scratch); err != nil {
			return nil, settings, err
		}
	}
	settings = record.Settings{
		TimeLimit: pl.task.Limit.Seconds(), Threads: pl.task.Threads, Seed: pl.task.Seed,
		Flags: pl.flags, Processor: solver.Processor(ctx),
	}
	for _, name := range pl.solvers {
		var s solver.Solver
		if name == record.Ours {
			s, err = solver.Sdstpar(ctx, pl.binary, pl.flags)
		} else {
			s, err = solver.Peer(ctx, name, p.path(peersFolder), pl.binary)
		}
		if err != nil {
			return nil, settings, err
		}
		solvers, settings.Solvers = append(solvers, s), append(settings.Solvers, s.Solver)
	}
	return solvers, settings, nil
}
