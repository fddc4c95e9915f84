package main

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
)

// logOf reports an hour's search: a burst of solutions, then five ticks a second.
func logOf(width int) (string, *progressLog) {
	var text strings.Builder
	var now time.Duration
	l := newProgressLog(&console{err: &text}, "makespan", func(v float64) float64 { return v / 10 })
	l.now, l.width = func() time.Duration { return now }, func() int { return width }
	for value := 20000.0; value > 10000; value-- {
		now += time.Microsecond
		l.record(search.Progress{Value: value, Bound: math.Inf(-1), Source: "greedy"})
	}
	l.record(search.Progress{Value: 10000, Bound: 9000, Source: "tree"})
	for ; now < time.Hour; now += time.Second / 5 {
		l.record(search.Progress{Value: 10000, Bound: 9005, Nodes: 70, Open: 3})
	}
	l.finish(search.Progress{Value: 10000, Bound: 10000, Nodes: 99})
	return text.String(), l
}

func TestPlainLogIsRateLimited(t *testing.T) {
	text, l := logOf(0)
	rows := strings.Split(strings.TrimSpace(text), "\n")
	if len(rows) < 60 || len(rows) > 100 || strings.Contains(text, "\r") || len(l.history) > maxHistory+1 {
		t.Fatalf("%d rows, %d points of history", len(rows), len(l.history))
	}
	for at, want := range map[int]string{
		0:             "time nodes open makespan bound gap found by",
		1:             "* 0.00s 0 0 2000 - - greedy",
		2:             "* 0.21s 70 3 1000 900.5 9.95% tree",
		len(rows) - 1: "3600.01s 99 0 1000 1000 0.00%",
	} {
		if got := strings.Join(strings.Fields(rows[at]), " "); got != want {
			t.Errorf("row %d is %q, want %q", at, got, want)
		}
	}
}

func TestTerminalHasOneLiveLine(t *testing.T) {
	text, _ := logOf(50)
	rows := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	if len(rows) != 4 {
		t.Fatalf("%d rows, want the heading, two solutions and the last", len(rows))
	}
	if live := strings.Split(rows[3], "\r"); len(live) < 1000 || len(live[1]) != 49 {
		t.Errorf("%d updates, such as %q", len(live), live[0])
	}
}
