package main

import (
	"fmt"
	"io"
	"os"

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
	return p.derive(path, target, func(r *record.Record, w io.Writer) error { return summary.Plot(w, r, p.known.Published) })
}

func (p *project) compact(path, target string) error {
	return p.derive(path, target, (*record.Record).WriteCompact)
}

// derive writes a file from a record, but never over it: it may hold the only
// copy of its sequences.
func (p *project) derive(path, target string, write func(*record.Record, io.Writer) error) error {
	records, err := p.checked(path)
	if err != nil {
		return err
	}
	source, err := os.Stat(path)
	if err != nil {
		return err
	}
	if old, err := os.Stat(target); err == nil && os.SameFile(source, old) {
		return fmt.Errorf("%s is the record itself: name another file", target)
	}
	return atomicfile.Write(target, func(w io.Writer) error { return write(records[0], w) })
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
