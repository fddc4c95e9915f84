package flowshop

import (
	"context"

	"github.com/sdstpar/sdstpar/flowshop/internal/branchcut"
	"github.com/sdstpar/sdstpar/flowshop/internal/times"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
)

// formulate says how branch-and-cut builds the settings' model, and how large it is.
func formulate(in *instance.Instance, settings *Settings, guide func(from, to int) float64) branchcut.Formulation {
	const perTerm, perArc, perBigMRow, perLPRow = 16, 150, 500, 1300
	kind, setups := settings.kind(), times.Setups(in)
	f := branchcut.Formulation{Bytes: perBigMRow * setups, LPBytes: perLPRow * setups}
	if kind == model.KindStrong { // its LPs start from a few of the columns
		f = branchcut.Formulation{Bytes: perTerm*setups + perArc*setups/int64(in.Machines())}
	}
	f.Build = func(ctx context.Context, options branchcut.Options) (branchcut.Model, error) {
		m, err := model.New(ctx, in, kind, model.Options{Makespan: options.Horizon, Guide: guide, Seed: settings.Seed, Cuts: options.Cuts})
		if err != nil {
			return branchcut.Model{}, err
		}
		return branchcut.Model{Problem: m.Problem, Settings: m.Settings, Sequence: m.Sequence}, nil
	}
	return f
}
