package model

import (
	"context"
	"errors"
	"math"

	"github.com/sdstpar/sdstpar/instance"
)

// Parameters are the numbers that the paper computes for its models, in ticks.
type Parameters struct {
	// A has, for each machine, a time by which it has finished in the earliest
	// schedule of any sequence. It is the big M.
	A []int64
	// B has, for each machine and job, a time before which the job cannot start.
	B [][]int64
}

// NewParameters computes the parameters. Where a job is reached sooner through
// other jobs than by its initial setup, B takes that shorter path.
func NewParameters(ctx context.Context, in *instance.Instance) (Parameters, error) {
	d, err := newData(ctx, in, 0)
	if err != nil {
		return Parameters{}, err
	}
	return d.Parameters, nil
}

// data is a shop as models A and B see it.
type data struct {
	Parameters
	in *instance.Instance
	// ceiling caps the setups.
	ceiling int64
	// paths has, by machine, job or dummy, and later job, the least time from the
	// end of the one to the start of the other, whatever runs between them. It
	// is the setup itself wherever the paper's condition (4) holds.
	paths [][][]int64
}

// newData caps the setups just above a known makespan, if that is not 0. No
// schedule as short changes, and setups that stand for "never" stay out of A.
func newData(ctx context.Context, in *instance.Instance, makespan int64) (*data, error) {
	if !in.Plain() {
		return nil, errRules
	}
	d := &data{in: in, ceiling: math.MaxInt64}
	if makespan > 0 {
		d.ceiling = makespan + 1
	}
	var finish, longest int64
	for machine := range in.Machines() {
		paths := d.setups(machine)
		byRow, byColumn, most := longestSetups(paths)
		finish, longest = finish+min(byRow, byColumn), max(longest, most)
		for job := range in.Jobs() {
			finish += d.processing(machine, job)
		}
		// This is the largest number in any row.
		if float64(finish)+2*float64(in.Jobs())*float64(longest) > 1<<53 {
			return nil, errors.New("the times are too large for the big M of models A and B to be exact")
		}
		if err := d.shorten(ctx, machine, paths, most); err != nil {
			return nil, err
		}
		earliest := make([]int64, in.Jobs())
		for job, path := range paths[in.Dummy()] {
			if earliest[job] = path; machine > 0 {
				earliest[job] = max(path, d.B[machine-1][job]+d.processing(machine-1, job))
			}
		}
		d.A, d.B, d.paths = append(d.A, finish), append(d.B, earliest), append(d.paths, paths)
	}
	return d, nil
}

func (d *data) processing(machine, job int) int64 { return d.in.Processing(job)[machine] }

func (d *data) setup(machine, from, to int) int64 {
	return min(d.in.Setup(from, to)[machine], d.ceiling)
}

func (d *data) path(machine, from, to int) int64 { return d.paths[machine][from][to] }

// setups returns a machine's setups from each job, and the dummy, to each job.
func (d *data) setups(machine int) [][]int64 {
	setups := make([][]int64, d.in.Jobs()+1)
	for from := range setups {
		setups[from] = make([]int64, d.in.Jobs())
		for to := range setups[from] {
			setups[from][to] = d.setup(machine, from, to)
		}
	}
	return setups
}

// longestSetups returns the sums of the rows' and of the columns' maxima, and
// the maximum of all.
func longestSetups(setups [][]int64) (byRow, byColumn, most int64) {
	into := make([]int64, len(setups[0]))
	for _, row := range setups {
		var out int64
		for to, t := range row {
			out, into[to] = max(out, t), max(into[to], t)
		}
		byRow, most = min(byRow+out, 2*instance.MaxHorizon), max(most, out)
	}
	for _, t := range into {
		byColumn += t
	}
	return byRow, byColumn, most
}

// shorten turns setups, none above most, into shortest paths (Floyd and Warshall).
func (d *data) shorten(ctx context.Context, machine int, paths [][]int64, most int64) error {
	for via := range d.in.Jobs() {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, row := range paths {
			if through := row[via] + d.processing(machine, via); through < most {
				for to, rest := range paths[via] {
					row[to] = min(row[to], through+rest)
				}
			}
		}
	}
	return nil
}
