// Package instance holds a permutation flow shop with sequence-dependent setup
// times: its data, rules and objectives, its readers, writers and generators, and
// the plain evaluator against which every schedule is checked.
//
// Jobs and machines are numbered from 0. Times are whole numbers of ticks. A
// tick is the file's own unit unless the file's times or dates have fractions;
// [Instance.Time] and [Instance.Timetable] lead back to that unit.
package instance

import (
	"errors"
	"fmt"
	"slices"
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
	rules          Rules
	// skips and forbidden are laid out as processing and setups, or nil.
	skips, forbidden []bool
	labels           labels
	scale            scale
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

// Horizon returns a time that no schedule's makespan exceeds. It is that of taking
// each job through all machines before the next starts, after its longest setup.
func (in *Instance) Horizon() (horizon int64) {
	add := func(total *int64, t int64) { *total = min(*total+min(t, MaxHorizon+1), MaxHorizon+1) }
	longest := make([]int64, in.jobs*in.machines)
	for from := range in.jobs + 1 {
		for at, t := range in.setups[from*(in.jobs+1)*in.machines:][:len(longest)] {
			longest[at] = max(longest[at], t)
		}
	}
	for job := range in.jobs {
		var ahead int64 // setups that run ahead of the job do so side by side
		for machine, t := range in.Processing(job) {
			add(&horizon, t)
			if setup := longest[job*in.machines+machine]; valueAt(in.rules.SetupNeedsJob, machine, false) {
				add(&horizon, setup)
			} else {
				ahead = max(ahead, setup)
			}
		}
		add(&horizon, ahead)
	}
	add(&horizon, largest(slices.Concat(in.rules.Final...)))
	start := max(largest(in.rules.Release), largest(in.rules.Available))
	paused, afterBreaks := start, start
	for _, b := range slices.Concat(in.rules.Breaks...) {
		add(&paused, b.To-b.From)
		afterBreaks = max(afterBreaks, b.To)
	}
	add(&horizon, min(paused, afterBreaks))
	return horizon
}

// Validate reports the first time that is negative, or that must be zero and is
// not, a job that visits no machine, and a shop whose [Instance.Horizon] exceeds [MaxHorizon].
func (in *Instance) Validate() error {
	if in == nil || in.jobs == 0 {
		return errors.New("the instance is empty")
	}
	for from := range in.jobs + 1 {
		for machine, t := range in.Processing(from) {
			if t < 0 || (t != 0 && (from == in.Dummy() || in.Skips(from, machine))) {
				return fmt.Errorf("job %d, machine %d: invalid processing time %d", from, machine, t)
			}
		}
		if in.skips != nil && !slices.Contains(in.skips[from*in.machines:][:in.machines], false) {
			return fmt.Errorf("job %s visits no machine", in.JobName(from))
		}
		for to := range in.jobs + 1 {
			unused := to == from || to == in.Dummy()
			for machine, t := range in.Setup(from, to) {
				if t < 0 || (t != 0 && (unused || in.Forbids(from, to, machine))) {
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
