// Package bound bounds every measure of a partial sequence from below, under all rules.
//
// The argument has three steps, and each drops only rules that can delay a job.
//
//  1. Sent down the line next, with the least setups that can lead into it and with
//     room to wait, a job gets its earliest completion. Jobs before it could only make
//     that later.
//  2. A job's load on a machine is its processing, and its least setup from another
//     remaining job. The machine's next job needs, beyond its load, at least the least
//     lead of step 1: its idle time, less what it saves by being first. So the k-th job
//     ends no sooner than that lead and the k shortest loads do, and has at least the
//     shortest tail of processing ahead. If s of the jobs skip the machine, they may
//     all be complete earlier, so this bounds the (k+s)-th completion. So does the
//     (k+s)-th of the earliest completions. The largest such bound is the position's slot.
//  3. The jobs take one slot each. The best such matching gives the earliest slot to
//     the earliest date, or to the largest weight. Weighted sums are also bounded by
//     each machine alone, for which the order of least load per weight is the best.
package bound

import (
	"math"
	"slices"
	"sort"
	"time"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
)

const (
	// none stands for the least of no times.
	none = math.MaxInt64
	// fewJobs is the number of jobs up to which it pays to find the least setups among them.
	fewJobs = 16
)

// Bounder holds the tables of one shop, and room to work in. It serves one goroutine.
type Bounder struct {
	shop *timing.Shop
	uses [len(instance.Measures{})]bool
	// exactSums says that weighted completions cannot overflow.
	exactSums, deadlines bool
	// By job and machine: the least setup from any job, and the processing on later machines.
	leastEver, tail []int64

	// leastTotal is, by job, the least setup of all machines together from any job. It
	// is nil unless that counts, and all machines have the same changeovers.
	leastTotal []int64

	// By job and machine: the least setup from a remaining job, and that from those or
	// the machine's last.
	inner, least []int64
	// lead is by machine, in working time. It may be negative.
	lead []int64
	// earliest is by job, and slots by position.
	earliest, slots []int64
	numbers         []int64
	late, order     []int
}

// New prepares the bounds on the makespan and on the measures that the objective uses.
// It takes a pass or two over the setups.
func New(shop *timing.Shop) *Bounder {
	n, m := shop.Jobs, shop.Machines
	b := &Bounder{
		shop: shop, leastEver: slices.Repeat([]int64{none}, n*m), tail: make([]int64, n*m),
		inner: make([]int64, n*m), least: make([]int64, n*m), lead: make([]int64, m), earliest: make([]int64, n),
		deadlines: slices.Min(shop.Rules.Deadline) != instance.NoDate,
	}
	for measure := range b.uses {
		b.uses[measure] = shop.Uses(instance.Measure(measure))
	}
	if b.uses[instance.Tardiness] {
		_, err := shop.In.Levels(instance.Objective(instance.Completion.String()))
		b.exactSums = err == nil
	}
	for from := range n {
		for to := range n {
			b.lower(b.row(b.leastEver, to), from, to)
		}
	}
	if b.uses[instance.SetupTime] && !shop.In.HasSkips() {
		b.leastTotal = slices.Repeat([]int64{none}, n)
		for from := range n {
			for to := range n {
				b.leastTotal[to] = min(b.leastTotal[to], b.totalSetup(from, to))
			}
		}
	}
	for job := range n {
		for i := m - 1; i > 0; i-- {
			b.tail[job*m+i-1] = b.tail[job*m+i] + shop.In.Processing(job)[i]
		}
	}
	return b
}

func (b *Bounder) row(table []int64, job int) []int64 {
	return table[job*b.shop.Machines:][:b.shop.Machines]
}

// lower lowers each machine's least setup to that of a changeover, if it can occur there.
func (b *Bounder) lower(least []int64, from, to int) {
	if from == to {
		return
	}
	in := b.shop.In
	always := !in.HasSkips() && !in.HasForbidden()
	for i, setup := range in.Setup(from, to) {
		if always || !in.Skips(from, i) && !in.Forbids(from, to, i) {
			least[i] = min(least[i], setup)
		}
	}
}

// Root returns measures that no feasible sequence can beat, or false if there is none.
func (b *Bounder) Root() (instance.Measures, bool) {
	state, placed := b.shop.Start(), make([]bool, b.shop.Jobs)
	for _, job := range b.shop.Rules.Frozen {
		b.shop.Append(&state, job)
		placed[job] = true
	}
	var rest []int
	for job := range placed {
		if !placed[job] {
			rest = append(rest, job)
		}
	}
	return b.After(&state, rest)
}

// After returns measures that no feasible sequence can beat which goes on from the
// state with the rest of the jobs, or false if it sees that there is none.
func (b *Bounder) After(state *timing.State, rest []int) (instance.Measures, bool) {
	if len(rest) == 0 {
		return b.shop.Close(state), state.Feasible()
	}
	measures := state.Measures
	if !state.Feasible() || !b.findLoads(state, rest) {
		return measures, false
	}
	b.findEarliest(state, rest)
	b.findSlots(state, rest, &measures)
	if b.leastTotal != nil {
		measures[instance.SetupTime] = max(measures[instance.SetupTime], state.Measures[instance.SetupTime]+b.changeovers(state, rest))
	}
	if b.deadlines && b.lateness(rest, b.shop.Rules.Deadline) > 0 {
		return measures, false
	}
	if b.uses[instance.MaxTardiness] {
		measures[instance.MaxTardiness] = max(measures[instance.MaxTardiness], b.lateness(rest, b.shop.Rules.Due))
	}
	if b.uses[instance.Tardiness] {
		measures[instance.Tardiness] += b.tardiness(state, rest)
	}
	if b.uses[instance.TardyJobs] {
		measures[instance.TardyJobs] += b.tardyJobs(rest)
	}
	if b.uses[instance.Completion] {
		measures[instance.Completion] += b.completion(state, rest)
	}
	return measures, true
}

// Work returns about the time that [Bounder.After] takes for so many jobs.
func (b *Bounder) Work(jobs int) time.Duration {
	return time.Duration(150 + jobs*(b.shop.Machines+2)*(20+2*min(jobs, 2*fewJobs)))
}

// findLoads finds the least setups, and reports whether a changeover leads into each job.
func (b *Bounder) findLoads(state *timing.State, rest []int) bool {
	in := b.shop.In
	for _, job := range rest {
		least, inner := b.row(b.least, job), b.row(b.inner, job)
		if len(rest) > fewJobs {
			copy(inner, b.row(b.leastEver, job))
		} else {
			for i := range inner {
				inner[i] = none
			}
			for _, from := range rest {
				b.lower(inner, from, job)
			}
		}
		for _, i := range b.shop.Route[job] {
			if least[i] = inner[i]; !in.Forbids(state.Last[i], job, i) {
				least[i] = min(least[i], in.Setup(state.Last[i], job)[i])
			}
			if least[i] == none {
				return false
			} else if inner[i] == none { // it must come first
				inner[i] = least[i]
			}
		}
	}
	return true
}

// load returns that of a job on a machine that it visits.
func (b *Bounder) load(job, machine int) int64 {
	return b.inner[job*b.shop.Machines+machine] + b.shop.In.Processing(job)[machine]
}

// findEarliest finds the earliest completions and the leads.
func (b *Bounder) findEarliest(state *timing.State, rest []int) {
	s := b.shop
	for i := range b.lead {
		b.lead[i] = none
	}
	for _, job := range rest {
		now, least, inner, processing := s.Rules.Release[job], b.row(b.least, job), b.row(b.inner, job), s.In.Processing(job)
		for _, i := range s.Route[job] {
			setup, stay := least[i], processing[i]
			if s.Rules.SetupNeedsJob[i] {
				setup, stay = 0, stay+setup
			}
			ready := s.End(i, state.Free[i], setup)
			now = max(now, ready)
			b.lead[i] = min(b.lead[i], b.workingTime(i, ready, now)+least[i]-inner[i])
			now = s.End(i, now, stay)
		}
		b.earliest[job] = now
	}
}

// workingTime returns the time between two moments that lies in no break of the machine.
func (b *Bounder) workingTime(machine int, from, to int64) int64 {
	working := to - from
	if b.shop.Rules.Breaks == nil {
		return working
	}
	breaks := b.shop.Rules.Breaks[machine]
	for k := sort.Search(len(breaks), func(k int) bool { return breaks[k].To > from }); k < len(breaks) && breaks[k].From < to; k++ {
		working -= min(to, breaks[k].To) - max(from, breaks[k].From)
	}
	return working
}

// findSlots finds the slots, and with them raises the makespan and the setup time.
func (b *Bounder) findSlots(state *timing.State, rest []int, measures *instance.Measures) {
	s := b.shop
	b.slots = b.slots[:0]
	for _, job := range rest {
		b.slots = append(b.slots, b.earliest[job])
	}
	slices.Sort(b.slots)
	for i, now := range state.Free {
		loads, tail, saved := b.numbers[:0], int64(none), int64(0)
		for _, job := range rest {
			if at := job*s.Machines + i; !s.In.Skips(job, i) {
				loads, tail, saved = append(loads, b.load(job, i)), min(tail, b.tail[at]), max(saved, b.inner[at]-b.least[at])
				measures[instance.SetupTime] += b.inner[at]
			}
		}
		measures[instance.SetupTime] -= saved
		b.numbers = loads
		slices.Sort(loads)
		slots, lead := b.slots[len(rest)-len(loads):], b.lead[i]
		for k, load := range loads {
			now, lead = s.End(i, now, max(0, lead+load)), min(0, lead+load)
			slots[k] = max(slots[k], now+tail)
		}
		if cleaning := b.leastCleaning(state, rest, i); cleaning > 0 {
			measures[instance.SetupTime] += cleaning
			measures[instance.Makespan] = max(measures[instance.Makespan], s.End(i, now, cleaning))
		}
	}
	measures[instance.Makespan] = max(measures[instance.Makespan], b.slots[len(rest)-1])
}

// leastCleaning returns the shortest final cleaning that the machine can still get.
func (b *Bounder) leastCleaning(state *timing.State, rest []int, machine int) int64 {
	if b.shop.Rules.Final == nil {
		return 0
	}
	final, least := b.shop.Rules.Final[machine], int64(none)
	for _, job := range rest {
		if !b.shop.In.Skips(job, machine) {
			least = min(least, final[job])
		}
	}
	switch last := state.Last[machine]; {
	case least != none:
		return least
	case last != b.shop.Jobs:
		return final[last]
	}
	return 0
}
