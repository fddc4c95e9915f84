package main

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
)

const (
	// solutionPause is the least time between two rows for new solutions.
	solutionPause = 200 * time.Millisecond
	// rowsPerHeading is how often the heading is repeated.
	rowsPerHeading = 30
	// maxHistory is the most points kept for the report's chart.
	maxHistory = 2000
	rowFormat  = "%1s%8s %12s %9s %*s %12s %8s  %s"
	// The column of values widens for the objective's name, up to a point.
	valueWidth, longestObjective = 12, 24
)

// progressLog prints a search's progress, and keeps its history. New solutions
// get rows. Between them a terminal has a live line, and anything else has rows
// that grow rarer.
type progressLog struct {
	console   *console
	objective string
	// inUnit turns the search's values into the user's.
	inUnit  func(float64) float64
	history []search.Progress

	// now is the time since the process began, and width that of the terminal.
	now   func() time.Duration
	width func() int

	rows    int
	lastRow time.Duration
	// source found a solution that has had no row yet.
	source string
	open   int64
}

func newProgressLog(c *console, objective string, inUnit func(float64) float64) *progressLog {
	if len(objective) > longestObjective {
		objective = "value"
	}
	return &progressLog{
		console: c, objective: objective, inUnit: inUnit,
		now: func() time.Duration { return time.Since(c.began) }, width: c.terminalWidth,
	}
}

// record hears one report. Calls must not overlap.
func (l *progressLog) record(p search.Progress) {
	p.Elapsed, l.open = l.now(), p.Open
	l.remember(p)
	if l.console.quiet {
		return
	}
	if p.Source != "" {
		l.source = p.Source
	}
	pause, width := p.Elapsed-l.lastRow, l.width()
	switch {
	case l.source != "" && (l.rows == 0 || pause >= solutionPause):
		l.row(p)
	case p.Source != "": // its row comes with a later report
	case width > 0:
		l.heading()
		line := l.format(p, "")
		l.console.print(line[:min(len(line), width-1)], true)
	case pause >= min(max(time.Second, p.Elapsed/5), time.Minute):
		l.row(p)
	}
}

// finish prints the last row, which also replaces the live line.
func (l *progressLog) finish(p search.Progress) {
	if p.Elapsed = l.now(); p.Value != p.Bound {
		p.Open = l.open
	}
	l.history = append(l.history, p)
	l.row(p)
}

func (l *progressLog) remember(p search.Progress) {
	if n := len(l.history); n > 0 && l.history[n-1].Value == p.Value && l.history[n-1].Bound == p.Bound {
		return
	}
	if len(l.history) == maxHistory {
		for i := range maxHistory / 2 {
			l.history[i] = l.history[2*i]
		}
		l.history = l.history[:maxHistory/2]
	}
	l.history = append(l.history, p)
}

func (l *progressLog) valueWidth() int { return max(valueWidth, len(l.objective)) }

func (l *progressLog) heading() {
	if l.rows%rowsPerHeading == 0 {
		l.console.infof(rowFormat, "", "time", "nodes", "open", l.valueWidth(), l.objective, "bound", "gap", "found by")
		l.rows++
	}
}

func (l *progressLog) row(p search.Progress) {
	l.heading()
	l.console.infof("%s", l.format(p, l.source))
	l.rows, l.lastRow, l.source = l.rows+1, p.Elapsed, ""
}

func (l *progressLog) format(p search.Progress, source string) string {
	mark, gap := "", "-"
	if source != "" {
		mark = "*"
	}
	if !math.IsInf(p.Value, 0) && !math.IsInf(p.Bound, 0) {
		gap = fmt.Sprintf("%.2f%%", 100*search.Gap(l.inUnit(p.Value), l.inUnit(p.Bound)))
	}
	return strings.TrimRight(fmt.Sprintf(rowFormat, mark, fmt.Sprintf("%.2fs", p.Elapsed.Seconds()),
		strconv.FormatInt(p.Nodes, 10), strconv.FormatInt(p.Open, 10), l.valueWidth(), l.value(p.Value), l.value(p.Bound),
		gap, cmp.Or(source, forecast(p))), " ")
}

// forecast words the estimate of a proof that is in sight.
func forecast(p search.Progress) string {
	if p.Left == 0 {
		return ""
	}
	left, unit := p.Left.Seconds(), "s"
	for _, larger := range []struct {
		factor float64
		unit   string
	}{{60, "min"}, {60, "h"}, {24, "days"}} {
		if left < 2*larger.factor {
			break
		}
		left, unit = left/larger.factor, larger.unit
	}
	return fmt.Sprintf("%.0f%% done, about %.0f %s left", math.Floor(100*p.Done), math.Ceil(left), unit)
}

func (l *progressLog) value(v float64) string {
	if math.IsInf(v, 0) {
		return "-"
	}
	if v = l.inUnit(v); v == math.Trunc(v) && math.Abs(v) < 1e16 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 10, 64)
}
