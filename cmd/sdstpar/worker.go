package main

import (
	"context"
	"errors"

	"github.com/sdstpar/sdstpar/cluster"
	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
)

type workerAction struct {
	settings cluster.WorkerSettings
	access   accessFlags
	quiet    bool
}

func (a *workerAction) options() []option {
	return append([]option{
		threadsOption(&a.settings.Threads),
		memoryOption(&a.settings.Memory),
		{"search", "NAME", "", "Join the search of this name. Default: the one with the fewest threads.", setText(&a.settings.Search)},
		{"name", "NAME", "", "This worker's name in the leader's log and result. Default: host and process.", setText(&a.settings.Name)},
		{"wait", "T", "60s", "How long to look for a server and a leader, at the start and after losing them; 0 for ever.", setDuration(&a.settings.Wait)},
		quietOption(&a.quiet),
	}, a.access.options()...)
}

func (a *workerAction) run(ctx context.Context, c *console, operands []string) (err error) {
	c.quiet = a.quiet
	a.settings.URL, a.settings.Memory = operands[0], limitMemory(ctx, a.settings.Memory)
	a.settings.Log = func(text string) { c.infof("%s", text) }
	a.settings.Warn = func(text string) { c.warnf("%s", text) }
	if a.settings.Access, err = a.access.read(); err != nil {
		return err
	}
	done, err := cluster.Work(ctx, a.settings, joinAny)
	if done.Nodes > 0 {
		c.infof("%d nodes searched", done.Nodes)
	}
	return err
}

// joinAny helps with a flow shop or with a model of "sdstpar mip".
func joinAny(run *search.Run, problem []byte) (search.Portable, func(), error) {
	solve, free, err := flowshop.Join(run, problem)
	if errors.Is(err, search.ErrOtherKind) {
		return engine.Join(nil, engine.Settings{})(run, problem)
	}
	return solve, free, err
}
