package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/report"
)

type solveAction struct {
	search searchFlags
	shopFiles[*report.Report]
	// settings holds the flags that only a flow shop has.
	settings flowshop.Settings
	start    string
}

func (a *solveAction) options() []option {
	return slices.Concat(a.search.options(), []option{
		a.outputs.option("Also write the result", map[string]func(*report.Report, io.Writer) error{
			".json": (*report.Report).WriteJSON,
			".csv":  (*report.Report).WriteCSV,
			".xlsx": (*report.Report).WriteWorkbook,
			".svg":  (*report.Report).WriteSVG,
			".html": (*report.Report).WriteHTML,
		}),
		{"method", "NAME", "auto", "bc: branch-and-cut on HiGHS. exact: the searches without an LP. heuristic: schedules only, " +
			"with the root bound. auto: what serves best, side by side.",
			func(name string) error { // the settings check it against the one list of methods
				a.settings.Method = flowshop.Method(strings.ToLower(name))
				return nil
			}},
		{"start", "FILE", "", "Begin from this order: a result, or job names or numbers.", setText(&a.start)},
	}, modelOptions(&a.settings), a.input.options())
}

func (a *solveAction) run(ctx context.Context, c *console, operands []string) error {
	path := operands[0]
	if path == "-" && a.start == "-" {
		return usagef("only one of FILE and -start can be standard input")
	}
	if err := a.settings.Validate(); err != nil {
		return usageError{err}
	}
	if a.settings.Method == flowshop.Heuristic && a.search.longRun.shared() {
		return usagef("-method heuristic has no tree to share")
	}
	if err := a.search.apply(ctx, c); err != nil {
		return err
	}
	shop, err := a.read(ctx, c, path, a.search.longRun.checkpoint.Path)
	if err != nil {
		return err
	}
	settings := a.settings
	settings.Objective = a.input.reader.Objective
	if settings.Start, err = a.readStart(ctx, c, shop); err != nil {
		return err
	}
	first := a.input.levels[0]
	log := newProgressLog(c, first.Name, func(value float64) float64 { return value / first.PerUnit })
	settings.Threads, settings.Seed, settings.NoHeuristics = a.search.threads, a.search.seed, a.search.heuristics == "off"
	if settings.Checkpoint, settings.Sharer, err = a.search.longRun.start(ctx, c); err != nil {
		return err
	}
	settings.Limits, settings.Deterministic = a.search.remaining(c), a.search.longRun.deterministic
	settings.OnProgress = log.record
	settings.OnNotice = func(text string) { c.warnf("%s", text) }

	result, failure := flowshop.Solve(ctx, shop, settings)
	workers := a.search.longRun.finish(c)
	if failure != nil && result.Sequence == nil {
		return failure
	}
	log.finish(finalProgress(result))
	logCuts(c, result.Cuts)
	result.Elapsed = time.Since(c.began)
	solved, err := report.New(shop, result)
	if err != nil {
		return errors.Join(failure, err)
	}
	solved.Title, solved.History, solved.Workers = filepath.Base(sourceName(path)), log.history, workers
	solved.Objective, solved.Notices = settings.Objective, a.input.notices
	return errors.Join(failure, a.deliver(c, solved))
}

func (a *solveAction) readStart(ctx context.Context, c *console, shop *instance.Instance) ([]int, error) {
	if a.start == "" {
		return nil, nil
	}
	return readResult(ctx, c, a.start, func(source io.Reader) ([]int, error) { return report.ReadSequence(shop, source) })
}

func finalProgress(result flowshop.Result) search.Progress {
	final := search.Progress{Value: float64(result.Levels[0].Value), Bound: float64(result.Levels[0].Bound), Nodes: result.Nodes}
	if result.Sequence == nil {
		final.Value = math.Inf(1)
	}
	if result.Status == search.Infeasible {
		final.Bound = math.Inf(1)
	}
	return final
}

// deliver writes the files first, since a closed pipe on standard output ends
// the process. That output has the sequence, so a file that fails loses nothing.
func (a *solveAction) deliver(c *console, solved *report.Report) error {
	failure := a.outputs.write(solved)
	if failure != nil {
		failure = fmt.Errorf("%w; the result is on standard output, which -start reads", failure)
	}
	if a.search.json {
		return errors.Join(failure, solved.WriteJSON(c.out))
	}
	return errors.Join(failure, solved.WriteText(c.out))
}
