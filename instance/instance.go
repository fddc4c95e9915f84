// Package instance holds a permutation flow shop with sequence-dependent setup
// times: its data, readers, writers and generators, and the plain evaluator
// against which every schedule is checked.
//
// Jobs and machines are numbered from 0. Times are whole numbers of ticks. A
// tick is the file's own unit unless the file has fractions; [Instance.Time]
// and [Instance.Timetable] lead back to that unit.
package instance

import (
	"errors"
	"fmt"
)

// Limits on the size of a shop.
const (
	MaxJobs     = 5000
	MaxMachines = 1000
	// MaxSetups limits (jobs+1)² × machines, the number of setups stored.
	MaxSetups = 1 << 28
	// MaxHorizon limits [Instance.Horizon], so that every makespan is exact
	// both as an int64 and as a float64.
	MaxHorizon = 1 << 52
)

// Instance is one shop. Fill it through the slices that [Instance.Processing]
// and [Instance.Setup] return, and leave it unchanged while it is being solved.
type Instance struct {
	jobs, machines int
	processing     []int64 // [job][machine], with a row of zeros for the dummy
	setups         []int64 // [from][to][machine], the dummy included
	labels         labels
	scale          scale
}

// New returns a shop of the given size whose times are all zero.
func New(jobs, machines int) (*Instance, error) {
	if err := checkSize(jobs, machines); err != nil {
		return nil, err
	}
	return &Instance{
		jobs:       jobs,
		machines:   machines,
		processing: make([]int64, (jobs+1)*machines),
		setups:     make([]int64, (jobs+1)*(jobs+1)*machines),
	}, nil
}

func checkSize(jobs, machines int) error {
	switch {
	case jobs < 1 || jobs > MaxJobs:
		return fmt.Errorf("%d jobs: there must be 1 to %d", jobs, MaxJobs)
	case machines < 1 || machines > MaxMachines:
		return fmt.Errorf("%d machines: there must be 1 to %d", machines, MaxMachines)
	case (jobs+1)*(jobs+1) > MaxSetups/machines:
		return fmt.Errorf("%d jobs on %d machines are too many: the limit is %d setup times", jobs, machines, MaxSetups)
	}
	return nil
}

// Jobs returns the number of jobs.
func (in *Instance) Jobs() int { return in.jobs }

// Machines returns the number of machines.
func (in *Instance) Machines() int { return in.machines }

// Dummy returns the job that stands before the first job and after the last.
// It equals [Instance.Jobs] and takes no time.
func (in *Instance) Dummy() int { return in.jobs }

// Processing returns the job's processing time on each machine. The slice is
// the instance's own storage.
func (in *Instance) Processing(job int) []int64 {
	at := job * in.machines
	return in.processing[at : at+in.machines : at+in.machines]
}

// Setup returns each machine's setup time when job to directly follows job
// from. Setups from the dummy are the initial setups; those to the dummy, and
// from a job to itself, are zero. The slice is the instance's own storage.
func (in *Instance) Setup(from, to int) []int64 {
	at := (from*(in.jobs+1) + to) * in.machines
	return in.setups[at : at+in.machines : at+in.machines]
}

// Horizon returns a time that no schedule's makespan exceeds: all processing,
// plus the longest setup before each job. A critical path meets each operation
// at most once and enters each job by at most one setup.
func (in *Instance) Horizon() int64 {
	longest := make([]int64, in.jobs)
	for from := range in.jobs + 1 {
		for to := range in.jobs {
			for _, t := range in.Setup(from, to) {
				longest[to] = max(longest[to], t)
			}
		}
	}
	var total int64
	for _, times := range [][]int64{longest, in.processing} {
		for _, t := range times {
			total = min(total+min(t, MaxHorizon+1), MaxHorizon+1)
		}
	}
	return total
}

// Validate reports the first time that is negative, or that must be zero and is
// not, and a shop whose [Instance.Horizon] exceeds [MaxHorizon].
func (in *Instance) Validate() error {
	if in == nil || in.jobs == 0 {
		return errors.New("the instance is empty")
	}
	for from := range in.jobs + 1 {
		for machine, t := range in.Processing(from) {
			if t < 0 || (t != 0 && from == in.Dummy()) {
				return fmt.Errorf("job %d, machine %d: invalid processing time %d", from, machine, t)
			}
		}
		for to := range in.jobs + 1 {
			unused := to == from || to == in.Dummy()
			for machine, t := range in.Setup(from, to) {
				if t < 0 || (t != 0 && unused) {
					return fmt.Errorf("job %d to job %d, machine %d: invalid setup time %d", from, to, machine, t)
				}
			}
		}
	}
	if in.Horizon() > MaxHorizon {
		return fmt.Errorf("the times add up to more than %d", int64(MaxHorizon))
	}
	return nil
}
