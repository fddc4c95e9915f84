// Package moves changes a sequence in ways that keep its frozen jobs and precedences.
package moves

import (
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
)

// Move exchanges the jobs at the places [A, B) with those at [C, D), where
// A < B ≤ C < D. If B is C, it shifts one block past the other.
type Move struct{ A, B, C, D int }

// Shift returns the move that takes the block [from, to) to the gap before a place
// outside it, other than to.
func Shift(from, to, gap int) Move {
	if gap < from {
		return Move{gap, from, from, to}
	}
	return Move{from, to, to, gap}
}

// Swap returns the move that exchanges the jobs at two different places.
func Swap(a, b int) Move { return Move{min(a, b), min(a, b) + 1, max(a, b), max(a, b) + 1} }

// Rules are those that concern the order alone. They never change.
type Rules struct {
	Frozen []int
	// Before and After list, by job, the jobs that must stand before and after it. They
	// leave out frozen jobs, whose precedences no move can keep or break.
	Before, After [][]int
	// Free says that both are empty for every job.
	Free bool
}

// NewRules returns the shop's.
func NewRules(shop *timing.Shop) *Rules {
	r := &Rules{Frozen: shop.Rules.Frozen, Before: make([][]int, shop.Jobs), After: make([][]int, shop.Jobs), Free: true}
	frozen := r.frozenSet()
	for _, p := range shop.Rules.Precedences {
		if !frozen[p.Before] && !frozen[p.After] {
			r.Before[p.After], r.After[p.Before], r.Free = append(r.Before[p.After], p.Before), append(r.After[p.Before], p.After), false
		}
	}
	return r
}

func (r *Rules) frozenSet() []bool {
	frozen := make([]bool, len(r.Before))
	for _, job := range r.Frozen {
		frozen[job] = true
	}
	return frozen
}

// Repair returns an order of all jobs that keeps the rules. It follows the wish, but
// pulls forward whatever must stand before a job.
func (r *Rules) Repair(wish []int) []int {
	sequence, placed := append(make([]int, 0, len(wish)), r.Frozen...), r.frozenSet()
	rank := make([]int, len(wish))
	for place, job := range wish {
		rank[job] = place
	}
	var place func(job int)
	place = func(job int) {
		if placed[job] {
			return
		}
		placed[job] = true
		for _, other := range slices.SortedFunc(slices.Values(r.Before[job]), func(a, b int) int { return rank[a] - rank[b] }) {
			place(other)
		}
		sequence = append(sequence, job)
	}
	for _, job := range wish {
		place(job)
	}
	return sequence
}

// Order is a sequence that keeps the rules.
type Order struct {
	// Jobs is the sequence, and Place its inverse. Only the methods change them.
	Jobs, Place []int
	rules       *Rules
	spare       []int
}

// NewOrder returns an order that must be given a sequence by [Order.Set].
func NewOrder(rules *Rules) *Order {
	n := len(rules.Before)
	return &Order{Jobs: make([]int, n), Place: make([]int, n), rules: rules}
}

// Set copies a sequence that keeps the rules.
func (o *Order) Set(sequence []int) {
	for place, job := range sequence {
		o.Jobs[place], o.Place[job] = job, place
	}
}

// First returns the first place that is not frozen.
func (o *Order) First() int { return len(o.rules.Frozen) }

// Gaps returns the first and the last gap that the block [from, to) may shift to.
// A gap has the number of the place after it.
func (o *Order) Gaps(from, to int) (first, last int) {
	first, last = o.First(), len(o.Jobs)
	if o.rules.Free {
		return first, last
	}
	for _, job := range o.Jobs[from:to] {
		for _, other := range o.rules.Before[job] {
			if place := o.Place[other]; place < from {
				first = max(first, place+1)
			}
		}
		for _, other := range o.rules.After[job] {
			if place := o.Place[other]; place >= to {
				last = min(last, place)
			}
		}
	}
	return first, last
}

// Allows reports whether a move of jobs that are not frozen keeps the precedences.
func (o *Order) Allows(m Move) bool {
	if o.rules.Free {
		return true
	}
	_, last := o.Gaps(m.A, m.B)
	first, _ := o.Gaps(m.C, m.D)
	return last >= m.D && first <= m.A
}

// Apply makes a move.
func (o *Order) Apply(m Move) {
	o.spare = append(append(append(o.spare[:0], o.Jobs[m.C:m.D]...), o.Jobs[m.B:m.C]...), o.Jobs[m.A:m.B]...)
	for k, job := range o.spare {
		o.Jobs[m.A+k], o.Place[job] = job, m.A+k
	}
}
