package summary

import (
	"errors"
	"fmt"
	"html/template"
	"io"
	"math"

	"github.com/sdstpar/sdstpar/bench/internal/known"
	"github.com/sdstpar/sdstpar/bench/internal/record"
)

// The plot's layout, in pixels.
const (
	plotLeft, plotRight = 130.0, 610.0
	plotTop, rowHeight  = 112.0, 28.0
	plotFoot            = 52.0
)

// A span is a bar from a mean bound to a mean makespan, in per cent of the best known.
type span struct{ Bound, Makespan float64 }

type plotRow struct {
	Size            string
	Y, Gap          float64
	Published, Ours span
}

type plot struct {
	Settings       record.Settings
	Rows           []plotRow
	Ticks          []float64
	Bottom, Height float64
	low, high      float64
}

// X returns the place of a value.
func (p plot) X(value float64) float64 {
	return math.Round(10*(plotLeft+(plotRight-plotLeft)*(value-p.low)/(p.high-p.low))) / 10
}

// Plot draws, for each size, between which values the optimum lies by the published
// figures and by ours.
func Plot(w io.Writer, run *record.Record, published known.Published) error {
	results := those(run.Of(record.Ours), comparableWith(published))
	if results == nil {
		return errors.New("the plot needs published values, and results on Ruiz's instances")
	}
	relative := func(results []record.Result, value func(record.Result) int64) float64 {
		return mean(results, func(r record.Result) float64 { return above(value(r), published[r.Instance].Makespan) })
	}
	p := plot{Settings: run.Settings, Bottom: plotTop}
	for _, g := range bySize(results) {
		row := plotRow{Size: g.name, Y: p.Bottom + rowHeight/2, Gap: mean(g.results, record.Result.Gap)}
		row.Published.Bound = relative(g.results, func(r record.Result) int64 { return published[r.Instance].Bound })
		row.Ours.Bound = relative(g.results, func(r record.Result) int64 { return r.Bound })
		row.Ours.Makespan = relative(g.results, func(r record.Result) int64 { return *r.Makespan })
		p.low, p.high = min(p.low, row.Published.Bound, row.Ours.Bound), max(p.high, row.Ours.Makespan)
		p.Rows, p.Bottom = append(p.Rows, row), p.Bottom+rowHeight
	}
	const step, margin = 5, 1
	p.low, p.high, p.Height = step*math.Floor((p.low-margin)/step), p.high+margin, p.Bottom+plotFoot
	for tick := p.low; tick <= p.high; tick += step {
		p.Ticks = append(p.Ticks, tick)
	}
	return plotTemplate.Execute(w, p)
}

// The plot has a background of its own, since a page's theme may differ from the
// system's. The bars differ in thickness as well as in colour.
var plotTemplate = template.Must(template.New("").Funcs(template.FuncMap{
	"tenths": func(value float64) string { return fmt.Sprintf("%.1f", value) },
	"abs":    math.Abs,
}).Parse(`<svg xmlns="http://www.w3.org/2000/svg" width="760" height="{{.Height}}" viewBox="0 0 760 {{.Height}}" role="img" aria-labelledby="title description">
<title id="title">Where the optimum lies: published results beside sdstpar's</title>
<desc id="description">The mean gap between lower bound and makespan, by jobs x machines.
{{- range .Rows}} {{.Size}}: {{tenths (abs .Published.Bound)}}% published, {{tenths .Gap}}% ours.{{end}}</desc>
<style>
svg { --page: #fff; --ink: #1f2328; --soft: #59636e; --grid: #e3e7eb; --theirs: #b4bcc6; --ours: #0757ba; font: 13px system-ui, sans-serif }
@media (prefers-color-scheme: dark) { svg { --page: #0d1117; --ink: #e6edf3; --soft: #a3adb8; --grid: #262c36; --theirs: #4d5663; --ours: #79c0ff } }
text { fill: var(--ink) } .soft { fill: var(--soft) } .strong { fill: var(--ours); font-weight: 600 } .end { text-anchor: end } .middle { text-anchor: middle }
.grid { stroke: var(--grid) } .zero { stroke: var(--soft) } .theirs { stroke: var(--theirs); stroke-width: 18 } .ours { stroke: var(--ours); stroke-width: 8; stroke-linecap: round }
</style>
<rect width="100%" height="100%" rx="8" fill="var(--page)"/>
<text x="20" y="32" font-size="17" font-weight="600">Where the optimum lies</text>
<text x="20" y="52" class="soft">Each bar runs from the lower bound to the makespan, as a mean over Ruiz's instances. Shorter is better.</text>
<path d="M20 74h26" class="theirs"/><text x="54" y="78">Best published</text>
<path d="M184 74h18" class="ours"/><text x="214" y="78">sdstpar, in {{.Settings.TimeLimit}} s on {{.Settings.Threads}} threads</text>
<text x="20" y="104" class="soft">jobs x machines</text>
<text x="678" y="88" class="soft end">published</text><text x="678" y="104" class="soft end">gap</text>
<text x="740" y="88" class="soft end">our</text><text x="740" y="104" class="soft end">gap</text>
{{range .Ticks}}<path d="M{{$.X .}} 112V{{$.Bottom}}" class="{{if .}}grid{{else}}zero{{end}}"/><text x="{{$.X .}}" y="{{$.Bottom}}" dy="17" class="soft middle">{{.}}%</text>
{{end}}<text x="370" y="{{.Bottom}}" dy="38" class="soft middle">against the best-known makespan of 2021</text>
{{range .Rows}}<g transform="translate(0 {{.Y}})"><text x="20" y="4">{{.Size}}</text><path d="M{{$.X .Published.Bound}} 0H{{$.X .Published.Makespan}}" class="theirs"/><path d="M{{$.X .Ours.Bound}} 0H{{$.X .Ours.Makespan}}" class="ours"/><text x="678" y="4" class="soft end">{{tenths (abs .Published.Bound)}}%</text><text x="740" y="4" class="strong end">{{tenths .Gap}}%</text></g>
{{end}}</svg>
`))
