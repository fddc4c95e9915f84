package bound

import (
	"cmp"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
)

// sorted returns the jobs' values in rising order. The next call overwrites them.
func (b *Bounder) sorted(jobs []int, values []int64) []int64 {
	b.numbers = b.numbers[:0]
	for _, job := range jobs {
		b.numbers = append(b.numbers, values[job])
	}
	slices.Sort(b.numbers)
	return b.numbers
}

// lateness bounds the longest time by which a job passes its date.
func (b *Bounder) lateness(rest []int, dates []int64) (most int64) {
	for k, date := range b.sorted(rest, dates) {
		most = max(most, b.slots[k]-date, b.earliest[rest[k]]-dates[rest[k]])
	}
	return most
}

// tardiness is the larger of two bounds. In one, the least weight pays for the
// matching with the slots, and what each job weighs beyond that for its earliest
// completion. The other counts only the jobs that must be late, whose tardiness is
// their completion less a constant.
func (b *Bounder) tardiness(state *timing.State, rest []int) int64 {
	due, weight := b.shop.Rules.Due, b.shop.Rules.Weight
	lightest, counted := int64(none), b.order[:0]
	for _, job := range rest {
		if weight[job] > 0 && due[job] != instance.NoDate {
			lightest, counted = min(lightest, weight[job]), append(counted, job)
		}
	}
	b.order, b.late = counted, b.late[:0]
	var matched, alone, beyond, dates int64
	for k, date := range b.sorted(counted, due) {
		matched += max(0, b.slots[k]-date)
		if job := counted[k]; b.earliest[job] > due[job] {
			late := b.earliest[job] - due[job]
			alone, beyond, dates = alone+late, beyond+(weight[job]-lightest)*late, dates+weight[job]*due[job]
			b.late = append(b.late, job)
		}
	}
	bound := lightest*max(matched, alone) + beyond
	if b.exactSums && len(b.late) > 1 {
		bound = max(bound, b.completion(state, b.late)-dates)
	}
	return bound
}

// tardyJobs counts the jobs that must be late. Of the others, as many as find no slot
// in time are late too, at best the lightest.
func (b *Bounder) tardyJobs(rest []int) (sum int64) {
	due, weight := b.shop.Rules.Due, b.shop.Rules.Weight
	b.order = b.order[:0]
	for _, job := range rest {
		if b.earliest[job] > due[job] {
			sum += weight[job]
		} else if due[job] != instance.NoDate {
			b.order = append(b.order, job)
		}
	}
	inTime := 0
	for _, date := range b.sorted(b.order, due) {
		if b.slots[inTime] <= date {
			inTime++
		}
	}
	for _, w := range b.sorted(b.order, weight)[:len(b.order)-inTime] {
		sum += w
	}
	return sum
}

// completion bounds the weighted completions of some or all of the remaining jobs.
func (b *Bounder) completion(state *timing.State, jobs []int) int64 {
	weight := b.shop.Rules.Weight
	var matched, alone int64
	for k, w := range b.sorted(jobs, weight) {
		matched += w * b.slots[len(jobs)-1-k]
		alone += weight[jobs[k]] * b.earliest[jobs[k]]
	}
	bound := max(matched, alone)
	for machine, free := range state.Free {
		bound = max(bound, b.completionOn(machine, free, jobs))
	}
	return bound
}

// completionOn sees one machine alone, without its breaks.
func (b *Bounder) completionOn(machine int, now int64, jobs []int) (sum int64) {
	weight := b.shop.Rules.Weight
	b.order = b.order[:0]
	for _, job := range jobs {
		if weight[job] == 0 || b.shop.In.Skips(job, machine) {
			sum += weight[job] * b.earliest[job]
		} else {
			b.order = append(b.order, job)
		}
	}
	slices.SortFunc(b.order, func(j, k int) int {
		return cmp.Compare(b.load(j, machine)*weight[k], b.load(k, machine)*weight[j])
	})
	for _, job := range b.order {
		now += b.load(job, machine)
		sum += weight[job] * (b.lead[machine] + now + b.tail[job*b.shop.Machines+machine])
	}
	return sum
}

// totalSetup returns that of all machines, or none from a job to itself.
func (b *Bounder) totalSetup(from, to int) (sum int64) {
	if from == to {
		return none
	}
	for _, setup := range b.shop.In.Setup(from, to) {
		sum += setup
	}
	return sum
}

// changeovers bounds the setups to come in a shop without skips, where all machines
// take each job after the same one. One job comes next, and the others after one another.
func (b *Bounder) changeovers(state *timing.State, rest []int) (sum int64) {
	if len(rest) == 1 {
		return b.totalSetup(state.Last[0], rest[0])
	}
	next := int64(none)
	for _, job := range rest {
		least := b.leastTotal[job]
		if len(rest) <= fewJobs {
			least = none
			for _, from := range rest {
				least = min(least, b.totalSetup(from, job))
			}
		}
		sum, next = sum+least, min(next, b.totalSetup(state.Last[0], job)-least)
	}
	return sum + next
}
