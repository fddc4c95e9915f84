package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/sdstpar/sdstpar/engine/search"
)

// historyChart draws the first level's value and bound over time, or returns "".
func (r *Report) historyChart() string {
	const width, height, left, right, top, bottom = 560, 240, 76, 16, 26, 28
	first, what := r.levels[0], "Value"
	if r.onlyMakespan() {
		what = "Makespan"
	}
	perUnit := max(1, first.PerUnit)
	lines := []struct {
		name, colour string
		value        func(search.Progress) float64
	}{
		{what, "#1f6fc4", func(p search.Progress) float64 { return p.Value / perUnit }},
		{"Lower bound", "#b85c00", func(p search.Progress) float64 { return p.Bound / perUnit }},
	}
	// A makespan's bound of 0 says nothing, but other objectives may well reach 0.
	known := func(v float64) bool { return (v > 0 || v == 0 && !r.onlyMakespan()) && !math.IsInf(v, 1) }
	low, high, end := math.Inf(1), 0.0, 1e-3
	for _, p := range r.History {
		for _, line := range lines {
			if v := line.value(p); known(v) {
				low, high, end = min(low, v), max(high, v), max(end, p.Elapsed.Seconds())
			}
		}
	}
	if high == 0 {
		return ""
	}
	room := max(0.08*(high-low), 0.002*high)
	low, high = max(0, low-room), high+room
	x := func(seconds float64) float64 { return left + (width-left-right)*seconds/end }
	y := func(v float64) float64 { return top + (height-top-bottom)*(high-v)/(high-low) }

	var d drawing
	d.printf(`<svg id="history" viewBox="0 0 %d %d" role="img" aria-label="%s and lower bound over time" fill="%s">`, width, height, what, faintColour)
	for _, v := range ticks(low, high, 6) {
		d.printf(`<path d="M%d %.1fH%d" stroke="%s"/><text x="%d" y="%.1f" text-anchor="end">%s</text>`,
			left, y(v), width-right, gridColour, left-6, y(v)+4, tickLabel(v))
	}
	for _, seconds := range ticks(0, end, 6) {
		d.printf(`<text x="%.1f" y="%d" text-anchor="middle">%s s</text>`, x(seconds), height-8, tickLabel(seconds))
	}
	for i, line := range lines {
		var steps strings.Builder
		for _, p := range r.History {
			if v := line.value(p); known(v) && steps.Len() == 0 {
				fmt.Fprintf(&steps, "M%.1f %.1fh0", x(p.Elapsed.Seconds()), y(v))
			} else if known(v) {
				fmt.Fprintf(&steps, "H%.1fV%.1f", x(p.Elapsed.Seconds()), y(v))
			}
		}
		d.printf(`<path d="%s" fill="none" stroke="%s" stroke-width="2" stroke-linecap="round"/><text x="%d" y="14" fill="%[2]s" font-weight="600">%[4]s</text>`,
			steps.String(), line.colour, left+90*i, line.name)
	}
	d.printf(`</svg>`)
	return d.String()
}
