package model

import (
	"cmp"
	"slices"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/separators"
)

// arcs numbers the binary columns "to directly follows from", which come first
// in a model. The dummy, numbered after the jobs, closes the tour.
type arcs struct{ jobs int }

func (a arcs) dummy() int { return a.jobs }

func (a arcs) count() int { return a.jobs * (a.jobs + 1) }

func (a arcs) column(from, to int) int {
	if to > from {
		to--
	}
	return from*a.jobs + to
}

// all yields every arc, in the order of the columns.
func (a arcs) all(yield func(from, to int) bool) {
	for from := range a.jobs + 1 {
		for to := range a.jobs + 1 {
			if from != to && !yield(from, to) {
				return
			}
		}
	}
}

func (a arcs) tour() separators.Tour { return separators.Tour{Cities: a.jobs + 1, Column: a.column} }

// degreeRows returns the rows that give a job, or the dummy, one arc in and one out.
func (a arcs) degreeRows(job int) (in, out engine.Row) {
	in, out = engine.Equal(1, make([]engine.Term, 0, a.jobs)...), engine.Equal(1, make([]engine.Term, 0, a.jobs)...)
	for other := range a.jobs + 1 {
		if other != job {
			in.Terms = append(in.Terms, engine.Times(1, a.column(other, job)))
			out.Terms = append(out.Terms, engine.Times(1, a.column(job, other)))
		}
	}
	return in, out
}

// mark sets the arcs of a sequence to 1.
func (a arcs) mark(x []float64, sequence []int) {
	previous := a.dummy()
	for _, job := range sequence {
		x[a.column(previous, job)], previous = 1, job
	}
	x[a.column(previous, a.dummy())] = 1
}

// sequence follows the arcs from the dummy, which must visit every job.
func (a arcs) sequence(x []float64) ([]int, bool) {
	sequence, seen := make([]int, 0, a.jobs), make([]bool, a.jobs+1)
	for from := a.dummy(); len(sequence) < a.jobs; {
		seen[from] = true
		to := slices.IndexFunc(x[from*a.jobs:(from+1)*a.jobs], func(value float64) bool { return value > 0.5 })
		if to >= from {
			to++
		}
		if to < 0 || seen[to] {
			return nil, false
		}
		sequence, from = append(sequence, to), to
	}
	return sequence, true
}

// nearest returns the columns of the few best arcs into and out of each job.
func (a arcs) nearest(guide func(from, to int) float64, few int) []int {
	ranks := make([]float64, a.count())
	for from, to := range a.all {
		ranks[a.column(from, to)] = guide(from, to)
	}
	var core, best []int
	for job := range a.jobs + 1 {
		for _, outward := range []bool{false, true} {
			best = best[:0]
			// Starting after the job spreads ties over the neighbours.
			for step := 1; step <= a.jobs; step++ {
				other := (job + step) % (a.jobs + 1)
				column := a.column(other, job)
				if outward {
					column = a.column(job, other)
				}
				if len(best) < few || ranks[column] < ranks[best[few-1]] {
					at, _ := slices.BinarySearchFunc(best, column, func(x, y int) int { return cmp.Compare(ranks[x], ranks[y]) })
					best = slices.Insert(best, at, column)
					best = best[:min(few, len(best))]
				}
			}
			core = append(core, best...)
		}
	}
	return core
}
