package main

import (
	"context"
	"io"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/mipfile"
	"github.com/sdstpar/sdstpar/flowshop/model"
)

// safeHorizon is the number of ticks up to which a big M times the usual
// tolerance of 10^-6 stays below one tick.
const safeHorizon = 1e6

type exportAction struct {
	rewriting[*engine.Problem]
	kind model.Kind
}

func (a *exportAction) options() []option {
	return a.optionsWith("Write the model", map[string]func(*engine.Problem, io.Writer) error{
		".mps": func(problem *engine.Problem, w io.Writer) error { return mipfile.WriteMPS(w, problem) },
		".lp":  func(problem *engine.Problem, w io.Writer) error { return mipfile.WriteLP(w, problem) },
	}, option{"model", "NAME", "strong", "The paper's A or B, or strong: model A with the load rows.", setModel(&a.kind)})
}

func (a *exportAction) run(ctx context.Context, c *console, operands []string) error {
	shop, err := a.read(ctx, c, operands[0])
	if err != nil {
		return err
	}
	problem, err := model.Complete(ctx, shop, a.kind)
	if err != nil {
		return err
	}
	if err := a.write(ctx, problem); err != nil {
		return err
	}
	binaries, nonzeros, horizon := 0, 0, 0.0
	for _, column := range problem.Columns {
		if horizon = max(horizon, column.Upper*column.Cost); column.Integer {
			binaries++
		}
	}
	for _, row := range problem.Rows {
		nonzeros += len(row.Terms)
	}
	c.infof("Wrote model %s: %d rows, %d columns (%d binary), %d nonzeros", a.kind, len(problem.Rows), len(problem.Columns), binaries, nonzeros)
	if horizon > safeHorizon*shop.Time(1) {
		c.warnf("the big M is %g, so another solver's tolerances may give it too low a makespan; \"sdstpar check\" values a sequence exactly", horizon)
	}
	return nil
}

// write gives up when ctx is done, which leaves an unfinished file as it was.
// Unlike a result, a model can be had again.
func (a *exportAction) write(ctx context.Context, problem *engine.Problem) error {
	for extension, write := range a.outputs.formats {
		a.outputs.formats[extension] = func(problem *engine.Problem, w io.Writer) error {
			_, err := interruptible(ctx, "writing it", func() (any, error) { return nil, write(problem, w) })
			return err
		}
	}
	return a.outputs.write(problem)
}
