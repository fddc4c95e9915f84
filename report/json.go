package report

import (
	"bytes"
	"encoding/json"
	"io"
)

// jsonVersion is the version of the result's JSON.
const jsonVersion = 1

// document is the result's JSON. What needs a schedule is null without one.
type document struct {
	Version    int         `json:"version"`
	Status     string      `json:"status"`
	Objective  string      `json:"objective"`
	Makespan   *float64    `json:"makespan"`
	LowerBound float64     `json:"lower_bound"`
	Gap        *float64    `json:"gap"`
	Tolerance  float64     `json:"tolerance,omitempty"`
	Unit       string      `json:"unit,omitempty"`
	Sequence   []int       `json:"sequence"`
	Nodes      int64       `json:"nodes"`
	Seconds    float64     `json:"seconds"`
	Threads    int         `json:"threads"`
	Workers    []Worker    `json:"workers,omitzero"`
	Value      *float64    `json:"value,omitempty"`
	Bound      *float64    `json:"bound,omitempty"`
	Schedule   []operation `json:"schedule"`
}

type operation struct {
	Job        string  `json:"job"`
	Machine    string  `json:"machine"`
	SetupStart float64 `json:"setup_start"`
	SetupEnd   float64 `json:"setup_end"`
	Start      float64 `json:"start"`
	End        float64 `json:"end"`
}

func (r *Report) document() document {
	d := document{
		Version: jsonVersion, Status: r.result.Status.String(), Objective: "makespan",
		LowerBound: r.bound, Tolerance: r.shop.Tolerance(), Unit: r.shop.Unit(),
		Nodes: r.result.Nodes, Seconds: r.seconds(), Threads: r.result.Threads, Workers: r.Workers,
	}
	if r.timings != nil {
		d.Makespan, d.Gap = &r.makespan, new(r.gap())
	}
	if levels := r.result.Levels; levels != nil {
		d.Objective, d.Bound = levels[0].Name, new(levels[0].InFileUnits(levels[0].Bound))
		if r.timings != nil {
			d.Value = new(levels[0].InFileUnits(levels[0].Value))
		}
	}
	for _, job := range r.result.Sequence {
		d.Sequence = append(d.Sequence, job+1)
	}
	for _, t := range r.timings {
		d.Schedule = append(d.Schedule, operation{
			r.shop.JobName(t.Job), r.shop.MachineName(t.Machine), t.SetupStart, t.SetupEnd, t.Start, t.End,
		})
	}
	return d
}

// WriteJSON writes the result and its schedule as one JSON object.
func (r *Report) WriteJSON(w io.Writer) error {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(r.document()); err != nil {
		return err
	}
	// An operation to a line. No name can match, since its quotes are escaped.
	_, err := w.Write(bytes.ReplaceAll(text.Bytes(), []byte(`{"job":"`), []byte("\n"+`{"job":"`)))
	return err
}
