// Package record keeps a run as lines of JSON: its settings, then a line for each
// result. Lines are only ever added, so a crash can tear none but the last.
package record

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// version is that of the file format.
const version = 1

// Ours is the name of our own solver.
const Ours = "sdstpar"

// Statuses that the runner itself tells apart. A solver may give others.
const (
	Optimal = "optimal"
	// Killed means no answer within the limit and the grace period.
	Killed = "killed"
	// Failed means that the solver ended without an answer.
	Failed = "failed"
)

// Settings is all that must be equal for two results to share a record.
type Settings struct {
	TimeLimit float64  `json:"time_limit"`
	Threads   int      `json:"threads"`
	Seed      int      `json:"seed"`
	Flags     []string `json:"flags"`
	Processor string   `json:"processor"`
	Solvers   []Solver `json:"solvers"`
}

// Solver is a solver's name, and the versions of what it consists of.
type Solver struct {
	Name    string `json:"name"`
	Version string `json:"version"`
}

// Result is what one solver made of one instance.
type Result struct {
	Instance string `json:"instance"`
	Jobs     int    `json:"jobs"`
	Machines int    `json:"machines"`
	Solver   string `json:"solver"`
	Status   string `json:"status"`
	// Makespan is nil if no schedule was found.
	Makespan *int64 `json:"makespan"`
	Bound    int64  `json:"bound"`
	// Value and ValueBound are those of a public set's objective, in the file's units.
	Value      *float64 `json:"value,omitempty"`
	ValueBound float64  `json:"value_bound,omitempty"`
	Nodes      int64    `json:"nodes"`
	// Seconds is the time that counts against the limit. Wall and CPU are the
	// seconds of the whole process.
	Seconds float64 `json:"seconds"`
	Wall    float64 `json:"wall"`
	CPU     float64 `json:"cpu"`
	// Error is why the solver failed, and Fault what is wrong with its sequence.
	Error string `json:"error,omitempty"`
	Fault string `json:"fault,omitempty"`
	// Sequence numbers the jobs from 1.
	Sequence []int `json:"sequence,omitempty"`
}

// Proven reports whether the bound meets the makespan.
func (r Result) Proven() bool { return r.Makespan != nil && *r.Makespan == r.Bound }

// Gap returns (makespan - bound) / makespan in per cent, and 100 without a schedule.
func (r Result) Gap() float64 {
	switch {
	case r.Makespan == nil:
		return 100
	case r.Proven():
		return 0
	}
	return 100 * float64(*r.Makespan-r.Bound) / float64(*r.Makespan)
}

// Record is a run, whole or in part.
type Record struct {
	Settings Settings
	Results  []Result
}

type header struct {
	Version int `json:"version"`
	Settings
}

// Find returns a solver's result on an instance.
func (r *Record) Find(instance, solver string) (Result, bool) {
	at := slices.IndexFunc(r.Results, func(result Result) bool { return result.Instance == instance && result.Solver == solver })
	if at < 0 {
		return Result{}, false
	}
	return r.Results[at], true
}

// Of returns one solver's results.
func (r *Record) Of(solver string) []Result {
	return slices.DeleteFunc(slices.Clone(r.Results), func(result Result) bool { return result.Solver != solver })
}

// Read reads a record, and ignores a last line that has no end.
func Read(path string) (*Record, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return parse(path, wholeLines(text))
}

func wholeLines(text []byte) []byte { return text[:bytes.LastIndexByte(text, '\n')+1] }

func parse(path string, text []byte) (*Record, error) {
	first, rest, _ := bytes.Cut(text, []byte("\n"))
	var head header
	if err := json.Unmarshal(first, &head); err != nil || head.Version != version || len(head.Solvers) == 0 {
		return nil, fmt.Errorf("%s:1: this is no record of version %d", path, version)
	}
	r := &Record{Settings: head.Settings}
	for line := range bytes.Lines(rest) {
		if err := r.parseResult(line); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, len(r.Results)+2, err)
		}
	}
	return r, nil
}

func (r *Record) parseResult(line []byte) error {
	var result Result
	if err := json.Unmarshal(line, &result); err != nil {
		return err
	}
	if result.Instance == "" || result.Solver == "" {
		return errors.New("a result needs an instance and a solver")
	}
	if _, found := r.Find(result.Instance, result.Solver); found {
		return fmt.Errorf("a second result of %s on %s", result.Solver, result.Instance)
	}
	r.Results = append(r.Results, result)
	return nil
}

// WriteCompact writes the record without its sequences.
func (r *Record) WriteCompact(w io.Writer) error {
	encoder := json.NewEncoder(w)
	if err := encoder.Encode(header{version, r.Settings}); err != nil {
		return err
	}
	for _, result := range r.Results {
		result.Sequence = nil
		if err := encoder.Encode(result); err != nil {
			return err
		}
	}
	return nil
}
