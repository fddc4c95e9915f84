package onemachine

import (
	"cmp"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
)

const (
	// mostNeighbours is how many successors of a job an exchange tries.
	mostNeighbours = 16
	// never is the deadline of a job without one. Sums of times stay far from it.
	never = 1 << 61
)

// job is one that is not frozen. Its dates are those of its completion, and its
// weights include the objective's factors.
type job struct {
	number                            int // in the shop
	processing                        int64
	earliest, due, deadline           int64
	tardinessWeight, completionWeight int64
}

// problem is the shop after its frozen start. Jobs are numbered from 0 to n-1, and n
// is the dummy at both ends: setups from it follow the frozen jobs, and setups to it
// are cleanings. Values differ from the shop's by a constant.
type problem struct {
	n      int
	frozen []int
	jobs   []job
	start  int64
	// The factors of the objective, with its levels merged.
	perMakespan, perSetup  int64
	weighsJobs, hasWindows bool

	// setup is by from*(n+1)+to. length leaves out the least setup into each job, which
	// every order has, and makes a forbidden changeover longer than any other. barred,
	// which may be nil, has 1 for those.
	setup, length []int64
	barred        []int8
	// meanSetup and meanStep, with processing, give the scale of the times.
	meanSetup, meanStep float64
	// before is nil if the jobs may stand in any order.
	before *precedences
	// near lists, by job, those that may follow it directly, the nearest first.
	near [][]neighbour
}

type neighbour struct {
	job    int
	length int64
}

// newProblem leaves out the lists of neighbours, which take longest.
func newProblem(shop *timing.Shop) *problem {
	r, state := &shop.Rules, shop.Start()
	factors, _ := merged(shop)
	for _, number := range r.Frozen {
		shop.Append(&state, number)
	}
	p := &problem{
		n: shop.Jobs - len(r.Frozen), frozen: r.Frozen, start: state.Free[0],
		perMakespan: factors[instance.Makespan], perSetup: factors[instance.SetupTime],
		weighsJobs: weighsJobs(shop), hasWindows: released(shop) || hasDeadlines(shop),
	}
	for number := range shop.Jobs {
		if slices.Contains(r.Frozen, number) {
			continue
		}
		processing := shop.In.Processing(number)[0]
		earliest := max(p.start, r.Release[number]) + processing
		p.jobs = append(p.jobs, job{
			number: number, processing: processing,
			earliest: earliest, due: min(r.Due[number], never), deadline: max(earliest, min(r.Deadline[number], never)),
			tardinessWeight:  r.Weight[number] * factors[instance.Tardiness],
			completionWeight: r.Weight[number] * factors[instance.Completion],
		})
	}
	p.jobs = append(p.jobs, job{number: state.Last[0], due: never, deadline: never})
	p.copySetups(shop)
	p.before = p.findPrecedences(r.Precedences)
	p.measureArcs()
	return p
}

func (p *problem) copySetups(shop *timing.Shop) {
	size := p.n + 1
	p.setup = make([]int64, size*size)
	if shop.In.HasForbidden() {
		p.barred = make([]int8, size*size)
	}
	for i, from := range p.jobs {
		for j, to := range p.jobs[:p.n] {
			if i == j {
				continue
			}
			p.setup[i*size+j] = shop.In.Setup(from.number, to.number)[0]
			if shop.In.Forbids(from.number, to.number, 0) {
				p.barred[i*size+j] = 1
			}
		}
		if i < p.n && shop.Rules.Final != nil {
			p.setup[i*size+p.n] = shop.Rules.Final[0][from.number]
		}
	}
}

// measureArcs sets the lengths and the scale of the times.
func (p *problem) measureArcs() {
	size := p.n + 1
	least, longest := slices.Repeat([]int64{slices.Max(p.setup)}, size), slices.Max(p.setup)
	for from := range p.n {
		for to, setup := range p.setup[from*size:][:size] {
			if setup < least[to] && from != to && (p.barred == nil || p.barred[from*size+to] == 0) && (p.before == nil || !p.before.all[from].has(to)) {
				least[to] = setup
			}
		}
	}
	p.length = make([]int64, size*size)
	for from := range size {
		for to, setup := range p.setup[from*size:][:size] {
			p.length[from*size+to] = setup - least[to]
			p.meanSetup += float64(max(0, setup-least[to]))
		}
	}
	p.meanSetup /= float64(size * size)
	for _, job := range p.jobs {
		p.meanStep += float64(job.processing) / float64(size)
	}
	p.meanStep += 1 + p.meanSetup
	for arc, barred := range p.barred {
		p.length[arc] += int64(barred) * (4*longest + int64(p.meanStep))
	}
}

// listNeighbours adds the next job's list to near.
func (p *problem) listNeighbours() {
	from, size := len(p.near), p.n+1
	list := make([]neighbour, 0, mostNeighbours+1)
	for k := 1; k < size; k++ {
		to := (from + k) % size // so that ties do not favour the same jobs in every list
		length := p.length[from*size+to]
		if len(list) == mostNeighbours && length >= list[len(list)-1].length || p.before != nil && !p.before.mayFollow(from, to) {
			continue
		}
		at, _ := slices.BinarySearchFunc(list, length+1, func(a neighbour, b int64) int { return cmp.Compare(a.length, b) })
		list = slices.Insert(list, at, neighbour{to, length})[:min(len(list)+1, mostNeighbours)]
	}
	p.near = append(p.near, list)
}

// orderOf turns a sequence of the shop, or nil, into an order that keeps the
// precedences and has the dummy at both ends.
func (p *problem) orderOf(sequence []int) []int {
	rank := make([]int, p.n+len(p.frozen))
	for place, number := range sequence {
		rank[number] = place
	}
	order := make([]int, p.n)
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(a, b int) int { return rank[p.jobs[a].number] - rank[p.jobs[b].number] })
	return p.repaired(order)
}

// repaired returns an order of the jobs that keeps the precedences.
func (p *problem) repaired(order []int) []int {
	if p.before != nil {
		order = sorted(order, p.before.all)
	}
	return slices.Concat([]int{p.n}, order, []int{p.n})
}

// sequenceOf is the inverse of orderOf.
func (p *problem) sequenceOf(order []int) []int {
	sequence := slices.Clone(p.frozen)
	for _, j := range order[1 : p.n+1] {
		sequence = append(sequence, p.jobs[j].number)
	}
	return sequence
}
