// Package solver runs sdstpar and its peers, each as a process of its own.
package solver

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"strings"
	"time"

	"github.com/sdstpar/sdstpar/bench/internal/record"
)

// Solver is a program that solves a shop's file and prints an answer in JSON.
type Solver struct {
	record.Solver
	// command returns the program and its arguments, and may prepare files for it.
	command func(ctx context.Context, task Task) ([]string, error)
}

// Task is one solve.
type Task struct {
	// File holds the shop, and Scratch is a folder for other files.
	File, Scratch string
	// Reading has the flags with which sdstpar reads the file.
	Reading []string
	// Objective is "" for the plain makespan.
	Objective string
	Limit     time.Duration
	// Grace is how long after the limit a process is killed.
	Grace         time.Duration
	Threads, Seed int
}

// answer is the part of sdstpar's result that the peers' scripts print too.
type answer struct {
	Status     string   `json:"status"`
	Makespan   *float64 `json:"makespan"`
	Bound      float64  `json:"lower_bound"`
	Value      *float64 `json:"value"`
	ValueBound float64  `json:"bound"`
	Nodes      int64    `json:"nodes"`
	Seconds    float64  `json:"seconds"`
	Sequence   []int    `json:"sequence"`
}

// Solve returns what the solver claims, unchecked. That it failed or was killed
// is a result too; an error means that it had no proper try.
func (s Solver) Solve(ctx context.Context, task Task) (record.Result, error) {
	words, err := s.command(ctx, task)
	if err != nil {
		return record.Result{}, err
	}
	patience, cancel := context.WithTimeout(ctx, task.Limit+task.Grace)
	defer cancel()
	process := exec.CommandContext(patience, words[0], words[1:]...)
	process.WaitDelay = time.Second
	began := time.Now()
	text, err := output(process)
	wall := time.Since(began)
	const badUsage = 2
	if state := process.ProcessState; ctx.Err() != nil || state == nil || state.ExitCode() == badUsage {
		return record.Result{}, errors.Join(ctx.Err(), err)
	}
	var result record.Result
	if err == nil {
		result, err = parseAnswer(text, task)
	}
	switch {
	case err != nil && patience.Err() != nil:
		result = record.Result{Status: record.Killed}
	case err != nil:
		result = record.Result{Status: record.Failed, Error: err.Error()}
	}
	result.Solver, result.Wall = s.Name, milliseconds(wall.Seconds())
	result.CPU = milliseconds((process.ProcessState.UserTime() + process.ProcessState.SystemTime()).Seconds())
	if s.Name == record.Ours || err != nil {
		result.Seconds = result.Wall
	}
	return result, nil
}

func parseAnswer(text []byte, task Task) (record.Result, error) {
	var a answer
	if err := json.Unmarshal(text, &a); err != nil || a.Status == "" {
		return record.Result{}, fmt.Errorf("the answer is no result: %.200q", text)
	}
	// Makespans are whole, so a bound is rounded up, but for an LP solver's noise.
	const noise = 1e-4
	result := record.Result{
		Status: a.Status, Bound: int64(math.Ceil(a.Bound - noise)),
		Nodes: a.Nodes, Seconds: milliseconds(a.Seconds), Sequence: a.Sequence,
	}
	if task.Objective != "" {
		result.Value, result.ValueBound = a.Value, a.ValueBound
	}
	if a.Makespan != nil {
		result.Makespan = new(int64(math.Round(*a.Makespan)))
	}
	return result, nil
}

func milliseconds(seconds float64) float64 { return math.Round(1000*seconds) / 1000 }

// output runs a process. Its error ends with the process's last words.
func output(process *exec.Cmd) ([]byte, error) {
	const kept = 1000
	var complaints bytes.Buffer
	process.Stderr = &complaints
	text, err := process.Output()
	if err != nil {
		last := strings.TrimSpace(complaints.String())
		return nil, fmt.Errorf("%w: %s", err, last[max(0, len(last)-kept):])
	}
	return text, nil
}
