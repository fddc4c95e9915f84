package model

import (
	"context"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/separators"
)

// modelB is the paper's model (3): for j < k, x_jk is 1 if job j runs at any
// time before job k.
type modelB struct {
	jobs int
	*times
}

func newModelB(d *data, newTimes func(*data, int) *times) modelB {
	jobs := d.in.Jobs()
	return modelB{jobs, newTimes(d, jobs*(jobs-1)/2)}
}

func pairColumn(j, k int) int { return k*(k-1)/2 + j }

// before is 1 if job j runs before job k.
func before(j, k int) literal { return literal{pairColumn(min(j, k), max(j, k)), j > k} }

// precedence charges the shortest path, since any jobs may run between the two.
func (b modelB) precedence() precedence { return precedence{literal: before, lag: b.path} }

// ahead returns the literals that put a job before the given one, for all jobs
// but except. Over all jobs they add up to the position (5), counted from 0.
func (b modelB) ahead(job, except int) []literal {
	literals := make([]literal, 0, b.jobs)
	for other := range b.jobs {
		if other != job && other != except {
			literals = append(literals, before(other, job))
		}
	}
	return literals
}

// problem returns the columns and all rows that are not lazy.
func (b modelB) problem(ctx context.Context) (*engine.Problem, error) {
	problem := &engine.Problem{}
	for k := range b.jobs {
		for j := range k {
			problem.AddBinary(nameOf("x", j+1, k+1), 0)
		}
	}
	b.addTimeColumns(problem)
	if err := b.addSetupRows(ctx, problem, b.precedence()); err != nil {
		return nil, err
	}
	b.addFlowRows(problem)
	b.addInitialRows(problem, func(job int) []literal { return b.ahead(job, job) })
	return problem, nil
}

// plugins has 3-SECs as lazy constraints too, since the time rows let a cyclic
// order through if it takes no time.
func (b modelB) plugins(cuts []string) engine.Plugins {
	order := separators.Order{Items: b.jobs, Column: pairColumn}
	three := separators.NewThreeCycles(order)
	plugins := engine.Plugins{
		Lazy:       []engine.LazyConstraint{three},
		Separators: chosen(cuts, three, separators.NewFourCycles(order), mixedCuts{b.times, b.precedence()}),
	}
	for range b.shortcuts {
		plugins.Lazy = append(plugins.Lazy, neighbours{b})
		break
	}
	return plugins
}

func (b modelB) point(sequence []int) ([]float64, error) {
	x, err := b.schedule(sequence)
	if err != nil {
		return nil, err
	}
	for place, j := range sequence {
		for _, k := range sequence[place+1:] {
			if j < k {
				x[pairColumn(j, k)] = 1
			}
		}
	}
	return x, nil
}

// sequence puts each job at its position (5). The positions differ exactly if
// the order has no cycle.
func (b modelB) sequence(x []float64) ([]int, bool) {
	sequence, taken := make([]int, b.jobs), make([]bool, b.jobs)
	for job := range b.jobs {
		position := 0
		for other := range b.jobs {
			if other != job && before(other, job).at(x) > 0.5 {
				position++
			}
		}
		if taken[position] {
			return nil, false
		}
		sequence[position], taken[position] = job, true
	}
	return sequence, true
}
