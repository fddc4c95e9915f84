package family

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/instance"
)

const (
	maxFamilies, maxFamilyMachines = 14, 32
	// Jobs are of one family if their setups are below this share of the mean.
	familyShare = 0.2
)

// find returns the sets of jobs that are joined by short setups, if there
// are a few. Any other partition would give valid bounds too, only weaker.
func find(in *instance.Instance) [][]int {
	jobs := in.Jobs()
	length := func(from, to int) (sum float64) {
		for _, setup := range in.Setup(from, to) {
			sum += float64(setup)
		}
		return sum
	}
	short := 0.0
	for arc := range jobs * jobs {
		short += familyShare * length(arc/jobs, arc%jobs) / float64(jobs*jobs)
	}
	var families [][]int
	seen := make([]bool, jobs)
	for start := range jobs {
		if seen[start] {
			continue
		}
		members := []int{start}
		seen[start] = true
		for k := 0; k < len(members); k++ {
			for job := range jobs {
				if !seen[job] && max(length(members[k], job), length(job, members[k])) < short {
					seen[job], members = true, append(members, job)
				}
			}
		}
		families = append(families, members)
	}
	if len(families) < 2 || len(families) > min(maxFamilies, jobs/2) || in.Machines() > maxFamilyMachines {
		return nil
	}
	return families
}

// isPartition reports whether each job is in one family, and none is empty.
func isPartition(families [][]int, jobs int) bool {
	members := slices.Concat(families...)
	slices.Sort(members)
	return len(members) == jobs && len(slices.Compact(members)) == jobs &&
		!slices.ContainsFunc(families, func(members []int) bool { return len(members) == 0 })
}

// family is what holds for a batch of some jobs, whichever they are and in
// whatever order.
type family struct {
	// setups is the least setup on each machine after each family, and the dummy.
	setups [][]int64
	// lags has an entry for each two machines, ordered by the later one.
	lags []lag
	// tails is the least work of a job after each machine.
	tails []int64
}

// lag says how long after an earlier machine a later one must follow, for one family.
type lag struct {
	// first and last are the least time from machine to machine of a batch's first
	// start, and of its last end.
	first, last int64
	// whole is the least time from the start of all the jobs on the earlier machine
	// to their end on the later, less their work there.
	whole int64
	// surplus is the earlier machine's work less the later one's, and leastSurplus is the
	// least that this can be for a part of the jobs.
	surplus, leastSurplus int64
}

func newFamily(in *instance.Instance, families [][]int, members []int) family {
	machines := in.Machines()
	f := family{tails: make([]int64, machines)}
	for _, before := range append(slices.Clone(families), []int{in.Dummy()}) {
		least := slices.Repeat([]int64{math.MaxInt64}, machines)
		for _, from := range before {
			for _, to := range members {
				for machine, setup := range in.Setup(from, to) {
					least[machine] = min(least[machine], setup)
				}
			}
		}
		f.setups = append(f.setups, least)
	}
	for later := range machines {
		for earlier := range later {
			s := newLag(in, members, earlier, later)
			if f.lags = append(f.lags, s); later == machines-1 {
				f.tails[earlier] = s.last
			}
		}
	}
	return f
}

// newLag treats the machines in between as mere delays. Johnson's rule, as Mitten
// extended it to delays, then gives the best order.
func newLag(in *instance.Instance, members []int, earlier, later int) lag {
	type job struct{ head, tail, delay int64 }
	s, jobs := lag{first: math.MaxInt64, last: math.MaxInt64}, make([]job, len(members))
	for k, member := range members {
		work, j := in.Processing(member), &jobs[k]
		j.head, j.tail = work[earlier], work[later]
		for _, time := range work[earlier+1 : later] {
			j.delay += time
		}
		s.first, s.last = min(s.first, j.head+j.delay), min(s.last, j.delay+j.tail)
		s.leastSurplus += min(0, j.head-j.tail)
	}
	rank := func(j job) int64 {
		if j.head < j.tail {
			return j.head + j.delay
		}
		return math.MaxInt64 - j.delay - j.tail
	}
	slices.SortFunc(jobs, func(a, b job) int { return cmp.Compare(rank(a), rank(b)) })
	for _, j := range jobs {
		s.whole = max(s.whole, s.surplus+j.head+j.delay)
		s.surplus += j.head - j.tail
	}
	return s
}
