package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"io"

	"github.com/sdstpar/sdstpar/instance"
)

// jsonVersion is the version of the result's JSON.
const jsonVersion = 1

// document is the result's JSON. What needs a schedule is null without one.
type document struct {
	Version    int                `json:"version"`
	Status     string             `json:"status"`
	Objective  string             `json:"objective"`
	Makespan   *float64           `json:"makespan"`
	LowerBound float64            `json:"lower_bound"`
	Gap        *float64           `json:"gap"`
	Tolerance  float64            `json:"tolerance,omitempty"`
	Unit       string             `json:"unit,omitempty"`
	Sequence   []int              `json:"sequence"`
	Nodes      int64              `json:"nodes"`
	Seconds    float64            `json:"seconds"`
	Threads    int                `json:"threads"`
	Workers    []Worker           `json:"workers,omitzero"`
	Value      *float64           `json:"value"`
	Bound      *float64           `json:"bound"`
	Levels     []levelRecord      `json:"levels,omitempty"`
	Measures   map[string]float64 `json:"measures"`
	Flow       instance.Flow      `json:"flow,omitempty"`
	Nearest    *nearestRecord     `json:"nearest,omitempty"`
	Notices    []string           `json:"notices"`
	Jobs       []jobRecord        `json:"jobs"`
	Cleanings  []cleaning         `json:"cleanings,omitempty"`
	Schedule   []operation        `json:"schedule"`
}

type levelRecord struct {
	Objective string   `json:"objective"`
	Value     *float64 `json:"value"`
	Bound     *float64 `json:"bound"`
}

type nearestRecord struct {
	Sequence []int    `json:"sequence"`
	Broken   []string `json:"broken"`
}

type jobRecord struct {
	Job        string   `json:"job"`
	Completion *float64 `json:"completion"`
	Release    *float64 `json:"release,omitempty"`
	Due        *float64 `json:"due,omitempty"`
	Tardiness  *float64 `json:"tardiness,omitempty"`
	Deadline   *float64 `json:"deadline,omitempty"`
}

type cleaning struct {
	Job     string  `json:"job"`
	Machine string  `json:"machine"`
	Start   float64 `json:"start"`
	End     float64 `json:"end"`
}

type operation struct {
	Job        string   `json:"job"`
	Machine    string   `json:"machine"`
	SetupStart float64  `json:"setup_start"`
	SetupEnd   float64  `json:"setup_end"`
	Start      float64  `json:"start"`
	End        float64  `json:"end"`
	Leaves     *float64 `json:"leaves,omitempty"`
}

func (r *Report) document() document {
	d := document{
		Version: jsonVersion, Status: r.result.Status.String(), Objective: cmp.Or(string(r.Objective), r.objective()),
		LowerBound: r.bound, Tolerance: r.shop.Tolerance(), Unit: r.shop.Unit(), Notices: append([]string{}, r.Notices...),
		Nodes: r.result.Nodes, Seconds: r.seconds(), Threads: r.result.Threads, Workers: r.Workers,
	}
	for k, l := range r.levels {
		if d.Levels = append(d.Levels, levelRecord{Objective: l.Name, Bound: &l.bound}); r.scheduled() {
			d.Levels[k].Value = new(r.value(l.Level))
		}
	}
	if d.Value, d.Bound = d.Levels[0].Value, d.Levels[0].Bound; len(d.Levels) == 1 {
		d.Levels = nil
	}
	if flow := r.shop.Rules().Flow; flow != instance.Buffered {
		d.Flow = flow
	}
	if !r.scheduled() {
		if r.sequence != nil {
			d.Nearest = &nearestRecord{shifted(r.sequence, 1), r.broken()}
		}
		return d
	}
	d.Makespan, d.Gap, d.Sequence, d.Measures = &r.makespan, new(r.gap()), shifted(r.sequence, 1), r.measures()
	d.Jobs, d.Cleanings = r.jobRecords(), r.cleanings()
	for _, t := range r.timings {
		op := operation{r.shop.JobName(t.Job), r.shop.MachineName(t.Machine), t.SetupStart, t.SetupEnd, t.Start, t.End, nil}
		if d.Flow == instance.Blocking {
			op.Leaves = new(t.Leaves)
		}
		d.Schedule = append(d.Schedule, op)
	}
	return d
}

// shifted turns our job numbers into a file's, or back.
func shifted(sequence []int, by int) []int {
	numbers := make([]int, len(sequence))
	for place, job := range sequence {
		numbers[place] = job + by
	}
	return numbers
}

func (p plan) jobRecords() []jobRecord {
	records, rules := make([]jobRecord, len(p.sequence)), p.shop.Rules()
	for place, job := range p.sequence {
		records[place] = jobRecord{
			Job: p.shop.JobName(job), Completion: new(p.completion(place)), Tardiness: p.tardiness(place),
			Release: p.date(rules.Release, job), Due: p.due(job), Deadline: p.date(rules.Deadline, job),
		}
	}
	return records
}

func (p plan) cleanings() (records []cleaning) {
	for _, c := range p.evaluation.Cleanings {
		records = append(records, cleaning{p.shop.JobName(c.Job), p.shop.MachineName(c.Machine), p.shop.Time(c.Start), p.shop.Time(c.End)})
	}
	return records
}

// WriteJSON writes the result and its schedule as one JSON object.
func (r *Report) WriteJSON(w io.Writer) error {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(r.document()); err != nil {
		return err
	}
	// A job or an operation to a line. No name can match, since its quotes are escaped.
	_, err := w.Write(bytes.ReplaceAll(text.Bytes(), []byte(`{"job":"`), []byte("\n"+`{"job":"`)))
	return err
}
