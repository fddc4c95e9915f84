package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/report"
)

const mipResultVersion = 1

// mipResult is the outcome of "sdstpar mip".
type mipResult struct {
	problem *engine.Problem
	engine.Result
	workers []report.Worker
	notices []string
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
	Notices  []string           `json:"notices,omitzero"`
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
	out := mipJSON{Version: mipResultVersion, Status: r.Status.String(), Nodes: r.Nodes, Seconds: r.Elapsed.Seconds(), Workers: r.workers, Notices: r.notices}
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
			out.Solution[resultName(r.problem.Columns[column].Name)] = value + 0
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
		fmt.Fprintf(&text, "Value:  %s\n", exactText(*out.Value))
	}
	if out.Bound != nil {
		fmt.Fprintf(&text, "Bound:  %s\n", exactText(*out.Bound))
	}
	if out.Gap != nil {
		fmt.Fprintf(&text, "Gap:    %.2f%%\n", 100**out.Gap)
	}
	fmt.Fprintf(&text, "Search: %d nodes in %.2f s\n", out.Nodes, out.Seconds)
	for _, notice := range out.Notices {
		fmt.Fprintf(&text, "Notice: %s\n", strings.Map(harmless, notice))
	}
	if out.Value != nil {
		text.WriteString("Columns that are not zero:\n")
		for column, value := range r.X {
			if value != 0 {
				fmt.Fprintf(&text, "  %-16s %s\n", strings.Map(harmless, resultName(r.problem.Columns[column].Name)), exactText(value))
			}
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// exactText reads back as the same number, and spells a whole one out.
func exactText(value float64) string {
	if size := math.Abs(value); size == 0 || (size >= 1e-4 && size < 1e21) {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

// resultName returns a column's name with the bytes that are not UTF-8 as \xNN.
// JSON would make them all one character, and so two columns one.
func resultName(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	var text strings.Builder
	for name != "" {
		r, size := utf8.DecodeRuneInString(name)
		if r == utf8.RuneError && size == 1 {
			fmt.Fprintf(&text, `\x%02x`, name[0])
		} else {
			text.WriteString(name[:size])
		}
		name = name[size:]
	}
	return text.String()
}
