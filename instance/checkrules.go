package instance

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// checkRules reports the first rule that is malformed.
func (in *Instance) checkRules(r *Rules) error {
	if err := r.Flow.check(); err != nil {
		return err
	}
	if r.WeightDecimals < 0 || r.WeightDecimals > MaxDecimals {
		return fmt.Errorf("weights have %d decimals: there may be 0 to %d", r.WeightDecimals, MaxDecimals)
	}
	err := cmp.Or(
		in.checkByJob("release date", r.Release, 0, false), in.checkByJob("weight", r.Weight, 0, false),
		in.checkByJob("due date", r.Due, -MaxHorizon, true), in.checkByJob("deadline", r.Deadline, -MaxHorizon, true),
		checkLength("available", r.Available, in.machines, "machine"), checkLength("breaks", r.Breaks, in.machines, "machine"),
		checkLength("final", r.Final, in.machines, "machine"), checkLength("setup needs job", r.SetupNeedsJob, in.machines, "machine"),
	)
	for machine := 0; machine < in.machines && err == nil; machine++ {
		if err = in.checkMachine(r, machine); err != nil {
			return fmt.Errorf("machine %s: %w", in.MachineName(machine), err)
		}
	}
	return cmp.Or(err, in.checkFrozen(r.Frozen), in.checkPrecedences(r.Precedences))
}

func (f Flow) check() error {
	if !slices.Contains([]Flow{"", Buffered, Blocking, NoWait}, f) {
		return fmt.Errorf("the flow %s is none of %s, %s and %s", draft.Quote(string(f)), Buffered, Blocking, NoWait)
	}
	return nil
}

func checkLength[T any](name string, values []T, length int, of string) error {
	if values != nil && len(values) != length {
		return fmt.Errorf("%s: %d values for %s", name, len(values), plural(length, of))
	}
	return nil
}

func (in *Instance) checkByJob(name string, values []int64, least int64, isDate bool) error {
	if err := checkLength(name, values, in.jobs, "job"); err != nil {
		return err
	}
	for job, value := range values {
		if value < least || value > MaxHorizon && (!isDate || value != NoDate) {
			return fmt.Errorf("job %s: invalid %s %d", in.JobName(job), name, value)
		}
	}
	return nil
}

func (in *Instance) checkMachine(r *Rules, machine int) error {
	if t := valueAt(r.Available, machine, 0); t < 0 || t > MaxHorizon {
		return fmt.Errorf("it cannot be available from %d", t)
	}
	for _, b := range valueAt(r.Breaks, machine, nil) {
		if b.To < b.From {
			return fmt.Errorf("the break from %v to %v ends before it starts", in.Time(b.From), in.Time(b.To))
		} else if b.From < 0 || b.To > MaxHorizon {
			return fmt.Errorf("invalid break from %d to %d", b.From, b.To)
		}
	}
	if r.Final != nil && r.Final[machine] == nil {
		return errors.New("its final cleanings are missing")
	}
	return in.checkByJob("final cleaning", valueAt(r.Final, machine, nil), 0, false)
}

func (in *Instance) checkJob(job int) error {
	if job < 0 || job >= in.jobs {
		return fmt.Errorf("there is no job %d: the jobs are 1 to %d", job+1, in.jobs)
	}
	return nil
}

func (in *Instance) checkFrozen(frozen []int) error {
	seen := make([]bool, in.jobs)
	for _, job := range frozen {
		if err := in.checkJob(job); err != nil {
			return fmt.Errorf("frozen jobs: %w", err)
		}
		if seen[job] {
			return fmt.Errorf("job %s is frozen twice", in.JobName(job))
		}
		seen[job] = true
	}
	return nil
}

// checkPrecedences refuses a cycle, and names its jobs.
func (in *Instance) checkPrecedences(precedences []Precedence) error {
	after := make([][]int, in.jobs)
	for _, p := range precedences {
		if err := cmp.Or(in.checkJob(p.Before), in.checkJob(p.After)); err != nil {
			return fmt.Errorf("precedences: %w", err)
		}
		after[p.Before] = append(after[p.Before], p.After)
	}
	var path []int
	onPath, cleared := make([]bool, in.jobs), make([]bool, in.jobs)
	var findsCycle func(job int) bool
	findsCycle = func(job int) bool {
		if cleared[job] {
			return false
		}
		if path = append(path, job); onPath[job] {
			path = path[slices.Index(path, job):]
			return true
		}
		if onPath[job] = true; slices.ContainsFunc(after[job], findsCycle) {
			return true
		}
		path, cleared[job] = path[:len(path)-1], true
		return false
	}
	for job := range in.jobs {
		if findsCycle(job) {
			cycle := in.JobName(path[0])
			for _, next := range path[1:] {
				cycle += " before " + in.JobName(next)
			}
			return fmt.Errorf("the precedences form a cycle: %s", cycle)
		}
	}
	return nil
}
