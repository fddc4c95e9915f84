package report

import (
	_ "embed" // the page's parts
	"html/template"
	"io"
	"slices"
)

var (
	//go:embed page/page.html
	pageHTML string
	//go:embed page/page.css
	pageCSS string
	//go:embed page/page.js
	pageJS string
)

// pageWidth is the chart's width in pixels until the page's script has measured it.
const pageWidth = 960

// printHeight is the most pixels of the chart that fit a landscape page.
const printHeight = 580

// chartData is what the page's script knows.
type chartData struct {
	Span     float64  `json:"span"`
	Unit     string   `json:"unit"`
	Machines []string `json:"machines"`
	// Jobs and Families are in the schedule's order.
	Jobs     []string `json:"jobs"`
	Families []string `json:"families"`
	// Operations has the numbers that the script's list of fields names.
	Operations [][15]float64 `json:"operations"`
	LabelTop   int           `json:"labelTop"`
	LaneHeight int           `json:"laneHeight"`
}

func (g gantt) data() chartData {
	_, machines, _ := allNames(g.shop)
	data := chartData{Span: g.span, Unit: g.shop.Unit(), Machines: machines, LabelTop: barTop(0) + workHeight/2 + 4, LaneHeight: laneHeight}
	previous := slices.Repeat([]int{-1}, g.shop.Machines())
	for place, job := range g.sequence {
		data.Jobs, data.Families = append(data.Jobs, g.shop.JobName(job)), append(data.Families, g.shop.Family(job))
		for _, t := range g.routes[place] {
			room, cleaning, critical := g.labelRoom(t), g.cleaningAfter(t), offPath
			if g.path != nil {
				critical = g.path[len(data.Operations)]
			}
			data.Operations = append(data.Operations, [...]float64{
				float64(place), float64(t.Machine), float64(previous[t.Machine]), t.SetupStart, t.SetupEnd, t.Start, t.End, t.Leaves,
				t.Setup, t.Processing, room.from, room.to, cleaning.from, cleaning.to, float64(critical),
			})
			previous[t.Machine] = place
		}
	}
	return data
}

// WriteHTML writes a page that needs no other file and no network: the result in
// words, a Gantt chart that zooms, the machines' use, the search over time and
// the sequence. Without a schedule it shows the nearest order, marked as such.
func (r *Report) WriteHTML(w io.Writer) error {
	page, err := template.New("page").Funcs(template.FuncMap{
		"number": number, "percent": percent,
		"share": func(time float64) float64 { return 100 * time / max(r.makespan, 1e-9) },
	}).Parse(pageHTML)
	if err != nil {
		return err
	}
	g := r.newGantt(pageWidth)
	// The drawings escape the user's text themselves; the template escapes the rest.
	return page.Execute(w, map[string]any{
		"Heading": r.heading(), "Shop": r.shop.String(), "Facts": r.facts(), "Effort": r.effort(), "Unit": r.shop.Unit(),
		"Usages": r.usages(), "Visits": r.visits(), "HasFamilies": g.families != nil,
		"Broken": r.someBroken(), "Notices": r.Notices, "HasDueDates": r.showsDueDates(), "HasPath": g.path != nil,
		"HasRules": !r.plain, "FirstLevel": r.levels[0].Name,
		"Legend": g.legend(), "Height": g.height(), "NamesWidth": int(g.namesWidth()), "Data": g.data(),
		"Names": template.HTML(g.names()), "Plot": template.HTML(g.plot()), "History": template.HTML(r.historyChart()),
		"PrintScale": min(1, printHeight/float64(g.height())),
		"Style":      template.CSS(pageCSS), "Script": template.JS(pageJS),
	})
}
