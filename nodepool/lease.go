package nodepool

import (
	"math"
	"slices"
)

// Lease stands for the nodes that someone took from a pool and has not
// finished. It must end with [Lease.Release] or [Lease.Suspend].
type Lease[N any] struct {
	pool  *Pool[N]
	held  []Item[N]
	bound float64 // the least of held
}

func (l *Lease[N]) hold(items []Item[N]) {
	clear(l.held)
	l.held, l.bound = append(l.held[:0], items...), math.Inf(1)
	for _, item := range items {
		l.bound = min(l.bound, item.Bound)
	}
}

// Update replaces the lease's nodes with those that the holder keeps and, in
// the same step, gives the others to the pool.
func (l *Lease[N]) Update(kept, given []Item[N]) {
	l.pool.mu.Lock()
	defer l.pool.mu.Unlock()
	l.pool.push(given)
	l.hold(kept)
}

// Release gives items, all that is left of the work, to the pool and ends the
// lease.
func (l *Lease[N]) Release(items ...Item[N]) {
	l.pool.mu.Lock()
	defer l.pool.mu.Unlock()
	l.pool.push(items)
	l.end()
}

// Suspend is [Lease.Release] for a depth-first search: the items are taken
// before any others, the last one first, so that the pool does not grow.
func (l *Lease[N]) Suspend(items ...Item[N]) {
	p := l.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, item := range items {
		p.suspended.push(item)
		p.added(item)
	}
	l.end()
}

func (l *Lease[N]) end() {
	p := l.pool
	p.leases = slices.DeleteFunc(p.leases, func(other *Lease[N]) bool { return other == l })
	p.wakeIfExhausted()
}
