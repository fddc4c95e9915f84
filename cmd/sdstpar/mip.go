package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/mipfile"
)

type mipAction struct {
	search   searchFlags
	outputs  outputs[mipResult]
	cuts     []string
	presolve string
	start    string
}

func (a *mipAction) options() []option {
	return append(a.search.options(),
		a.outputs.option("Also write the result", map[string]func(mipResult, io.Writer) error{
			".json": mipResult.writeJSON,
			".txt":  mipResult.writeText,
		}),
		option{"cuts", "LIST", "", "none, all, or some of " + strings.Join(engine.CutFamilies(), ",") + ". Default: all.", a.setCuts},
		option{"presolve", "on|off", "on", "With off, the LPs get the model as it stands.", setChoice(&a.presolve, "on", "off")},
		option{"start", "FILE", "", "Begin from the solution in this JSON result.", setText(&a.start)},
	)
}

func (a *mipAction) setCuts(list string) error {
	switch strings.ToLower(list) {
	case "none":
		a.cuts = []string{}
	case "all":
		a.cuts = engine.CutFamilies()
	default:
		a.cuts = strings.Fields(strings.ReplaceAll(strings.ToLower(list), ",", " "))
	}
	if slices.ContainsFunc(a.cuts, func(name string) bool { return !slices.Contains(engine.CutFamilies(), name) }) {
		return fmt.Errorf("want none, all, or some of %s", strings.Join(engine.CutFamilies(), ","))
	}
	return nil
}

func (a *mipAction) run(ctx context.Context, c *console, operands []string) error {
	path, name := operands[0], sourceName(operands[0])
	if path == "-" && a.start == "-" {
		return usagef("only one of FILE and -start can be standard input")
	}
	if err := a.search.apply(ctx, c); err != nil {
		return err
	}
	if err := a.outputs.check(path, a.search.longRun.checkpoint.Path); err != nil {
		return err
	}
	var notices []string
	notice := func(text string) {
		c.warnf("%s: %s", name, text)
		notices = append(notices, text)
	}
	problem, err := readFrom(ctx, c, path, func(source io.Reader) (*engine.Problem, error) {
		return mipfile.Reader{OnNotice: notice}.Read(source, name)
	})
	if err != nil {
		return err
	}
	c.infof("Read %s: %s", name, describeProblem(problem))
	starts, err := a.readStart(ctx, c, problem)
	if err != nil {
		return err
	}
	if cause := findEmptyBounds(problem); cause != "" {
		notice(cause)
		result := engine.Result{Status: engine.Infeasible, Value: math.Inf(1), Bound: math.Inf(1), Elapsed: time.Since(c.began)}
		return a.deliver(c, mipResult{problem: problem, Result: result, notices: notices})
	}
	checkpoint, sharer, err := a.search.longRun.start(ctx, c)
	if err != nil {
		return err
	}
	log, started := newProgressLog(c, "value", func(value float64) float64 { return value }), false
	result, failure := engine.Solve(ctx, problem, engine.Settings{
		Threads: a.search.threads, Limits: a.search.remaining(c), Starts: starts,
		NoHeuristics: a.search.heuristics == "off", NoPresolve: a.presolve == "off", Cuts: a.cuts,
		Deterministic: a.search.longRun.deterministic, Checkpoint: checkpoint, Sharer: sharer,
		OnProgress:  log.record,
		OnIncumbent: func(s engine.Solution) error { started = started || s.Source == "start"; return nil },
	})
	workers := a.search.longRun.finish(c)
	if failure != nil {
		if failure = fmt.Errorf("%s: %w", name, failure); result.X == nil && math.IsInf(result.Bound, 0) {
			return failure
		}
	}
	log.finish(engine.Progress{Value: result.Value, Bound: result.Bound, Nodes: result.Nodes})
	logCuts(c, result.Cuts)
	if starts != nil && !started {
		c.warnf("%s is no solution of this model, and was ignored", sourceName(a.start))
	}
	result.Elapsed = time.Since(c.began)
	return errors.Join(failure, a.deliver(c, mipResult{problem, result, workers, notices}))
}

func describeProblem(problem *engine.Problem) string {
	integers, terms, sense := 0, 0, "minimise"
	for _, column := range problem.Columns {
		if column.Integer {
			integers++
		}
	}
	for _, row := range problem.Rows {
		terms += len(row.Terms)
	}
	if problem.Maximize {
		sense = "maximise"
	}
	return fmt.Sprintf("%s, %d rows, %d columns (%d integer), %d nonzeros", sense, len(problem.Rows), len(problem.Columns), integers, terms)
}

func (a *mipAction) readStart(ctx context.Context, c *console, problem *engine.Problem) ([][]float64, error) {
	if a.start == "" {
		return nil, nil
	}
	return readResult(ctx, c, a.start, func(source io.Reader) ([][]float64, error) {
		x, err := readMIPSolution(problem, source)
		return [][]float64{x}, err
	})
}

// deliver writes the files first, since a closed pipe on standard output ends
// the process.
func (a *mipAction) deliver(c *console, result mipResult) error {
	failure := a.outputs.write(result)
	if a.search.json {
		return errors.Join(failure, result.writeJSON(c.out))
	}
	return errors.Join(failure, result.writeText(c.out))
}
