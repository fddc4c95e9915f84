package main

import (
	"fmt"

	"github.com/sdstpar/sdstpar/engine"
)

// logCuts ends the log with the work of each family of cuts.
func logCuts(c *console, families []engine.CutStats) {
	const format = "%-10s %10v %10v %10v %10v %9v"
	for k, f := range families {
		if k == 0 {
			c.infof(format, "family", "calls", "cuts", "duplicates", "by cache", "time")
		}
		c.infof(format, f.Family, f.Calls, f.Cuts, f.Duplicates, f.Cached, fmt.Sprintf("%.3fs", f.Time.Seconds()))
	}
}
