// Package model states a flow shop as problems for the branch-and-cut engine,
// with their plug-ins: the strong model, and models A and B of Ríos-Mercado and
// Bard, "The Flow Shop Scheduling Polyhedron with Setup Times", whose equation
// numbers the comments use. It uses only what any other embedder can use.
//
// The models minimise the makespan, and refuse a shop that is not [instance.Instance.Plain].
package model

import (
	"context"
	"errors"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/instance"
)

var errRules = errors.New("the models know only processing and setup times, and would drop this shop's rules")

// Options tune a model. The zero value works.
type Options struct {
	// Makespan, if not 0, is that of a known schedule. The model may leave out
	// the schedules that are longer.
	Makespan int64
	// Guide, if set, ranks the arcs between jobs and the dummy, the most
	// promising lowest. It speeds up the strong model's first LP.
	Guide func(from, to int) float64
	// Seed seeds the heuristics.
	Seed uint64
	// Cuts selects the families of cuts; see [Kind.Cuts].
	Cuts []string
}

// Model is a shop as a mixed-integer program whose objective is the makespan.
type Model struct {
	// Problem is ready for [engine.Solve].
	Problem *engine.Problem
	// Settings has the presolve and the general cuts to solve it with.
	Settings engine.Settings
	coding   coding
}

// New returns a model of the shop. Each is exact on any non-negative times.
func New(ctx context.Context, in *instance.Instance, kind Kind, options Options) (*Model, error) {
	if kind == KindStrong {
		return newStrong(ctx, in, options)
	}
	return fromPaper(ctx, in, kind, options)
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

// Convert returns this model's point for a solution x of another model of the
// same shop: the same sequence, at its earliest times.
func (m *Model) Convert(other *Model, x []float64) ([]float64, error) {
	sequence, err := other.Sequence(x)
	if err != nil {
		return nil, err
	}
	return m.Point(sequence)
}

// checker values a point by the plain evaluator, so that no tolerance of the LP
// reaches a result.
type checker struct{ coding coding }

func (c checker) Check(_ context.Context, x []float64) (bool, error) {
	sequence, ok := c.coding.sequence(x)
	if !ok {
		return false, nil
	}
	point, err := c.coding.point(sequence)
	copy(x, point)
	return err == nil, err
}
