package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/mipfile"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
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
	if err := a.checkExportable(shop); err != nil {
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

// checkExportable refuses an objective or a rule without which the model would be
// another problem's. Due dates and weights do not touch the makespan.
func (a *exportAction) checkExportable(shop *instance.Instance) error {
	if levels := a.input.levels; len(levels) > 1 || levels[0].Name != instance.Makespan.String() {
		return fmt.Errorf("the models minimise the makespan, and cannot hold the objective %s", a.input.reader.Objective)
	}
	if !shop.Plain() {
		return fmt.Errorf("the models cannot hold the shop's %s", strings.Join(bindingRules(shop), ", "))
	}
	return nil
}

// bindingRules names the rules that keep a shop from being plain.
func bindingRules(shop *instance.Instance) (names []string) {
	r := shop.Rules()
	anyBut := func(none int64, times ...[]int64) bool {
		return slices.ContainsFunc(slices.Concat(times...), func(t int64) bool { return t != none })
	}
	for name, has := range map[string]bool{
		"release dates": anyBut(0, r.Release), "deadlines": anyBut(instance.NoDate, r.Deadline), "precedences": len(r.Precedences) > 0,
		"frozen jobs": len(r.Frozen) > 0, "machines that start late": anyBut(0, r.Available), "breaks": r.Breaks != nil,
		"final cleanings": anyBut(0, r.Final...), string(r.Flow) + " flow": r.Flow != instance.Buffered, "skipped machines": shop.HasSkips(),
		"setups that need the job": slices.Contains(r.SetupNeedsJob, true), "forbidden changeovers": shop.HasForbidden(),
	} {
		if has {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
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
