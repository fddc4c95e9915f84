package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/sdstpar/sdstpar/bench/internal/known"
	"github.com/sdstpar/sdstpar/bench/internal/record"
	"github.com/sdstpar/sdstpar/bench/internal/shops"
	"github.com/sdstpar/sdstpar/bench/internal/solver"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
)

// Paths from the project's root.
const (
	tableFile   = "bench/results/best.txt"
	peersFolder = "bench/peers"
)

// project is the clone that the runner was started in, and what is known there.
type project struct {
	root     string
	known    known.Values
	out, log io.Writer
}

func openProject(out, log io.Writer) (*project, error) {
	root, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	p := &project{root: root, out: out, log: log}
	for {
		if p.known.Table, err = known.ReadTable(p.path(tableFile)); !errors.Is(err, os.ErrNotExist) {
			break
		}
		if filepath.Dir(p.root) == p.root {
			return nil, fmt.Errorf("start the runner inside the project: no folder above %s has %s", root, tableFile)
		}
		p.root = filepath.Dir(p.root)
	}
	if err != nil {
		return nil, err
	}
	p.known.Published, err = known.ReadPublished(os.Getenv(dataset.Variable))
	return p, err
}

func (p *project) path(name string) string { return filepath.Join(p.root, filepath.FromSlash(name)) }

// checked reads records, and refuses them unless they pass every check together.
func (p *project) checked(paths ...string) ([]*record.Record, error) {
	p.noteMissingData()
	var records []*record.Record
	var results []record.Result
	for _, path := range paths {
		r, err := record.Read(path)
		if err != nil {
			return nil, err
		}
		if err := recompute(r); err != nil {
			return nil, fmt.Errorf("CHECK FAILED: %s: %w", path, err)
		}
		records, results = append(records, r), append(results, r.Results...)
	}
	return records, p.known.CheckAll(results)
}

// recompute values a record's sequences anew, except those of files, which may have moved.
func recompute(r *record.Record) (err error) {
	for _, result := range r.Results {
		if result.Sequence != nil && result.Fault == "" && !shops.IsFile(result.Instance) {
			err = errors.Join(err, known.Recompute(result))
		}
	}
	return err
}

func (p *project) noteMissingData() {
	if len(p.known.Published) == 0 {
		fmt.Fprintf(p.log, "%s is not set, so no published value is compared.\n", dataset.Variable)
	}
}

func (p *project) install(ctx context.Context, python string) error {
	own, err := solver.InstallPeers(ctx, python, p.path(peersFolder), p.log)
	if err == nil {
		fmt.Fprintln(p.log, "The peers are installed for", own)
	}
	return err
}
