package main

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
)

func TestLimitsAreParsed(t *testing.T) {
	for args, want := range map[string]search.Limits{
		"a":                                  {Time: time.Minute},
		"a -time-limit 0":                    {},
		"--time-limit=0.5 a -gap 1%":         {Time: time.Second / 2, Gap: 0.01},
		"-time-limit 1h30m -gap 0.02 a":      {Time: 90 * time.Minute, Gap: 0.02},
		"-memory 512M a -node-limit 7":       {Time: time.Minute, Memory: 512 << 20, Nodes: 7},
		"-memory 1.5GiB -time-limit 1e-12 a": {Time: 1, Memory: 3 << 29},
	} {
		cmd, _ := findCommand("solve")
		operands, err := cmd.parse(strings.Fields(args))
		if got := cmd.action.(*solveAction).search.limits; err != nil || got != want || !slices.Equal(operands, []string{"a"}) {
			t.Errorf("%s: %+v, %v, %v", args, got, operands, err)
		}
	}
}

func TestTimeLimitCountsFromTheStartOfTheProcess(t *testing.T) {
	c := &console{began: time.Now().Add(-time.Hour)}
	for limit, most := range map[time.Duration]time.Duration{0: 0, time.Minute: 1, 3 * time.Hour: 2 * time.Hour} {
		flags := searchFlags{limits: search.Limits{Time: limit}}
		if left := flags.remaining(c).Time; left > most || (left <= 0) != (limit == 0) {
			t.Errorf("%v are left of %v", left, limit)
		}
	}
}
