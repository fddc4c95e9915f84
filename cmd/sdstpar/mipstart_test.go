package main

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
)

// startProblem has names that JSON must escape, and two that are not UTF-8.
func startProblem() *engine.Problem {
	problem := &engine.Problem{}
	for _, name := range []string{"x", "X", `"<a\b>"`, "Größe", "Gr\xf6\xdfe", "Gr\xfc\xdfe"} {
		problem.AddContinuous(name, 0, 9, 1)
	}
	return problem
}

var refusedStarts = map[string]string{
	`x = 1`:                                "not a JSON result",
	`{"solution": {"x": "1"}}`:             "not a JSON result",
	`{"solution": {"x": 1e999}}`:           "not a JSON result",
	`{"version": 2, "solution": {}}`:       "the result has version 2",
	`{"solution": null}`:                   "the result has no solution",
	`{"solution": {"x": null}}`:            `the value of column "x" is null`,
	`{"solution": {"x": 1, "z": 1}}`:       `the model has no column "z"`,
	`{"solution": {}} {"solution": {"x":1`: "text follows the result",
}

func TestMIPStartIsRefusedWithItsCause(t *testing.T) {
	check := func(text, want string) {
		if _, err := readMIPSolution(startProblem(), strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s: got %v, want %q", text, err, want)
		}
	}
	for text, want := range refusedStarts {
		check(text, want)
	}
	check(`{"status": "`+strings.Repeat("x", 17<<20), "too large for a result of this model")
}

func checkStartReadsBack(t *testing.T, x []float64) {
	var text bytes.Buffer
	if err := (mipResult{problem: startProblem(), Result: engine.Result{Status: engine.Optimal, X: x}}).writeJSON(&text); err != nil {
		t.Fatal(err)
	}
	if got, err := readMIPSolution(startProblem(), &text); err != nil || !slices.Equal(got, x) {
		t.Errorf("got %v, %v; want %v", got, err, x)
	}
}

func TestMIPResultReadsBackAsAStart(t *testing.T) {
	checkStartReadsBack(t, []float64{1.0 / 3, 1234570703708, -5e-324, 4, 5, 6})
}

// FuzzMIPStart asks that a start which is accepted can be written as a result,
// and comes back the same.
func FuzzMIPStart(f *testing.F) {
	f.Add(`{"version": 1, "value": 2, "solution": {"x": 1.5, "X": -2e3, "Größe": 0, "Gr\\xf6\\xdfe": 7}}`)
	for text := range refusedStarts {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if x, err := readMIPSolution(startProblem(), strings.NewReader(text)); err == nil {
			checkStartReadsBack(t, x)
		}
	})
}
