package onemachine

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/sdstpar/sdstpar/instance"
)

// set holds jobs.
type set []uint64

func newSets(n int) []set {
	words := n/64 + 1
	return slices.Collect(slices.Chunk(make(set, (n+1)*words), words))
}

func (s set) has(job int) bool { return s[job>>6]>>(job&63)&1 != 0 }
func (s set) add(job int)      { s[job>>6] |= 1 << (job & 63) }

func (s set) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for k, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(k<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// precedences say which jobs stand before which. No order of the search breaks one.
type precedences struct {
	// all has, by job, those that must come before it, and direct only the ones for
	// which that does not follow from the others.
	all    []set
	direct [][]int
	// leads says, by job, whether another must come after it.
	leads []bool
}

// findPrecedences returns the given precedences and those that the dates imply, or
// nil if there are none.
func (p *problem) findPrecedences(given []instance.Precedence) *precedences {
	own, before := slices.Repeat([]int{-1}, p.n+len(p.frozen)), newSets(p.n)
	for j, job := range p.jobs[:p.n] {
		own[job.number] = j
	}
	for _, pair := range given {
		if a, b := own[pair.Before], own[pair.After]; a >= 0 && b >= 0 {
			before[b].add(a)
		}
	}
	var found *precedences
	if p.hasWindows {
		found = closed(p.withImplied(before))
	}
	if found == nil { // Dates that contradict each other leave the nearest order to be found.
		found = closed(before)
	}
	if !slices.Contains(found.leads, true) {
		return nil
	}
	return found
}

// withImplied adds that a job comes before each one after which it would miss its
// deadline, even with its shortest setup.
func (p *problem) withImplied(given []set) []set {
	before := newSets(p.n)
	for job := range before {
		copy(before[job], given[job])
	}
	for a, first := range p.jobs[:p.n] {
		shortest := int64(never)
		for from := range p.n {
			if from != a {
				shortest = min(shortest, p.setup[from*(p.n+1)+a])
			}
		}
		for b, second := range p.jobs[:p.n] {
			if b != a && second.earliest+shortest+first.processing > first.deadline {
				before[b].add(a)
			}
		}
	}
	return before
}

// closed works out all that follows from each job's predecessors; nil for a cycle.
func closed(before []set) *precedences {
	n := len(before) - 1
	order := make([]int, n)
	for j := range order {
		order[j] = j
	}
	order = sorted(order, before)
	p := &precedences{all: newSets(n), direct: make([][]int, n), leads: make([]bool, n)}
	for place, job := range order {
		if slices.ContainsFunc(order[place:], before[job].has) {
			return nil
		}
		for _, other := range slices.Backward(order[:place]) {
			if !before[job].has(other) || p.all[job].has(other) {
				continue
			}
			p.direct[job], p.leads[other] = append(p.direct[job], other), true
			p.all[job].add(other)
			for k, word := range p.all[other] {
				p.all[job][k] |= word
			}
		}
	}
	return p
}

// sorted returns the jobs in their order, but with each one's predecessors pulled
// ahead of it.
func sorted(jobs []int, before []set) []int {
	order, seen := make([]int, 0, len(jobs)), make([]bool, len(jobs))
	var visit func(job int)
	visit = func(job int) {
		seen[job] = true
		for other := range before[job].members() {
			if !seen[other] {
				visit(other)
			}
		}
		order = append(order, job)
	}
	for _, job := range jobs {
		if !seen[job] {
			visit(job)
		}
	}
	return order
}

// mayFollow reports whether a job can stand directly after another. Either may be the dummy.
func (p *precedences) mayFollow(from, to int) bool {
	switch dummy := len(p.direct); {
	case from == dummy:
		return len(p.direct[to]) == 0
	case to == dummy:
		return !p.leads[from]
	}
	return !p.all[from].has(to) && (!p.all[to].has(from) || slices.Contains(p.direct[to], from))
}
