package kernel

import (
	"math"
	"math/bits"

	"github.com/sdstpar/sdstpar/internal/simd"
)

// Row is a subset table's entry for one set of jobs: a cost for each job.
type Row [Width]uint16

// Never is the largest cost, which stands for all larger ones too.
const Never = math.MaxUint16

// MachineBound bounds the time that each machine needs for a set of jobs: the sum of
// their loads plus the least of their tails. Here a [Group] runs across machines.
// There are [Width] of them, one a job, for each [Width] machines.
type MachineBound struct{ Loads, Tails []Group }

// Probe takes a step for one group, of which the jobs in rest are unplaced. A
// job's cost also includes its entry in table[rest]. A job is dead if on some
// machine its start plus the machine bound for rest is past the cutoff.
//
// Probe returns the live jobs that are within the limit, and does not set
// s.Within. The record receives the weighted sums of the other live jobs, rounded
// down, and Never elsewhere.
func Probe(set simd.Set, s *Step, table []Row, rest uint32, record *Row) (within uint32) {
	if set != simd.Plain {
		return probe(set, s, table, rest, record)
	}
	s.Machines.need(rest, s.Need)
	live := rest
	for job, end := range s.advance(0, s.Need) {
		if end > s.Cutoff {
			live &^= 1 << job
		}
	}
	s.Sums = s.Cost[0]
	for job, entry := range &table[rest] {
		s.Cost[0][job] += float32(entry)
	}
	within = s.charge(0) & live
	for job, sum := range &s.Sums {
		if record[job] = Never; (live&^within)>>job&1 != 0 {
			record[job] = uint16(min(sum, Never))
		}
	}
	return within
}

func (b *MachineBound) need(rest uint32, need []Group) {
	for chunk := range need {
		for machine := range Width {
			sum, tail := float32(0), float32(math.Inf(1))
			for jobs := rest; jobs != 0; jobs &= jobs - 1 {
				at := chunk*Width + bits.TrailingZeros32(jobs)
				sum, tail = sum+b.Loads[at][machine], min(tail, b.Tails[at][machine])
			}
			need[chunk][machine] = sum + tail
		}
	}
}

// Merge lowers the rows of the given sets to the records.
func Merge(set simd.Set, table []Row, sets []uint32, records []Row) {
	if set != simd.Plain && len(sets) > 0 {
		merge(table, sets, records)
		return
	}
	for k, jobs := range sets {
		for job, cost := range &records[k] {
			table[jobs][job] = min(table[jobs][job], cost)
		}
	}
}

// Arcs are the costs by which [Spread] extends a set.
type Arcs struct {
	cost [Width]Row
	only [Width]Row // 0 at the row's own job, and Never elsewhere
}

// NewArcs returns arcs among that many jobs.
func NewArcs(jobs int, cost func(from, to int) uint16) *Arcs {
	a := new(Arcs)
	for from := range jobs {
		for to := range Width {
			a.cost[from][to], a.only[from][to] = Never, Never
			if to < jobs && to != from {
				a.cost[from][to] = cost(from, to)
			}
		}
		a.only[from][from] = 0
	}
	return a
}

// Spread is the Held-Karp recurrence for the sets from first up to end, whose
// subsets below first must be done. An entry for a job outside its row's set is
// the cost of the set and then that job, and is lowered to the cheapest extension
// of such an entry. An entry for a job inside is the cost of the set with that
// job last: it is lowered to the same value, but is not extended.
func Spread(set simd.Set, table []Row, arcs *Arcs, first, end uint32) {
	if first = max(first, 1); set != simd.Plain && first < end {
		spread(set, table, arcs, first, end)
		return
	}
	for jobs := first; jobs < end; jobs++ {
		var row Row
		for job := range row {
			row[job] = Never
		}
		for members := jobs; members != 0; members &= members - 1 {
			last := bits.TrailingZeros32(members)
			cost := table[jobs&^(1<<last)][last]
			table[jobs][last] = min(table[jobs][last], cost)
			for job, arc := range &arcs.cost[last] {
				row[job] = uint16(min(uint32(row[job]), uint32(cost)+uint32(arc)))
			}
		}
		for others := ^jobs; others != 0; others &= others - 1 {
			job := bits.TrailingZeros32(others)
			table[jobs][job] = min(table[jobs][job], row[job])
		}
	}
}
