package main

import (
	"fmt"
	"io"

	"github.com/sdstpar/sdstpar/bench/internal/record"
	"github.com/sdstpar/sdstpar/bench/internal/summary"
	"github.com/sdstpar/sdstpar/internal/atomicfile"
)

func (p *project) summarise(path string) error {
	records, err := p.checked(path)
	if err != nil {
		return err
	}
	return p.printSummary(records[0])
}

func (p *project) printSummary(r *record.Record) error {
	_, err := fmt.Fprint(p.out, p.summaryOf(r))
	return err
}

func (p *project) summaryOf(r *record.Record) string {
	method := summary.Method(r.Settings) + "\n"
	if solvers := r.Settings.Solvers; len(solvers) == 1 {
		return method + summary.Quality(r.Results, p.known.Published)
	}
	return method + summary.Peers(r)
}

func (p *project) compare(before, after string) error {
	records, err := p.checked(before, after)
	if err != nil {
		return err
	}
	table, err := summary.Compare(records[0], records[1])
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(p.out, "Before: %s\nAfter: %s\n%s", summary.Method(records[0].Settings), summary.Method(records[1].Settings), table)
	return err
}

func (p *project) plot(path, target string) error {
	records, err := p.checked(path)
	if err != nil {
		return err
	}
	return atomicfile.Write(target, func(w io.Writer) error { return summary.Plot(w, records[0], p.known.Published) })
}

func (p *project) merge(paths []string) error {
	records, err := p.checked(paths...)
	if err != nil {
		return err
	}
	improvements := map[string]bool{}
	for at, r := range records {
		for _, result := range r.Results {
			improved, err := p.known.Table.Merge(result)
			if err != nil {
				return fmt.Errorf("%s: %w", paths[at], err)
			}
			if improved {
				improvements[result.Instance] = true
			}
		}
	}
	if err := atomicfile.Write(p.path(tableFile), p.known.Table.Write); err != nil {
		return err
	}
	fmt.Fprintf(p.log, "%s has %d rows, of which %d are new or better.\n", tableFile, len(p.known.Table), len(improvements))
	return nil
}

func (p *project) compact(path, target string) error {
	records, err := p.checked(path)
	if err != nil {
		return err
	}
	return atomicfile.Write(target, records[0].WriteCompact)
}
