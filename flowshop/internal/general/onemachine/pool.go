package onemachine

import (
	"math/rand/v2"
	"slices"
)

const (
	firstPoolSize = 10
	// patience is how many orders for each member a pool takes in without a new best,
	// before it starts again, a third larger.
	patience = 15
	// Orders are alike if fewer than one in so many changeovers differ.
	likeness = 5
)

// solution is an order and its outcome.
type solution struct {
	order []int
	outcome
}

// take makes the solution a copy of the path's, if that is better or it has none.
func (s *solution) take(t *path) bool {
	if len(s.order) > 0 && t.compare(s.outcome) >= 0 {
		return false
	}
	s.order, s.outcome = append(s.order[:0], t.order...), t.outcome
	return true
}

// pool holds good orders that differ from each other, the best first.
type pool struct {
	members []member
	size    int
	// stale counts the orders since the last that was the best.
	stale int
}

type member struct {
	solution
	// next is, by job, the one that follows it.
	next []int
}

func (m *member) distance(other *member) (differences int) {
	for job, next := range m.next {
		if next != other.next[job] {
			differences++
		}
	}
	return differences
}

func (p *pool) full() bool { return len(p.members) >= p.size }

// add keeps the solution's order. To make room it drops the worse of the two members
// that are most alike, or the worst if none are.
func (p *pool) add(s solution) (work int64) {
	m := member{s, make([]int, len(s.order)-1)}
	for k := range m.next {
		m.next[s.order[k]] = s.order[k+1]
	}
	at := 0
	for at < len(p.members) && p.members[at].compare(s.outcome) <= 0 {
		at++
	}
	if p.stale++; at == 0 {
		p.stale = 0
	}
	if p.stale > patience*p.size {
		*p = pool{size: min(p.size+p.size/3, 6*firstPoolSize)}
		return 0
	}
	if p.members = slices.Insert(p.members, at, m); len(p.members) <= p.size {
		return 0
	}
	drop, least := p.size, max(1, len(m.next)/likeness)
	for worse := range p.members {
		for better := range worse {
			if d := p.members[worse].distance(&p.members[better]); d < least {
				drop, least = worse, d
			}
		}
	}
	p.members = slices.Delete(p.members, drop, drop+1)
	return int64(p.size * p.size * len(m.next) / 4)
}

// cross returns a child of two members, without the dummy. It takes a random block of
// the first, and the order of the second either for the jobs in the block or for all
// others. The latter may break precedences.
func (p *pool) cross(random *rand.Rand) []int {
	k, n := random.IntN(p.size), len(p.members[0].next)-1
	first, second := p.members[k].order[1:n+1], p.members[(k+1+random.IntN(p.size-1))%p.size].order[1:n+1]
	length := n/4 + random.IntN(n/2+1)
	from := random.IntN(n - length + 1)
	block, inBlock := first[from:from+length], make([]bool, n)
	for _, job := range block {
		inBlock[job] = true
	}
	within := random.IntN(2) == 0
	taken := slices.DeleteFunc(slices.Clone(second), func(job int) bool { return inBlock[job] != within })
	if within {
		return slices.Concat(first[:from], taken, first[from+length:])
	}
	return slices.Insert(taken, from, block...)
}
