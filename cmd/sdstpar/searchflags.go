package main

import (
	"context"
	"math"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
)

// maxThreads is far more than any machine's cores, and catches a slip of the hand.
const maxThreads = 4096

// searchFlags are the flags of every command that searches.
type searchFlags struct {
	threads     int
	limits      search.Limits
	heuristics  string
	seed        uint64
	json, quiet bool
	longRun     longRunFlags
}

func (f *searchFlags) options() []option {
	return append([]option{
		threadsOption(&f.threads),
		{"time-limit", "T", "60s", "Stop after this time, such as 90, 0.5 or 10m, reading included; 0 for no limit.", setDuration(&f.limits.Time)},
		{"gap", "G", "0", "Stop once the result is proven this close to the best, such as 0.01 or 1%.", setShare(&f.limits.Gap)},
		{"node-limit", "N", "", "Stop after about N nodes, or N iterations of a heuristic alone.", setInt(&f.limits.Nodes, 0, math.MaxInt64)},
		memoryOption(&f.limits.Memory),
		{"heuristics", "on|off", "on", "With off, solutions come only from a start and from the search itself.", setChoice(&f.heuristics, "on", "off")},
		{"seed", "N", "1", "Seeds all random choices, of which mip makes none. A run repeats only with -deterministic.", setSeed(&f.seed)},
		{"json", "", "", "Print the result as JSON.", setSwitch(&f.json)},
		quietOption(&f.quiet),
	}, f.longRun.options()...)
}

func threadsOption(to *int) option {
	return option{"threads", "N", "", "How many threads search. Default: one for each core.", setInt(to, 1, maxThreads)}
}

func memoryOption(to *int64) option {
	return option{"memory", "M", "", "Keep the process to about this size, such as 512M or 8G. Default: half of what the machine or container allows.", setSize(to)}
}

func quietOption(to *bool) option {
	return option{"quiet", "", "", "Print no progress. Errors and warnings still show.", setSwitch(to)}
}

// apply checks the flags, and puts into effect those that concern the whole process.
func (f *searchFlags) apply(ctx context.Context, c *console) error {
	c.quiet, f.limits.Memory = f.quiet, limitMemory(ctx, f.limits.Memory)
	return f.longRun.validate()
}

// remaining returns the limits less the time that the process has used.
func (f *searchFlags) remaining(c *console) search.Limits {
	limits := f.limits
	if limits.Time > 0 {
		limits.Time = max(limits.Time-time.Since(c.began), time.Nanosecond)
	}
	return limits
}
