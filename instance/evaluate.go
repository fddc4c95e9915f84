package instance

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sort"
)

// Operation is one job's visit to one machine. The setup starts as soon as the rules
// allow, and may end before the job arrives. A break can make either last longer.
type Operation struct {
	Job, Machine         int
	SetupStart, SetupEnd int64
	Start, End           int64
	// Previous is the machine's job before, or the dummy.
	Previous int
	// Leaves is when the job leaves the machine: later than End only if it is blocked.
	Leaves int64
}

// Cleaning is the [Rules.Final] work after a machine's last job.
type Cleaning struct {
	Job, Machine int
	Start, End   int64
}

// Rule is a kind of rule that a sequence can break.
type Rule int

// The rules that a sequence can break.
const (
	// DeadlineRule is broken by a Job that is complete too late, By so many ticks.
	DeadlineRule Rule = iota
	// PrecedenceRule is broken by a Job that stands before the Other, which must come first.
	PrecedenceRule
	// FrozenRule is broken by a frozen Job in whose place the Other stands.
	FrozenRule
	// ChangeoverRule is broken by a Job that follows the Other, or the dummy, on a
	// Machine that forbids it. That changeover then takes no time.
	ChangeoverRule
)

// Violation is a rule that a sequence breaks. Each [Rule] says which fields count.
type Violation struct {
	Rule                Rule
	Job, Other, Machine int
	By                  int64
}

// Evaluation is what a sequence comes to.
type Evaluation struct {
	// Measures are exact if [Instance.Levels] accepts them as an objective. One
	// that passes the range of an int64 stays at its end.
	Measures Measures
	// Completions holds, by job, its end on the last machine that it visits.
	Completions []int64
	// Cleanings leaves out those that take no time.
	Cleanings []Cleaning
	// Violations is empty if the sequence is feasible.
	Violations []Violation
}

// Evaluate works out the schedule in which the jobs run in the given order, and each
// operation starts as early as the rules allow. It is the plain evaluator, and shares
// no code with any solving method. Only a sequence that is no order of all jobs is an
// error.
func (in *Instance) Evaluate(sequence []int) (Evaluation, error) {
	return in.walk(sequence, func(Operation) {})
}

// Schedule returns the operations of [Instance.Evaluate], job by job and within a job
// machine by machine.
func (in *Instance) Schedule(sequence []int) ([]Operation, error) {
	operations := make([]Operation, 0, in.jobs*in.machines)
	if _, err := in.walk(sequence, func(op Operation) { operations = append(operations, op) }); err != nil {
		return nil, err
	}
	return operations, nil
}

// Makespan returns that of [Instance.Evaluate], whether or not a rule is broken.
func (in *Instance) Makespan(sequence []int) (int64, error) {
	e, err := in.Evaluate(sequence)
	return e.Measures[Makespan], err
}

// line is the machines as the jobs so far have left them.
type line struct {
	in   *Instance
	free []int64
	last []int
}

func (in *Instance) walk(sequence []int, visit func(Operation)) (Evaluation, error) {
	if err := in.checkPermutation(sequence); err != nil {
		return Evaluation{}, err
	}
	e := Evaluation{Completions: make([]int64, in.jobs), Violations: in.misplaced(sequence)}
	l := line{in, make([]int64, in.machines), slices.Repeat([]int{in.Dummy()}, in.machines)}
	copy(l.free, in.rules.Available)
	operations := make([]Operation, 0, in.machines)
	for _, job := range sequence {
		for _, op := range l.pass(job, operations) {
			visit(op)
			e.Completions[job] = op.End
			e.Measures.add(SetupTime, in.Setup(op.Previous, job)[op.Machine], 1)
			if in.Forbids(op.Previous, job, op.Machine) {
				e.Violations = append(e.Violations, Violation{Rule: ChangeoverRule, Job: job, Other: op.Previous, Machine: op.Machine})
			}
		}
		e.complete(&in.rules, job)
	}
	for machine, times := range in.rules.Final {
		if job := l.last[machine]; job != in.Dummy() && times[job] > 0 {
			start, end := in.work(machine, l.free[machine], times[job])
			e.Cleanings, e.Measures[Makespan] = append(e.Cleanings, Cleaning{job, machine, start, end}), max(e.Measures[Makespan], end)
			e.Measures.add(SetupTime, times[job], 1)
		}
	}
	return e, nil
}

// pass takes a job through the machines, and appends its operations.
func (l *line) pass(job int, operations []Operation) []Operation {
	in := l.in
	arrival := valueAt(in.rules.Release, job, 0)
	if in.rules.Flow == NoWait {
		arrival = max(arrival, l.startWithoutWaiting(job))
	}
	for machine, processing := range in.Processing(job) {
		if in.Skips(job, machine) {
			continue
		}
		op := Operation{Job: job, Machine: machine, Previous: l.last[machine]}
		setup, enters := in.Setup(op.Previous, job)[machine], max(arrival, l.free[machine])
		if valueAt(in.rules.SetupNeedsJob, machine, false) {
			op.SetupStart, op.SetupEnd = in.work(machine, enters, setup)
		} else {
			op.SetupStart, op.SetupEnd = in.work(machine, l.free[machine], setup)
			enters = max(arrival, op.SetupEnd)
		}
		if before := len(operations) - 1; before >= 0 && in.rules.Flow == Blocking {
			operations[before].Leaves, l.free[operations[before].Machine] = enters, enters
		}
		op.Start, op.End = in.work(machine, max(enters, op.SetupEnd), processing)
		op.Leaves, arrival, l.free[machine], l.last[machine] = op.End, op.End, op.End, job
		operations = append(operations, op)
	}
	return operations
}

// startWithoutWaiting returns the earliest start at which the job finds each machine ready.
func (l *line) startWithoutWaiting(job int) (start int64) {
	var way int64 // from the start to the machine
	for machine, processing := range l.in.Processing(job) {
		if l.in.Skips(job, machine) {
			continue
		}
		ready, setup := l.free[machine], l.in.Setup(l.last[machine], job)[machine]
		if valueAt(l.in.rules.SetupNeedsJob, machine, false) {
			processing += setup
		} else {
			ready += setup
		}
		start, way = max(start, ready-way), way+processing
	}
	return start
}

// work returns when so much work starts and ends, if it pauses over the machine's
// breaks. Work of no time waits for none.
func (in *Instance) work(machine int, earliest, duration int64) (start, end int64) {
	start, end = earliest, earliest+duration
	if in.rules.Breaks == nil || duration == 0 {
		return start, end
	}
	breaks := in.rules.Breaks[machine]
	for _, b := range breaks[sort.Search(len(breaks), func(k int) bool { return breaks[k].To > earliest }):] {
		if b.From >= end {
			break
		}
		if end += b.To - max(b.From, earliest); b.From <= earliest {
			start = b.To
		}
	}
	return start, end
}

// complete counts a job whose completion is known.
func (e *Evaluation) complete(rules *Rules, job int) {
	done, weight := e.Completions[job], valueAt(rules.Weight, job, 1)
	e.Measures[Makespan] = max(e.Measures[Makespan], done)
	e.Measures.add(Completion, done, weight)
	if due := valueAt(rules.Due, job, NoDate); done > due {
		e.Measures.add(Tardiness, done-due, weight)
		e.Measures.add(TardyJobs, 1, weight)
		e.Measures[MaxTardiness] = max(e.Measures[MaxTardiness], done-due)
	}
	if deadline := valueAt(rules.Deadline, job, NoDate); done > deadline {
		e.Violations = append(e.Violations, Violation{Rule: DeadlineRule, Job: job, By: done - deadline})
	}
}

// add adds a × b, neither of which is negative, without overflow.
func (m *Measures) add(measure Measure, a, b int64) {
	if high, low := bits.Mul64(uint64(a), uint64(b)); high == 0 && low <= uint64(math.MaxInt64-m[measure]) {
		m[measure] += int64(low)
	} else {
		m[measure] = math.MaxInt64
	}
}

// misplaced returns the rules that the order alone breaks.
func (in *Instance) misplaced(sequence []int) (violations []Violation) {
	for place, job := range in.rules.Frozen {
		if sequence[place] != job {
			violations = append(violations, Violation{Rule: FrozenRule, Job: job, Other: sequence[place]})
		}
	}
	if in.rules.Precedences == nil {
		return violations
	}
	places := make([]int, in.jobs)
	for place, job := range sequence {
		places[job] = place
	}
	seen := map[Precedence]bool{}
	for _, p := range in.rules.Precedences {
		if places[p.After] < places[p.Before] && !seen[p] {
			violations, seen[p] = append(violations, Violation{Rule: PrecedenceRule, Job: p.After, Other: p.Before}), true
		}
	}
	return violations
}

// checkPermutation numbers jobs from 1 in its messages, as users do.
func (in *Instance) checkPermutation(sequence []int) error {
	seen := make([]bool, in.jobs)
	for _, job := range sequence {
		if err := in.checkJob(job); err != nil {
			return err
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
