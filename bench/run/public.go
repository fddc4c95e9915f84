package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/sdstpar/sdstpar/bench/internal/public"
	"github.com/sdstpar/sdstpar/bench/internal/record"
	"github.com/sdstpar/sdstpar/bench/internal/solver"
	"github.com/sdstpar/sdstpar/bench/internal/summary"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
)

// parsePublic reads the command line of "public".
func (p *project) parsePublic(words []string) (pl plan, set public.Set, shops []public.Shop, err error) {
	flags, finish := p.planFlags("public", &pl, "10s; 1s for orlib_wt")
	part := flags.String("part", "all", "all, tuning (every fifth shop) or rest")
	only := flags.String("only", "", "keep only the shops that match this `list` of patterns, such as 'ta0?1,ta120'")
	operands, err := parseMixed(flags, words)
	switch {
	case err != nil:
		return pl, set, nil, err
	case len(operands) != 1:
		return pl, set, nil, errors.New(usage)
	case !slices.Contains([]string{"all", "tuning", "rest"}, *part):
		return pl, set, nil, fmt.Errorf("-part is %q: it must be all, tuning or rest", *part)
	case os.Getenv(dataset.Variable) == "":
		return pl, set, nil, fmt.Errorf("set %s to the folder of the public data", dataset.Variable)
	}
	if set, err = public.Find(operands[0]); err != nil {
		return pl, set, nil, err
	}
	if shops, err = set.Shops(os.Getenv(dataset.Variable)); err != nil {
		return pl, set, nil, err
	}
	shops = slices.DeleteFunc(shops, func(shop public.Shop) bool {
		return *part != "all" && *part != partOf(shop) || *only != "" && !slices.ContainsFunc(items(*only), func(pattern string) bool {
			matches, _ := path.Match(pattern, path.Base(shop.Name)) // A malformed pattern selects nothing.
			return matches
		})
	})
	if len(shops) == 0 {
		return pl, set, nil, fmt.Errorf("no shop of %s is selected", set.Name)
	}
	finish(set.Limit)
	pl.task.Objective = string(set.Objective)
	return pl, set, shops, pl.validate()
}

func partOf(shop public.Shop) string {
	if shop.Tuning {
		return "tuning"
	}
	return "rest"
}

// solvePublic runs what the record still lacks of a public set, and checks all that it has.
func (p *project) solvePublic(ctx context.Context, words []string) error {
	pl, set, shops, err := p.parsePublic(words)
	if err != nil {
		return err
	}
	return p.withJournal(ctx, pl, func(solvers []solver.Solver, task solver.Task, journal *record.Journal) (faults error) {
		for at, shop := range shops {
			in, err := shop.Load()
			if err != nil {
				return errors.Join(err, faults)
			}
			for _, s := range solvers {
				result, done := journal.Find(shop.Name, s.Name)
				if !done {
					if result, err = solveShop(ctx, s, task, shop, in); err == nil {
						err = journal.Add(result)
					}
					if err != nil {
						return errors.Join(fmt.Errorf("stopped at %s: %w", shop.Name, err), faults)
					}
					p.tell(fmt.Sprintf("%3d/%d", at+1, len(shops)), shop, result)
				}
				if fault := shop.Check(in, result); fault != nil {
					fmt.Fprintln(p.log, fault)
					faults = errors.Join(faults, fault)
				}
			}
		}
		if faults == nil {
			p.printTallies(set, shops, journal.Record)
		}
		return faults
	})
}

func solveShop(ctx context.Context, s solver.Solver, task solver.Task, shop public.Shop, in *instance.Instance) (record.Result, error) {
	if task.File, task.Reading = shop.File(); task.File == "" {
		file, err := os.Create(filepath.Join(task.Scratch, "generated.json"))
		if err != nil {
			return record.Result{}, err
		}
		if err := errors.Join(in.WriteJSON(file), file.Close()); err != nil {
			return record.Result{}, err
		}
		task.File = file.Name()
	}
	result, err := s.Solve(ctx, task)
	result.Instance, result.Jobs, result.Machines = shop.Name, in.Jobs(), in.Machines()
	// A peer's schedule may start later than its sequence allows.
	if value, fault := shop.Evaluate(in, result.Sequence); s.Name != record.Ours && fault == nil && result.Value != nil {
		result.Value = new(min(value, *result.Value))
	}
	return result, err
}

func (p *project) tell(place string, shop public.Shop, result record.Result) {
	spell := func(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
	value := "none"
	if result.Value != nil {
		value = spell(*result.Value)
	}
	fmt.Fprintf(p.log, "%s %-22s %-9s %-10s %10s  reference %10s  wall %5.2f s  CPU %5.2f s %s\n",
		place, shop.Name, result.Solver, result.Status, value, spell(shop.Reference), result.Wall, result.CPU, result.Error)
}

func (p *project) printTallies(set public.Set, shops []public.Shop, r *record.Record) {
	rows := [][]string{append([]string{set.Name}, public.Headings...)}
	for _, s := range r.Settings.Solvers {
		tallies := map[string]*public.Tally{"tuning": {}, "rest": {}, "all": {}}
		for _, shop := range shops {
			result, _ := r.Find(shop.Name, s.Name)
			tallies[partOf(shop)].Add(shop, result)
			tallies["all"].Add(shop, result)
		}
		parts := slices.DeleteFunc([]string{"tuning", "rest"}, func(part string) bool { return tallies[part].Cells() == nil })
		if len(parts) > 1 {
			parts = append(parts, "all")
		}
		for _, part := range parts {
			rows = append(rows, append([]string{s.Name + ", " + part}, tallies[part].Cells()...))
		}
	}
	fmt.Fprintf(p.out, "%s\n%s", summary.Method(r.Settings), summary.Table(rows))
}
