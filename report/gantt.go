package report

import (
	"cmp"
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
	// path is nil if there is none to draw.
	path []criticalPart
	// stops has, by machine, the times within the span at which it stands still.
	stops    [][]stretch
	families []string
	// span is the time that the width stands for.
	span float64
}

func (r *Report) newGantt(width float64) gantt {
	g := gantt{Report: r, width: width, path: r.criticalPath(), span: r.makespan}
	if g.span == 0 {
		g.span = 1
	}
	for machine := range r.shop.Machines() {
		g.stops = append(g.stops, r.stops(machine))
	}
	for _, job := range r.sequence {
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
	if family := slices.Index(g.families, g.shop.Family(g.sequence[place])); family >= 0 {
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
	keys := []key{{"Setup", setupColour, setupHeight / 2}}
	if g.evaluation.Cleanings != nil {
		keys = append(keys, key{"Cleaning", cleaningColour, setupHeight / 2})
	}
	if slices.ContainsFunc(g.timings, func(t instance.Timing) bool { return t.Leaves > t.End }) {
		keys = append(keys, key{"Blocked", blockedColour, setupHeight / 2})
	}
	if slices.ContainsFunc(g.stops, func(stops []stretch) bool { return stops != nil }) {
		keys = append(keys, key{"Not available", stopColour, swatch})
	}
	if g.path != nil {
		keys = append(keys, key{"Critical path", pathColour, pathHeight})
	}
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
	g.drawStops(&d)
	d.printf(`<g id="ticks" fill="%s">`, faintColour)
	for _, time := range ticks(0, g.span, g.width/pixelsPerTick) {
		d.printf(`<line x1="%s" x2="%[1]s" y1="6" y2="100%%" stroke="%s"/><text x="%[1]s" dx="3" y="16">%[3]s</text>`, g.x(time), gridColour, tickLabel(time))
	}
	d.printf(`</g><g id="bars">`)
	first := 0
	for place, route := range g.routes {
		g.drawJob(&d, place, first)
		first += len(route)
	}
	if g.path != nil {
		d.printf(`</g><g id="critical-path" stroke="%s" pointer-events="none">`, pathColour)
		g.drawPath(&d)
	}
	d.printf(`</g><g id="labels" text-anchor="middle" pointer-events="none">`)
	for _, t := range g.timings {
		room := g.labelRoom(t)
		if label := fitted(g.shop.JobName(t.Job), room.length()/g.span*g.width-2); label != "" {
			d.printf(`<text x="%s" y="%d">%s</text>`, g.x((room.from+room.to)/2), barTop(t.Machine)+workHeight/2+4, escaped(label))
		}
	}
	d.printf(`</g>`)
	return d.String()
}

// labelRoom returns the longest bar of an operation's work.
func (g gantt) labelRoom(t instance.Timing) stretch {
	return slices.MaxFunc(stretch{t.Start, t.End}.without(g.stops[t.Machine]), func(a, b stretch) int { return cmp.Compare(a.length(), b.length()) })
}

func (g gantt) drawStops(d *drawing) {
	for machine, stops := range g.stops {
		for _, stop := range stops {
			d.printf(`<rect class="stop" x="%s" width="%s" y="%d" height="%d" fill="%s">%s</rect>`, g.x(stop.from), g.x(stop.length()),
				barTop(machine)-laneTop/2, workHeight+laneTop, stopColour, g.tooltip(g.shop.MachineName(machine)+" is not available", stop))
		}
	}
}

// drawJob draws one job's bars. Those of an operation have its index, counted from first.
func (g gantt) drawJob(d *drawing, place, first int) {
	d.printf(`<g fill="%s">`, g.colour(place))
	for k, t := range g.routes[place] {
		what := g.shop.JobName(t.Job) + " on " + g.shop.MachineName(t.Machine)
		stops, top := g.stops[t.Machine], barTop(t.Machine)
		thin := func(class, colour, tip string, whole stretch, pieces ...stretch) {
			for _, piece := range pieces {
				d.printf(`<rect class="%s" data-op="%d" x="%s" width="%s" y="%d" height="%d" fill="%s"%s`, class, first+k, g.x(piece.from), g.x(piece.length()),
					top+(workHeight-setupHeight)/2, setupHeight, colour, g.closing(tip+what, whole))
			}
		}
		if setup := (stretch{t.SetupStart, t.SetupEnd}); t.Setup > 0 {
			thin("setup", setupColour, "Setup for ", setup, setup.without(stops)...)
		}
		work := stretch{t.Start, t.End}
		for _, piece := range work.without(stops) {
			d.printf(`<rect class="work" data-op="%d" x="%s" width="%s" y="%d" height="%d"%s`, first+k, g.x(piece.from), g.x(piece.length()),
				top, workHeight, g.closing(what, work))
		}
		if blocked := (stretch{t.End, t.Leaves}); t.Leaves > t.End {
			thin("blocked", blockedColour, "Blocked by ", blocked, blocked)
		}
		if cleaning := g.cleaningAfter(t); cleaning.length() > 0 {
			thin("cleaning", cleaningColour, "Cleaning after ", cleaning, cleaning.without(stops)...)
		}
	}
	d.printf(`</g>`)
}

// closing ends a bar's element, with a tooltip unless the page has its own.
func (g gantt) closing(what string, when stretch) string {
	if !g.tooltips {
		return "/>"
	}
	return ` stroke="#fff" stroke-width=".5">` + g.tooltip(what, when) + "</rect>"
}

func (g gantt) tooltip(what string, when stretch) string {
	return "<title>" + escaped(fmt.Sprintf("%s: %s to %s", what, number(tidy(when.from)), g.time(when.to))) + "</title>"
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
