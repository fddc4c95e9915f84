package main

import (
	"math"
	"os"
	"runtime/debug"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/sysmem"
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
}

func (f *searchFlags) options() []option {
	return []option{
		{"threads", "N", "", "Workers. Default: one for each core.", setInt(&f.threads, 1, maxThreads)},
		{"time-limit", "T", "60s", "Stop after this time, such as 90, 0.5 or 10m, reading included; 0 for no limit.", setDuration(&f.limits.Time)},
		{"gap", "G", "0", "Stop once the result is proven this close to the best, such as 0.01 or 1%.", setShare(&f.limits.Gap)},
		{"node-limit", "N", "", "Stop after about N nodes, or N iterations of a heuristic alone.", setInt(&f.limits.Nodes, 0, math.MaxInt64)},
		{"memory", "M", "", "Stay under this size, such as 512M or 8G. Default: half of what the machine or container allows.", setSize(&f.limits.Memory)},
		{"heuristics", "on|off", "on", "With off, solutions come only from a start and from the search itself.", setChoice(&f.heuristics, "on", "off")},
		{"seed", "N", "1", "Seeds all random choices.", setSeed(&f.seed)},
		{"json", "", "", "Print the result as JSON.", setSwitch(&f.json)},
		quietOption(&f.quiet),
	}
}

func quietOption(to *bool) option {
	return option{"quiet", "", "", "Print no progress. Errors and warnings still show.", setSwitch(to)}
}

// apply puts into effect the flags that concern the whole process.
func (f *searchFlags) apply(c *console) {
	c.quiet = f.quiet
	if f.limits.Memory > 0 {
		debug.SetMemoryLimit(f.limits.Memory)
	} else if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(sysmem.Limit() / 2)
	}
}

// remaining returns the limits less the time that the process has used.
func (f *searchFlags) remaining(c *console) search.Limits {
	limits := f.limits
	if limits.Time > 0 {
		limits.Time = max(limits.Time-time.Since(c.began), time.Nanosecond)
	}
	return limits
}
