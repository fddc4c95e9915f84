package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/report"
)

const mipResultVersion = 1

// mipResult is the outcome of "sdstpar mip".
type mipResult struct {
	problem *engine.Problem
	engine.Result
	workers []report.Worker
}

// mipJSON is a result's JSON form. What is unknown or infinite is null.
type mipJSON struct {
	Version  int                `json:"version"`
	Status   string             `json:"status"`
	Value    *float64           `json:"value"`
	Bound    *float64           `json:"bound"`
	Gap      *float64           `json:"gap"`
	Nodes    int64              `json:"nodes"`
	Seconds  float64            `json:"seconds"`
	Workers  []report.Worker    `json:"workers,omitzero"`
	Solution map[string]float64 `json:"solution"`
}

func finiteOrNil(value float64) *float64 {
	if math.IsInf(value, 0) || math.IsNaN(value) {
		return nil
	}
	return new(value + 0)
}

// summary returns all but the solution. An unbounded model has no best value.
func (r mipResult) summary() mipJSON {
	out := mipJSON{Version: mipResultVersion, Status: r.Status.String(), Nodes: r.Nodes, Seconds: r.Elapsed.Seconds(), Workers: r.workers}
	if r.Status == engine.Unbounded {
		return out
	}
	if out.Value, out.Bound = finiteOrNil(r.Value), finiteOrNil(r.Bound); out.Value != nil {
		out.Gap = finiteOrNil(r.Gap())
	}
	return out
}

func (r mipResult) writeJSON(w io.Writer) error {
	out := r.summary()
	if out.Value != nil {
		out.Solution = make(map[string]float64, len(r.X))
		for column, value := range r.X {
			out.Solution[r.problem.Columns[column].Name] = value + 0
		}
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(out)
}

func (r mipResult) writeText(w io.Writer) error {
	var text strings.Builder
	out := r.summary()
	fmt.Fprintf(&text, "Status: %s\n", out.Status)
	if out.Value != nil {
		fmt.Fprintf(&text, "Value:  %.12g\n", *out.Value)
	}
	if out.Bound != nil {
		fmt.Fprintf(&text, "Bound:  %.12g\n", *out.Bound)
	}
	if out.Gap != nil {
		fmt.Fprintf(&text, "Gap:    %.2f%%\n", 100**out.Gap)
	}
	fmt.Fprintf(&text, "Search: %d nodes in %.2f s\n", out.Nodes, out.Seconds)
	if out.Value != nil {
		text.WriteString("Columns that are not zero:\n")
		for column, value := range r.X {
			if value != 0 {
				fmt.Fprintf(&text, "  %-16s %.12g\n", strings.Map(harmless, r.problem.Columns[column].Name), value)
			}
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// readMIPSolution reads the solution of a JSON result. Columns that it leaves
// out are zero.
func readMIPSolution(problem *engine.Problem, source io.Reader) ([]float64, error) {
	var in mipJSON
	switch err := json.NewDecoder(source).Decode(&in); {
	case err != nil:
		return nil, fmt.Errorf("not a JSON result: %w", err)
	case in.Version > mipResultVersion:
		return nil, fmt.Errorf("the result has version %d, and this program reads up to %d", in.Version, mipResultVersion)
	case in.Solution == nil:
		return nil, errors.New("the result has no solution")
	}
	x := make([]float64, len(problem.Columns))
	for index, column := range problem.Columns {
		x[index] = in.Solution[column.Name]
		delete(in.Solution, column.Name)
	}
	if len(in.Solution) > 0 {
		return nil, fmt.Errorf("the model has no column %q", slices.Min(slices.Collect(maps.Keys(in.Solution))))
	}
	return x, nil
}
