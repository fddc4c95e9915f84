package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/sdstpar/sdstpar/instance"
)

// Heights in the Gantt chart, in pixels.
const (
	axisHeight  = 24
	laneHeight  = 38
	workHeight  = 26
	setupHeight = 10
	pathHeight  = 3
	// laneTop is the room above a bar; the critical path runs below it.
	laneTop = 4
)

// gantt draws the chart. Times become percentages of its width, so the page
// zooms by widening it, and only has to draw labels and ticks anew.
type gantt struct {
	*Report
	// width is that for which labels and ticks are chosen.
	width    float64
	tooltips bool
	path     []criticalPart
	families []string
	// span is the time that the width stands for.
	span float64
}

func (r *Report) newGantt(width float64) gantt {
	g := gantt{Report: r, width: width, path: r.criticalPath(), span: r.makespan}
	if g.span == 0 {
		g.span = 1
	}
	for _, job := range r.result.Sequence {
		if family := r.shop.Family(job); family != "" && !slices.Contains(g.families, family) {
			g.families = append(g.families, family)
		}
	}
	return g
}

func (g gantt) height() int { return axisHeight + g.shop.Machines()*laneHeight }

func barTop(machine int) int { return axisHeight + machine*laneHeight + laneTop }

func (g gantt) x(time float64) string {
	return strconv.FormatFloat(100*time/g.span, 'f', 5, 64) + "%"
}

// colour goes by family, and otherwise by place, so that neighbours differ.
func (g gantt) colour(place int) string {
	if family := slices.Index(g.families, g.shop.Family(g.result.Sequence[place])); family >= 0 {
		place = family
	}
	return palette[place%len(palette)]
}

// key is one entry of the legend.
type key struct {
	Name, Colour string
	Height       int
}

func (g gantt) legend() []key {
	const swatch = 14
	keys := []key{{"Setup", setupColour, setupHeight / 2}, {"Critical path", pathColour, pathHeight}}
	if len(g.families) == 0 || len(g.families) > len(palette) {
		return append([]key{{"Processing", palette[0], swatch}}, keys...)
	}
	for i, family := range g.families {
		keys = append(keys, key{family, palette[i], swatch})
	}
	return keys
}

const longestMachineName, namesGap = 220, 12

func (g gantt) namesWidth() float64 {
	pixels := 0.0
	for machine := range g.shop.Machines() {
		pixels = max(pixels, textWidth(g.shop.MachineName(machine)))
	}
	return min(pixels, longestMachineName) + 2*namesGap
}

// names draws the machines' names, left of the plot.
func (g gantt) names() string {
	var d drawing
	right := g.namesWidth() - namesGap
	for machine := range g.shop.Machines() {
		d.printf(`<text x="%.0f" y="%d" text-anchor="end">%s</text>`,
			right, barTop(machine)+workHeight/2+4, escaped(fitted(g.shop.MachineName(machine), longestMachineName)))
	}
	return d.String()
}

func (g gantt) plot() string {
	var d drawing
	d.printf(`<g id="ticks" fill="%s">`, faintColour)
	for _, time := range ticks(0, g.span, g.width/pixelsPerTick) {
		d.printf(`<line x1="%s" x2="%[1]s" y1="6" y2="100%%" stroke="%s"/><text x="%[1]s" dx="3" y="16">%[3]s</text>`, g.x(time), gridColour, tickLabel(time))
	}
	d.printf(`</g><g id="bars">`)
	for place := range g.result.Sequence {
		g.drawJob(&d, place)
	}
	d.printf(`</g><g id="critical-path" stroke="%s" pointer-events="none">`, pathColour)
	g.drawPath(&d)
	d.printf(`</g><g id="labels" text-anchor="middle" pointer-events="none">`)
	for _, t := range g.timings {
		if label := fitted(g.shop.JobName(t.Job), t.Processing/g.span*g.width-2); label != "" {
			d.printf(`<text x="%s" y="%d">%s</text>`, g.x((t.Start+t.End)/2), barTop(t.Machine)+workHeight/2+4, escaped(label))
		}
	}
	d.printf(`</g>`)
	return d.String()
}

// drawJob draws one job's bars, each with the index of its operation.
func (g gantt) drawJob(d *drawing, place int) {
	d.printf(`<g fill="%s">`, g.colour(place))
	for machine := range g.shop.Machines() {
		at := place*g.shop.Machines() + machine
		t := g.timings[at]
		if t.Setup > 0 {
			d.printf(`<rect class="setup" data-op="%d" x="%s" width="%s" y="%d" height="%d" fill="%s"%s`, at, g.x(t.SetupStart), g.x(t.Setup),
				barTop(machine)+(workHeight-setupHeight)/2, setupHeight, setupColour, g.closing("Setup for ", t, t.SetupStart, t.SetupEnd))
		}
		d.printf(`<rect class="work" data-op="%d" x="%s" width="%s" y="%d" height="%d"%s`, at, g.x(t.Start), g.x(t.Processing),
			barTop(machine), workHeight, g.closing("", t, t.Start, t.End))
	}
	d.printf(`</g>`)
}

// closing ends a bar's element, with a tooltip unless the page has its own.
func (g gantt) closing(prefix string, t instance.Timing, start, end float64) string {
	if !g.tooltips {
		return "/>"
	}
	tip := fmt.Sprintf("%s%s on %s: %s to %s", prefix, g.shop.JobName(t.Job), g.shop.MachineName(t.Machine), number(tidy(start)), g.time(end))
	return ` stroke="#fff" stroke-width=".5"><title>` + escaped(tip) + "</title></rect>"
}

// drawPath underlines the critical path. It is one stretch on each machine that
// it visits, and steps down to the next machine as a job moves on.
func (g gantt) drawPath(d *drawing) {
	start := 0.0
	for at, t := range g.timings {
		movesOn := at+1 < len(g.timings) && g.path[at+1] == workOnPath
		if g.path[at] == offPath || (!movesOn && at+1 < len(g.timings)) {
			continue
		}
		y := barTop(t.Machine) + workHeight + pathHeight
		d.printf(`<line x1="%s" x2="%s" y1="%d" y2="%[3]d" stroke-width="%d"/>`, g.x(start), g.x(t.End), y, pathHeight)
		if start = t.End; movesOn {
			d.printf(`<line x1="%s" x2="%[1]s" y1="%d" y2="%d"/>`, g.x(t.End), y, y+laneHeight)
		}
	}
}
