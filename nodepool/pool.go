// Package nodepool is the shared pool of open nodes of a parallel best-bound
// search, for a minimisation. It knows the nodes in progress as well, so its
// bound is valid at every moment and it can tell when the tree is exhausted.
package nodepool

import (
	"context"
	"math"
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
	mu      sync.Mutex
	changed sync.Cond
	open    heap[N]
	leases  []*Lease[N]

	// Mirrors of locked state, for reading on hot paths.
	bytes   atomic.Int64
	waiting atomic.Int32
	size    atomic.Int64
}

// Lease stands for the work that one goroutine took from a pool and has not
// finished. It must end with [Lease.Release].
type Lease[N any] struct {
	pool  *Pool[N]
	bound float64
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
		p.bytes.Add(int64(item.Bytes))
		p.changed.Signal()
	}
	p.size.Store(int64(len(p.open)))
}

// Take removes the open node of least bound, waiting for one while others are
// in progress. The lease is nil if ctx is done or the tree is exhausted.
func (p *Pool[N]) Take(ctx context.Context) (Item[N], *Lease[N]) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.open) == 0 && len(p.leases) > 0 {
		p.wait(ctx)
	}
	if ctx.Err() != nil || len(p.open) == 0 {
		return Item[N]{}, nil
	}
	item := p.open.pop()
	p.bytes.Add(-int64(item.Bytes))
	p.size.Store(int64(len(p.open)))
	lease := &Lease[N]{pool: p, bound: item.Bound}
	p.leases = append(p.leases, lease)
	return item, lease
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
	for len(p.open) == 0 && len(p.leases) > 0 && ctx.Err() == nil {
		p.changed.Wait()
	}
}

// Update gives items to the pool and, in the same step, sets the bound of the
// work that the holder keeps.
func (l *Lease[N]) Update(bound float64, items ...Item[N]) {
	l.pool.mu.Lock()
	defer l.pool.mu.Unlock()
	l.pool.push(items)
	l.bound = bound
}

// Release gives items, all that is left of the work, to the pool and ends the
// lease.
func (l *Lease[N]) Release(items ...Item[N]) {
	p := l.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	p.push(items)
	for k, lease := range p.leases {
		if lease == l {
			last := len(p.leases) - 1
			p.leases[k], p.leases[last] = p.leases[last], nil
			p.leases = p.leases[:last]
			break
		}
	}
	if len(p.leases) == 0 && len(p.open) == 0 {
		p.changed.Broadcast()
	}
}

// Prune drops the open nodes whose bound is at least cutoff.
func (p *Pool[N]) Prune(cutoff float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.open.keep(func(item Item[N]) bool {
		if item.Bound >= cutoff {
			p.bytes.Add(-int64(item.Bytes))
		}
		return item.Bound < cutoff
	})
	p.size.Store(int64(len(p.open)))
}

// Bound returns the least bound of all nodes, open or in progress, and +Inf
// once the tree is exhausted.
func (p *Pool[N]) Bound() float64 {
	p.mu.Lock()
	defer p.mu.Unlock()
	bound := math.Inf(1)
	if len(p.open) > 0 {
		bound = p.open[0].Bound
	}
	for _, lease := range p.leases {
		bound = min(bound, lease.bound)
	}
	return bound
}

// Len returns the number of open nodes.
func (p *Pool[N]) Len() int { return int(p.size.Load()) }

// Bytes returns the memory that the open nodes hold.
func (p *Pool[N]) Bytes() int64 { return p.bytes.Load() }

// Starved reports whether a goroutine waits in [Pool.Take] with nothing to take.
func (p *Pool[N]) Starved() bool { return int64(p.waiting.Load()) > p.size.Load() }
