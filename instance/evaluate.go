package instance

import "fmt"

// Operation is one job's visit to one machine. The setup starts as soon as the
// machine is free, and may end before the job arrives.
type Operation struct {
	Job, Machine         int
	SetupStart, SetupEnd int64
	Start, End           int64
}

// Schedule returns the earliest times of every operation when the jobs run in
// the given order, job by job and within a job machine by machine. It is the
// plain evaluator, and shares no code with any solving method.
func (in *Instance) Schedule(sequence []int) ([]Operation, error) {
	operations := make([]Operation, 0, in.jobs*in.machines)
	if err := in.walk(sequence, func(op Operation) { operations = append(operations, op) }); err != nil {
		return nil, err
	}
	return operations, nil
}

// Makespan returns the end of the last operation of [Instance.Schedule].
func (in *Instance) Makespan(sequence []int) (int64, error) {
	var makespan int64
	err := in.walk(sequence, func(op Operation) { makespan = op.End })
	return makespan, err
}

func (in *Instance) walk(sequence []int, visit func(Operation)) error {
	if err := in.checkPermutation(sequence); err != nil {
		return err
	}
	free := make([]int64, in.machines)
	previous := in.Dummy()
	for _, job := range sequence {
		var arrival int64
		for machine := range in.machines {
			op := Operation{Job: job, Machine: machine, SetupStart: free[machine]}
			op.SetupEnd = op.SetupStart + in.Setup(previous, job)[machine]
			op.Start = max(op.SetupEnd, arrival)
			op.End = op.Start + in.Processing(job)[machine]
			free[machine], arrival = op.End, op.End
			visit(op)
		}
		previous = job
	}
	return nil
}

// checkPermutation numbers jobs from 1 in its messages, as users do.
func (in *Instance) checkPermutation(sequence []int) error {
	seen := make([]bool, in.jobs)
	for _, job := range sequence {
		if job < 0 || job >= in.jobs {
			return fmt.Errorf("there is no job %d: the jobs are 1 to %d", job+1, in.jobs)
		}
		if seen[job] {
			return fmt.Errorf("job %d is repeated", job+1)
		}
		seen[job] = true
	}
	for job, present := range seen {
		if !present {
			return fmt.Errorf("job %d is missing", job+1)
		}
	}
	return nil
}
