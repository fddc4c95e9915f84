package instance

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// NoDate stands in [Rules.Due] and [Rules.Deadline] for a job that has none.
const NoDate = math.MaxInt64

// Flow says where a job may wait between two machines.
type Flow string

// The flows.
const (
	// Buffered lets any number of jobs wait between machines.
	Buffered Flow = "buffered"
	// Blocking keeps a job on its machine until the next one takes it.
	Blocking Flow = "blocking"
	// NoWait holds a job back at the start, so that it never waits later.
	NoWait Flow = "no-wait"
)

// Precedence says that one job stands somewhere before another in the sequence.
type Precedence struct{ Before, After int }

// Break is a time in which a machine stands still. Work and setups pause over it,
// and go on afterwards.
type Break struct{ From, To int64 }

// Rules are what a plant asks beyond the order of the machines. Times are in ticks,
// and any slice may be nil. Two more rules are [Instance.Skip] and [Instance.Forbid].
type Rules struct {
	// Release is, by job, when it is there. A setup for it may run earlier.
	Release []int64
	// Due is, by job, the time after which it is tardy, or [NoDate].
	Due []int64
	// Deadline is, by job, the time by which it must be complete, or [NoDate].
	Deadline []int64
	// Weight is, by job, in units of 10^-WeightDecimals. If nil, all weights are 1.
	Weight         []int64
	WeightDecimals int
	Precedences    []Precedence
	// Frozen lists the jobs with which the sequence starts, in order.
	Frozen []int
	// Available is, by machine, the time before which it does nothing.
	Available []int64
	// Breaks are by machine.
	Breaks [][]Break
	// Final is, by machine and job, the cleaning that follows if the job is its last.
	Final [][]int64
	// Flow is [Buffered] if empty.
	Flow Flow
	// SetupNeedsJob says, by machine, that a setup starts only once the job has arrived.
	SetupNeedsJob []bool
}

// Rules returns the shop's rules. The slices are the instance's own storage, and
// must not be changed. Each machine's breaks are in order and do not touch.
func (in *Instance) Rules() Rules {
	rules := in.rules
	rules.Flow = cmp.Or(rules.Flow, Buffered)
	return rules
}

// SetRules replaces the shop's rules, unless they are malformed. It keeps the
// slices, apart from the breaks, which it merges. Rules that merely cannot all hold
// are no error: the shop is then infeasible.
func (in *Instance) SetRules(rules Rules) error {
	if err := in.checkRules(&rules); err != nil {
		return err
	}
	rules.Breaks = mergedBreaks(rules.Breaks)
	if rules.Flow == NoWait && rules.Breaks != nil {
		return errors.New("a no-wait shop cannot have breaks")
	}
	if rules.Weight == nil {
		rules.WeightDecimals = 0
	}
	if !slices.Equal(rules.Due, in.rules.Due) {
		in.scale.due = nil
	}
	if in.rules = rules; !in.Plain() {
		in.endTolerance()
	}
	return nil
}

// Skip lets the job pass the machine by. It needs no setup there, and the machine's
// next setup is from the job before.
func (in *Instance) Skip(job, machine int) {
	if in.skips == nil {
		in.endTolerance()
		in.skips = make([]bool, len(in.processing))
	}
	in.skips[job*in.machines+machine], in.Processing(job)[machine] = true, 0
}

// Skips reports whether the job passes the machine by.
func (in *Instance) Skips(job, machine int) bool {
	return in.skips != nil && in.skips[job*in.machines+machine]
}

// Forbid rules out that the machine takes job to directly after job from, which may
// be the dummy.
func (in *Instance) Forbid(from, to, machine int) {
	if from == to || to == in.Dummy() {
		return
	}
	if in.forbidden == nil {
		in.endTolerance()
		in.forbidden = make([]bool, len(in.setups))
	}
	in.forbidden[(from*(in.jobs+1)+to)*in.machines+machine], in.Setup(from, to)[machine] = true, 0
}

// Forbids reports whether the changeover is ruled out on the machine.
func (in *Instance) Forbids(from, to, machine int) bool {
	return in.forbidden != nil && in.forbidden[(from*(in.jobs+1)+to)*in.machines+machine]
}

// HasSkips reports whether any job passes a machine by.
func (in *Instance) HasSkips() bool { return in.skips != nil }

// HasForbidden reports whether any changeover is ruled out.
func (in *Instance) HasForbidden() bool { return in.forbidden != nil }

// Plain reports whether no rule can delay an operation or rule out a sequence. Due
// dates and weights do neither.
func (in *Instance) Plain() bool {
	r := in.Rules()
	return r.Flow == Buffered && in.skips == nil && in.forbidden == nil && r.Breaks == nil &&
		len(r.Precedences)+len(r.Frozen) == 0 && !slices.Contains(r.SetupNeedsJob, true) && !anyDate(r.Deadline) &&
		largest(r.Release) == 0 && largest(r.Available) == 0 && largest(slices.Concat(r.Final...)) == 0
}

func anyDate(dates []int64) bool {
	return slices.ContainsFunc(dates, func(date int64) bool { return date != NoDate })
}

func largest(values []int64) (most int64) {
	for _, value := range values {
		most = max(most, value)
	}
	return most
}

// valueAt returns an element of a slice of [Rules], which may be nil.
func valueAt[T any](values []T, index int, fallback T) T {
	if values == nil {
		return fallback
	}
	return values[index]
}

// mergedBreaks returns nil if no break takes time.
func mergedBreaks(given [][]Break) (merged [][]Break) {
	for machine, breaks := range given {
		var kept []Break
		for _, b := range slices.SortedFunc(slices.Values(breaks), func(a, b Break) int { return cmp.Compare(a.From, b.From) }) {
			if last := len(kept) - 1; last >= 0 && b.From <= kept[last].To {
				kept[last].To = max(kept[last].To, b.To)
			} else if b.From < b.To {
				kept = append(kept, b)
			}
		}
		if kept != nil && merged == nil {
			merged = make([][]Break, len(given))
		}
		if kept != nil {
			merged[machine] = kept
		}
	}
	return merged
}
