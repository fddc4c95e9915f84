// Package timing extends a partial schedule by one job under any rules. The
// heuristics, bounds and searches of the general path share it; the plain evaluator
// in the package instance, which checks them, does not.
package timing

import (
	"cmp"
	"slices"
	"sort"

	"github.com/sdstpar/sdstpar/instance"
)

// Shop is a shop with its objective, laid out for the methods. It never changes.
type Shop struct {
	In             *instance.Instance
	Jobs, Machines int
	// Rules has a value for every job and machine, but Breaks and Final may be nil.
	Rules  instance.Rules
	Levels []instance.Level
	// Route lists, by job, the machines that it visits.
	Route [][]int
}

// New prepares a valid shop.
func New(in *instance.Instance, levels []instance.Level) *Shop {
	n, m, r := in.Jobs(), in.Machines(), in.Rules()
	r.Release, r.Weight, r.Available = filled(r.Release, n, 0), filled(r.Weight, n, 1), filled(r.Available, m, 0)
	r.Due, r.Deadline = filled(r.Due, n, instance.NoDate), filled(r.Deadline, n, instance.NoDate)
	r.SetupNeedsJob = filled(r.SetupNeedsJob, m, false)
	s := &Shop{In: in, Jobs: n, Machines: m, Rules: r, Levels: levels, Route: make([][]int, n)}
	for job := range n {
		for machine := range m {
			if !in.Skips(job, machine) {
				s.Route[job] = append(s.Route[job], machine)
			}
		}
	}
	return s
}

func filled[T any](values []T, length int, fallback T) []T {
	if values == nil {
		return slices.Repeat([]T{fallback}, length)
	}
	return values
}

// Uses reports whether any level of the objective counts the measure.
func (s *Shop) Uses(m instance.Measure) bool {
	return slices.ContainsFunc(s.Levels, func(l instance.Level) bool { return l.Factors[m] != 0 })
}

// MakespanFactor returns that of the makespan in a level that counts nothing else, and else 0.
func (s *Shop) MakespanFactor(level int) int64 {
	if factors := s.Levels[level].Factors; factors == (instance.Measures{instance.Makespan: factors[instance.Makespan]}) {
		return factors[instance.Makespan]
	}
	return 0
}

// Values holds a value for each level of the objective, and zeros after them.
type Values [instance.MaxLevels]int64

// Compare orders values by priority.
func (v Values) Compare(other Values) int { return slices.Compare(v[:], other[:]) }

// Values returns those of the measures.
func (s *Shop) Values(measures instance.Measures) (values Values) {
	for k, level := range s.Levels {
		values[k] = level.Value(measures)
	}
	return values
}

// State is what the jobs of a partial sequence leave behind. Frozen jobs and
// precedences concern the order alone, and are left to the caller.
type State struct {
	// Free is, by machine, when it can start its next setup, and Last its last job.
	Free []int64
	Last []int
	// Measures are those so far. Only the ones that the objective uses are sure to be exact.
	Measures instance.Measures
	// Overdue adds up the time past deadlines, and Forbidden counts the forbidden changeovers.
	Overdue, Forbidden int64
}

// Start returns the state before the first job.
func (s *Shop) Start() State {
	return State{Free: slices.Clone(s.Rules.Available), Last: slices.Repeat([]int{s.Jobs}, s.Machines)}
}

// Set makes the state a copy of another, in its own storage.
func (t *State) Set(other *State) {
	free, last := t.Free[:0], t.Last[:0]
	*t = *other
	t.Free, t.Last = append(free, other.Free...), append(last, other.Last...) //nolint:gocritic // they are the state's own slices
}

// Feasible reports whether no deadline has passed and no changeover was forbidden.
func (t *State) Feasible() bool { return t.Overdue == 0 && t.Forbidden == 0 }

// Append adds a job to the state, and returns its completion.
func (s *Shop) Append(t *State, job int) int64 {
	r, processing, now := &s.Rules, s.In.Processing(job), s.Rules.Release[job]
	if r.Flow == instance.NoWait {
		now = max(now, s.heldBack(t, job))
	}
	blocked := -1
	for _, machine := range s.Route[job] {
		setup, stay := s.In.Setup(t.Last[machine], job)[machine], processing[machine]
		if t.Measures[instance.SetupTime] += setup; s.In.Forbids(t.Last[machine], job, machine) {
			t.Forbidden++
		}
		if r.SetupNeedsJob[machine] {
			setup, stay = 0, stay+setup
		}
		if now = max(now, s.End(machine, t.Free[machine], setup)); blocked >= 0 {
			t.Free[blocked] = now
		}
		now = s.End(machine, now, stay)
		if t.Free[machine], t.Last[machine] = now, job; r.Flow == instance.Blocking {
			blocked = machine
		}
	}
	m := &t.Measures
	m[instance.Makespan], m[instance.Completion] = max(m[instance.Makespan], now), m[instance.Completion]+r.Weight[job]*now
	if due := r.Due[job]; now > due {
		m[instance.Tardiness] += r.Weight[job] * (now - due)
		m[instance.TardyJobs] += r.Weight[job]
		m[instance.MaxTardiness] = max(m[instance.MaxTardiness], now-due)
	}
	if now > r.Deadline[job] {
		t.Overdue += now - r.Deadline[job]
	}
	return now
}

// heldBack returns the first start at which a job of a no-wait shop never waits.
func (s *Shop) heldBack(t *State, job int) (start int64) {
	var ahead int64
	for _, machine := range s.Route[job] {
		setup, stay := s.In.Setup(t.Last[machine], job)[machine], s.In.Processing(job)[machine]
		if s.Rules.SetupNeedsJob[machine] {
			setup, stay = 0, stay+setup
		}
		start, ahead = max(start, t.Free[machine]+setup-ahead), ahead+stay
	}
	return start
}

// Close returns the state's measures with the final cleanings.
func (s *Shop) Close(t *State) instance.Measures {
	m := t.Measures
	for machine, times := range s.Rules.Final {
		if last := t.Last[machine]; last != s.Jobs {
			m[instance.SetupTime] += times[last]
			m[instance.Makespan] = max(m[instance.Makespan], s.End(machine, t.Free[machine], times[last]))
		}
	}
	return m
}

// End returns when work that may start at a time is done, given the machine's breaks.
func (s *Shop) End(machine int, start, work int64) int64 {
	if s.Rules.Breaks == nil || work == 0 {
		return start + work
	}
	return endOverBreaks(s.Rules.Breaks[machine], start, work)
}

func endOverBreaks(breaks []instance.Break, now, work int64) int64 {
	for k := sort.Search(len(breaks), func(k int) bool { return breaks[k].To > now }); k < len(breaks) && now+work > breaks[k].From; k++ {
		now, work = breaks[k].To, work-max(0, breaks[k].From-now)
	}
	return now + work
}

// Score ranks sequences: first by how badly they break the rules, then by the objective.
type Score struct {
	// Broken counts the rules that are broken, and Overdue adds up the time past deadlines.
	Broken, Overdue int64
	Values          Values
}

// Feasible reports whether no rule is broken.
func (s Score) Feasible() bool { return s.Broken == 0 }

// Compare is negative if s is the better score.
func (s Score) Compare(other Score) int {
	return cmp.Or(cmp.Compare(s.Broken, other.Broken), cmp.Compare(s.Overdue, other.Overdue), s.Values.Compare(other.Values))
}
