package model

import (
	"context"
	"math"
	"math/bits"
	"strconv"

	"github.com/sdstpar/sdstpar/engine"
)

// timeBits limits the size of the times that HiGHS sees in models A and B.
const timeBits = 17

// times is what models A and B have in common. Their columns are the binaries,
// the start times machine by machine, and the makespan.
type times struct {
	*data
	binaries int
	// value converts ticks to the unit of the time columns, and cost is what one
	// such unit adds to the objective.
	value func(ticks int64) float64
	cost  float64
}

// timesForEngine counts in a power of two ticks, which is exact.
func timesForEngine(d *data, binaries int) *times {
	unit := math.Ldexp(1, max(0, bits.Len64(uint64(d.A[len(d.A)-1]))-timeBits))
	return &times{data: d, binaries: binaries, value: func(ticks int64) float64 { return float64(ticks) / unit }, cost: unit}
}

// timesForExport counts in the unit of the shop's file.
func timesForExport(d *data, binaries int) *times {
	return &times{data: d, binaries: binaries, value: d.in.Time, cost: 1}
}

func (t *times) start(machine, job int) int { return t.binaries + machine*t.in.Jobs() + job }

func (t *times) makespan() int { return t.start(t.in.Machines(), 0) }

// label numbers a job as the paper does: from 1, with the dummy as 0.
func (t *times) label(job int) int { return (job + 1) % (t.in.Jobs() + 1) }

func nameOf(kind string, numbers ...int) string {
	name := append(make([]byte, 0, 32), kind...)
	for _, number := range numbers {
		name = strconv.AppendInt(append(name, '_'), int64(number), 10)
	}
	return string(name)
}

// addTimeColumns adds the columns that follow the binaries, with (2h) or (3g) as
// lower bounds. Their upper bounds keep the bounds from the duals finite.
func (t *times) addTimeColumns(problem *engine.Problem) {
	for machine, earliest := range t.B {
		for job, b := range earliest {
			latest := t.A[machine] - t.processing(machine, job)
			problem.AddContinuous(nameOf("y", machine+1, job+1), t.value(b), t.value(latest), 0)
		}
	}
	problem.AddContinuous("Cmax", 0, t.value(t.A[len(t.A)-1]), t.cost)
}

// addFlowRows adds (2e) and (2f), which are also (3d) and (3e).
func (t *times) addFlowRows(problem *engine.Problem) {
	last := t.in.Machines() - 1
	for job := range t.in.Jobs() {
		problem.AddRow(nameOf("makespan", job+1), t.apart(t.start(last, job), t.makespan(), t.processing(last, job)).row())
	}
	for machine := range last {
		for job := range t.in.Jobs() {
			row := t.apart(t.start(machine, job), t.start(machine+1, job), t.processing(machine, job)).row()
			problem.AddRow(nameOf("flow", machine+1, job+1), row)
		}
	}
}

// precedence is how a model says that one job precedes another.
type precedence struct {
	// literal is 1 if from precedes to.
	literal func(from, to int) literal
	// lag is the least time, if so, from the end of from to the start of to.
	lag func(machine, from, to int) int64
}

// addSetupRows adds (2d), or (3b) and (3c).
func (t *times) addSetupRows(ctx context.Context, problem *engine.Problem, p precedence) error {
	for machine, bigM := range t.A {
		for from := range t.in.Jobs() {
			if err := ctx.Err(); err != nil {
				return err
			}
			for to := range t.in.Jobs() {
				if to != from {
					row := t.apart(t.start(machine, from), t.start(machine, to), t.processing(machine, from)+p.lag(machine, from, to))
					problem.AddRow(nameOf("setup", machine+1, from+1, to+1), row.plus(bigM, p.literal(from, to).not()).row())
				}
			}
		}
	}
	return nil
}

// addInitialRows makes a job wait for its initial setup if it runs first,
// wherever B is too short for that. The job's rivals add up to 0 if it runs
// first, and else to at least 1.
func (t *times) addInitialRows(problem *engine.Problem, rivals func(job int) []literal) {
	for machine, earliest := range t.B {
		for job, b := range earliest {
			if setup := t.setup(machine, t.in.Dummy(), job); setup > b {
				row := t.from(t.start(machine, job), setup).plus(setup-b, rivals(job)...).row()
				problem.AddRow(nameOf("first", machine+1, job+1), row)
			}
		}
	}
}

// schedule returns a point with the earliest times of a sequence, and no binary set.
func (t *times) schedule(sequence []int) ([]float64, error) {
	operations, err := t.in.Schedule(sequence)
	if err != nil {
		return nil, err
	}
	x := make([]float64, t.makespan()+1)
	for _, op := range operations {
		x[t.start(op.Machine, op.Job)], x[t.makespan()] = t.value(op.Start), t.value(op.End)
	}
	return x, nil
}
