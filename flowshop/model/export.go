package model

import (
	"context"
	"fmt"
	"slices"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/instance"
)

// maxExportTerms limits the nonzeros of a complete model, which is built in memory.
const maxExportTerms = 10_000_000

// Complete returns a model for another solver: it has no plug-ins, and spells
// out those lazy rows that the data needs. The strong model, whose idle times
// come from branching, becomes model A with the load rows. Times are in the unit
// of the shop's file.
func Complete(ctx context.Context, in *instance.Instance, kind Kind) (*engine.Problem, error) {
	if _, err := kind.Cuts(nil); err != nil {
		return nil, err
	}
	terms := 3 * setupRows(in)
	if kind == KindStrong {
		terms += setupRows(in)
	}
	if err := checkExportSize(terms); err != nil {
		return nil, err
	}
	d, err := newData(ctx, in, 0)
	if err != nil {
		return nil, err
	}
	if kind == KindB {
		return newModelB(d, timesForExport).complete(ctx, terms)
	}
	a := newModelA(d, timesForExport)
	problem, err := a.problem(ctx)
	if err != nil {
		return nil, err
	}
	a.addRankRows(problem)
	if kind == KindStrong {
		a.addLoadRows(problem)
	}
	return problem, nil
}

func checkExportSize(terms int64) error {
	if terms > maxExportTerms {
		return fmt.Errorf("the complete model would have at least %d nonzeros: the limit is %d", terms, maxExportTerms)
	}
	return nil
}

// instantJobs returns the jobs that take no time on any machine. Only they can
// form a cycle that the time rows let through.
func (d *data) instantJobs() (jobs []int) {
	for job := range d.in.Jobs() {
		if slices.Max(d.in.Processing(job)) == 0 {
			jobs = append(jobs, job)
		}
	}
	return jobs
}

// instant reports whether no machine has a lag between the two jobs.
func (t *times) instant(p precedence, from, to int) bool {
	for machine := range t.A {
		if p.lag(machine, from, to) > 0 {
			return false
		}
	}
	return true
}

// addRankRows makes a rank rise along each arc that takes no time (Miller,
// Tucker and Zemlin), so that such arcs close no cycle.
func (a modelA) addRankRows(problem *engine.Problem) {
	jobs, ranks := a.instantJobs(), map[int]int{}
	size := float64(len(jobs))
	rank := func(job int) int {
		if _, added := ranks[job]; !added {
			ranks[job] = problem.AddContinuous(nameOf("u", job+1), 0, size-1, 0)
		}
		return ranks[job]
	}
	for _, from := range jobs {
		for _, to := range jobs {
			if from != to && a.instant(a.precedence(), from, to) {
				row := engine.AtMost(size-1, engine.Times(1, rank(from)), engine.Times(-1, rank(to)), engine.Times(size, a.column(from, to)))
				problem.AddRow(nameOf("rank", from+1, to+1), row)
			}
		}
	}
}

// addLoadRows adds, for each machine, the row that keeps the makespan above its
// load along the tour.
func (a modelA) addLoadRows(problem *engine.Problem) {
	rows, load := make([]inequality, len(a.A)), make([]int64, len(a.A))
	for machine := range rows {
		rows[machine] = a.from(a.makespan(), 0)
	}
	for from, to := range a.all {
		relax.Load(a.in, from, to, load)
		for machine, t := range load {
			rows[machine] = rows[machine].plus(-t, literal{column: a.column(from, to)})
		}
	}
	for machine, q := range rows {
		problem.AddRow(nameOf("load", machine+1), q.row())
	}
}

// complete adds the neighbour rows and the needed 3-SECs to so many nonzeros.
func (b modelB) complete(ctx context.Context, terms int64) (*engine.Problem, error) {
	for range b.shortcuts {
		terms += int64(2*b.jobs - 1)
	}
	for range b.instantCycles {
		if terms += 3; terms > maxExportTerms {
			break
		}
	}
	if err := checkExportSize(terms); err != nil {
		return nil, err
	}
	problem, err := b.problem(ctx)
	if err != nil {
		return nil, err
	}
	for c := range b.shortcuts {
		problem.AddRow(nameOf("neighbour", c.machine+1, c.from+1, c.to+1), b.neighbourRow(c))
	}
	for c := range b.instantCycles {
		// At least one step of the cycle goes backwards.
		q := inequality{value: func(count int64) float64 { return float64(count) }, limit: 1}
		q = q.plus(1, before(c[1], c[0]), before(c[2], c[1]), before(c[0], c[2]))
		problem.AddRow(nameOf("cycle", c[0]+1, c[1]+1, c[2]+1), q.row())
	}
	return problem, ctx.Err()
}

// instantCycles yields the cycles of three jobs that take no time, each from its
// least job. An order with any cycle has one of three.
func (b modelB) instantCycles(yield func([3]int) bool) {
	jobs, p := b.instantJobs(), b.precedence()
	for place, j := range jobs {
		for _, k := range jobs[place+1:] {
			if !b.instant(p, j, k) {
				continue
			}
			for _, l := range jobs[place+1:] {
				if l != k && b.instant(p, k, l) && b.instant(p, l, j) && !yield([3]int{j, k, l}) {
					return
				}
			}
		}
	}
}
