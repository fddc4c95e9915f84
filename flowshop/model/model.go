// Package model states a flow shop as problems for the branch-and-cut engine,
// with their plug-ins. It uses only what any other embedder can use.
package model

import (
	"errors"

	"github.com/sdstpar/sdstpar/engine"
)

// Options tune a model. The zero value works.
type Options struct {
	// Makespan, if not 0, is that of a known schedule. The model may leave out
	// the schedules that are longer.
	Makespan int64
	// Guide, if set, ranks the arcs between jobs and the dummy, the most
	// promising lowest. It speeds up the first LP.
	Guide func(from, to int) float64
	// Seed seeds the heuristics.
	Seed uint64
}

// Model is a shop as a mixed-integer program whose objective is the makespan.
type Model struct {
	// Problem is ready for [engine.Solve].
	Problem *engine.Problem
	coding  coding
}

// coding translates between a model's columns and sequences.
type coding interface {
	// point returns the columns of a sequence's earliest schedule.
	point(sequence []int) ([]float64, error)
	// sequence reads the integer columns, which may describe none.
	sequence(x []float64) (sequence []int, ok bool)
}

// Point returns the values of the columns for a sequence of all jobs.
func (m *Model) Point(sequence []int) ([]float64, error) { return m.coding.point(sequence) }

// Sequence returns the sequence that a solution stands for.
func (m *Model) Sequence(x []float64) ([]int, error) {
	if len(x) == len(m.Problem.Columns) {
		if sequence, ok := m.coding.sequence(x); ok {
			return sequence, nil
		}
	}
	return nil, errors.New("the point describes no sequence")
}

// checker values a point by the plain evaluator, so that no tolerance of the LP
// reaches a result.
type checker struct{ coding coding }

func (c checker) Check(x []float64) (bool, error) {
	sequence, ok := c.coding.sequence(x)
	if !ok {
		return false, nil
	}
	point, err := c.coding.point(sequence)
	copy(x, point)
	return err == nil, err
}
