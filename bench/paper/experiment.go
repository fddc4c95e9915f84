package main

import (
	"context"
	"fmt"
	"io"
	"regexp"
	"time"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
)

const heading = `| jobs × machines | model | method | proven | nodes | cuts | seconds | gap % | paper: nodes | cuts | minutes | gap % |
|---|---|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|`

type experiment struct {
	limit          time.Duration
	seeds, threads int
}

// print runs the rows whose names match, and prints each as it ends.
func (e experiment) print(ctx context.Context, w io.Writer, only *regexp.Regexp) error {
	fmt.Fprintln(w, heading)
	for _, r := range rows() {
		if !only.MatchString(r.String()) {
			continue
		}
		ours, err := e.measure(ctx, r)
		if err != nil {
			return err
		}
		theirs := "| | | "
		if f, ok := published[r.String()]; ok {
			theirs = fmt.Sprintf("%d | %d | %.1f | %.1f ", f.nodes, f.cuts, f.minutes, f.gap)
		}
		fmt.Fprintf(w, "| %d × %d | %s | %s | %s | %s|\n", r.jobs, r.machines, r.kind, r.method, ours, theirs)
	}
	return nil
}

// measure returns our cells of a row.
func (e experiment) measure(ctx context.Context, r row) (string, error) {
	var proven, nodes, cuts int64
	var seconds, gap float64
	for seed := 1; seed <= e.seeds; seed++ {
		result, err := e.solve(ctx, r, uint64(seed))
		if err != nil {
			return "", fmt.Errorf("%v, seed %d: %w", r, seed, err)
		}
		if result.Status == engine.Optimal {
			proven++
		}
		for _, family := range result.Cuts {
			cuts += family.Cuts
		}
		nodes, seconds, gap = nodes+result.Nodes, seconds+result.Elapsed.Seconds(), gap+100*result.Gap()
	}
	n := float64(e.seeds)
	return fmt.Sprintf("%d/%d | %.0f | %.0f | %.3f | %.1f", proven, e.seeds, float64(nodes)/n, float64(cuts)/n, seconds/n, gap/n), nil
}

// solve gives the model to the engine alone, so that no bound or schedule from
// outside helps it. The optimum, found apart, only checks the result.
func (e experiment) solve(ctx context.Context, r row, seed uint64) (result engine.Result, err error) {
	in, err := instance.Generate(instance.PaperClass(r.jobs, r.machines, seed))
	if err != nil {
		return result, err
	}
	var options model.Options
	if r.method == branchAndBound {
		options.Cuts = []string{"none"}
	}
	m, err := model.New(ctx, in, r.kind, options)
	if err != nil {
		return result, err
	}
	settings := m.Settings
	settings.Threads, settings.Limits.Time, settings.NoHeuristics = e.threads, e.limit, true
	if result, err = engine.Solve(ctx, m.Problem, settings); err != nil {
		return result, err
	}
	best, err := flowshop.Solve(ctx, in, flowshop.Settings{Threads: 1})
	if optimum := float64(best.Makespan); err == nil && (result.Bound > optimum || result.Value < optimum) {
		err = fmt.Errorf("the optimum %v lies outside %v to %v", optimum, result.Bound, result.Value)
	}
	return result, err
}
