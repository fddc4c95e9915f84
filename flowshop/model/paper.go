package model

import (
	"context"
	"fmt"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/instance"
)

// maxSetupRows limits models A and B to LPs on which HiGHS heeds a time limit.
const maxSetupRows = 200_000

// formulation is model A or B.
type formulation interface {
	coding
	problem(ctx context.Context) (*engine.Problem, error)
	plugins(cuts []string) engine.Plugins
}

// setupRows returns the number of rows (2d), or of (3b) and (3c).
func setupRows(in *instance.Instance) int64 {
	return int64(in.Machines()) * int64(in.Jobs()) * int64(in.Jobs()-1)
}

// CheckSize returns the error with which [New] would refuse a shop of this size.
func (k Kind) CheckSize(in *instance.Instance) error {
	if rows := setupRows(in); k != KindStrong && rows > maxSetupRows {
		return fmt.Errorf("model %s would need %d big-M rows for this shop, and the limit is %d; the strong model needs none", k, rows, maxSetupRows)
	}
	return nil
}

// fromPaper builds model A or B.
func fromPaper(ctx context.Context, in *instance.Instance, kind Kind, options Options) (*Model, error) {
	cuts, err := kind.Cuts(options.Cuts)
	if err != nil {
		return nil, err
	}
	if err := kind.CheckSize(in); err != nil {
		return nil, err
	}
	d, err := newData(ctx, in, options.Makespan)
	if err != nil {
		return nil, err
	}
	var f formulation = newModelA(d, timesForEngine)
	if kind == KindB {
		f = newModelB(d, timesForEngine)
	}
	problem, err := f.problem(ctx)
	if err != nil {
		return nil, err
	}
	problem.IntegralObjective = true
	problem.NewPlugins = func() engine.Plugins {
		plugins := f.plugins(cuts)
		plugins.Checker = checker{f}
		return plugins
	}
	return &Model{Problem: problem, Settings: engineSettings(cuts), coding: f}, nil
}
