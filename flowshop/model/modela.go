package model

import (
	"context"

	"github.com/sdstpar/sdstpar/engine"
)

// modelA is the paper's model (2): x_jk is 1 if job k directly follows job j.
type modelA struct {
	arcs
	*times
}

func newModelA(d *data, newTimes func(*data, int) *times) modelA {
	a := arcs{d.in.Jobs()}
	return modelA{a, newTimes(d, a.count())}
}

func (a modelA) precedence() precedence {
	return precedence{literal: func(from, to int) literal { return literal{column: a.column(from, to)} }, lag: a.setup}
}

// problem returns the columns and all rows that are not lazy.
func (a modelA) problem(ctx context.Context) (*engine.Problem, error) {
	problem := &engine.Problem{}
	for from, to := range a.all {
		problem.AddBinary(nameOf("x", a.label(from), a.label(to)), 0)
	}
	a.addTimeColumns(problem)
	for job := range a.jobs + 1 {
		into, out := a.degreeRows(job)
		problem.AddRow(nameOf("into", a.label(job)), into)
		problem.AddRow(nameOf("out", a.label(job)), out)
	}
	if err := a.addSetupRows(ctx, problem, a.precedence()); err != nil {
		return nil, err
	}
	a.addFlowRows(problem)
	a.addInitialRows(problem, func(job int) []literal { return []literal{{a.column(a.dummy(), job), true}} })
	return problem, nil
}

// plugins has subtour rows as lazy constraints too, since the time rows let a
// cycle through if it takes no time.
func (a modelA) plugins(cuts []string) engine.Plugins {
	plugins := tourPlugins(a.tour(), cuts)
	plugins.Separators = append(plugins.Separators, chosen(cuts, mixedCuts{a.times, a.precedence()})...)
	return plugins
}

func (a modelA) point(sequence []int) ([]float64, error) {
	x, err := a.schedule(sequence)
	if err == nil {
		a.mark(x, sequence)
	}
	return x, err
}
