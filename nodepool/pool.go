// Package nodepool is the shared pool of open nodes of a parallel best-bound
// search, for a minimisation. It knows the nodes in progress as well, so its
// bound is valid at every moment and it can tell when the tree is exhausted.
package nodepool

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
)

// Item is an open node with its place in the pool's order.
type Item[N any] struct {
	Node N
	// Bound is a value that no solution below the node can beat. The least is
	// taken first.
	Bound float64
	// Estimate breaks ties between equal bounds, the least first.
	Estimate float64
	// Bytes is the memory that the node holds, for [Pool.Bytes].
	Bytes int
}

// Pool holds open nodes. The zero value is an empty pool, and all methods are
// safe for concurrent use.
type Pool[N any] struct {
	mu        sync.Mutex
	changed   sync.Cond
	open      heap[N]
	suspended stack[N]
	leases    []*Lease[N]

	// Written under the lock, and read without it on hot paths.
	bytes, size, waiting atomic.Int64
	// missed says that TakeSome came in vain, and nothing was added since.
	missed atomic.Bool
}

// Push adds open nodes.
func (p *Pool[N]) Push(items ...Item[N]) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.push(items)
}

func (p *Pool[N]) push(items []Item[N]) {
	for _, item := range items {
		p.open.push(item)
		p.added(item)
	}
}

func (p *Pool[N]) added(item Item[N]) {
	p.bytes.Add(int64(item.Bytes))
	if p.size.Add(1) == 1 {
		p.missed.Store(false)
	}
	p.changed.Signal()
}

func (p *Pool[N]) removed(item Item[N]) {
	p.bytes.Add(-int64(item.Bytes))
	p.size.Add(-1)
}

// Take removes the open node of least bound, waiting for one while others are
// in progress. The lease is nil if ctx is done or the tree is exhausted.
func (p *Pool[N]) Take(ctx context.Context) (Item[N], *Lease[N]) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.Len() == 0 && len(p.leases) > 0 {
		p.wait(ctx)
	}
	if ctx.Err() != nil || p.Len() == 0 {
		return Item[N]{}, nil
	}
	item := p.pop()
	return item, p.lease(item)
}

// TakeSome removes up to that many open nodes, the best first, under one lease.
// It does not wait, and leaves a node for each caller of [Pool.Take] that does:
// the lease is nil if there is none to spare.
func (p *Pool[N]) TakeSome(most int) ([]Item[N], *Lease[N]) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.Len() == 0 {
		p.missed.Store(true)
	}
	spare := p.Len() - int(p.waiting.Load())
	if spare <= 0 {
		return nil, nil
	}
	items := make([]Item[N], min(max(1, most), spare))
	for k := range items {
		items[k] = p.pop()
	}
	return items, p.lease(items...)
}

func (p *Pool[N]) pop() (item Item[N]) {
	if len(p.suspended.items) > 0 {
		item = p.suspended.pop()
	} else {
		item = p.open.pop()
	}
	p.removed(item)
	return item
}

func (p *Pool[N]) lease(items ...Item[N]) *Lease[N] {
	lease := &Lease[N]{pool: p}
	lease.hold(items)
	p.leases = append(p.leases, lease)
	return lease
}

func (p *Pool[N]) wait(ctx context.Context) {
	if p.changed.L == nil {
		p.changed.L = &p.mu
	}
	stop := context.AfterFunc(ctx, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.changed.Broadcast()
	})
	defer stop()
	p.waiting.Add(1)
	defer p.waiting.Add(-1)
	for p.Len() == 0 && len(p.leases) > 0 && ctx.Err() == nil {
		p.changed.Wait()
	}
}

// Prune drops the open nodes whose bound is at least cutoff.
func (p *Pool[N]) Prune(cutoff float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	wanted := func(item Item[N]) bool {
		if item.Bound >= cutoff {
			p.removed(item)
		}
		return item.Bound < cutoff
	}
	p.open.keep(wanted)
	p.suspended.keep(wanted)
	p.wakeIfExhausted()
}

func (p *Pool[N]) wakeIfExhausted() {
	if len(p.leases) == 0 && p.Len() == 0 {
		p.changed.Broadcast()
	}
}

// Bound returns the least bound of all nodes, open or in progress, and +Inf
// once the tree is exhausted.
func (p *Pool[N]) Bound() float64 {
	p.mu.Lock()
	defer p.mu.Unlock()
	bound := p.suspended.bound()
	if len(p.open) > 0 {
		bound = min(bound, p.open[0].Bound)
	}
	for _, lease := range p.leases {
		bound = min(bound, lease.bound)
	}
	return bound
}

// Snapshot returns all nodes, open or in progress, as they are at one moment.
// Suspended nodes come after the other open ones, in their order.
func (p *Pool[N]) Snapshot() []Item[N] {
	p.mu.Lock()
	defer p.mu.Unlock()
	parts := [][]Item[N]{p.open, p.suspended.items}
	for _, lease := range p.leases {
		parts = append(parts, lease.held)
	}
	return slices.Concat(parts...)
}

// Len returns the number of open nodes.
func (p *Pool[N]) Len() int { return int(p.size.Load()) }

// Bytes returns the memory that the open nodes hold.
func (p *Pool[N]) Bytes() int64 { return p.bytes.Load() }

// Starved reports whether someone wants a node and there is none to take.
func (p *Pool[N]) Starved() bool { return p.waiting.Load() > p.size.Load() || p.missed.Load() }
