package dfs

import (
	"context"
	"math"
	"time"

	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/nodepool"
)

// ThreadWork is the least work for which another thread is started.
const ThreadWork = 100 * Microsecond

// Stats is what a bound has spent and achieved.
type Stats struct {
	// Work is all its work, and TreeWork the part that passes did. They take that
	// from their context's allowance themselves.
	Work, TreeWork int64
	// Bound is the highest cutoff that it has proven, and Finished says that it can
	// prove no higher one.
	Bound    float64
	Finished bool
}

// Pass is one search of the whole tree for a schedule below a cutoff. Any goroutine
// may call its methods at any time, but for Advance.
type Pass struct {
	shop  *Shop
	tree  *search.Tree[Node]
	codec Codec
	// work is what was done here, and elsewhere what other processes did.
	work, elsewhere atomic.Int64
	refutedAt       atomic.Float64
	closed          atomic.Bool
	// stop ends the present time slice, which is due when work reaches until.
	stop  context.CancelFunc
	until int64
}

// NewPass returns a pass that has the root open.
func (s *Shop) NewPass(cutoff float64, c Codec) *Pass {
	return s.passOn(search.NewTree(s.Run, search.TreeSettings{Dive: 1, Cutoff: &cutoff}, nodepool.Item[Node]{Bound: math.Inf(-1)}), c)
}

func (s *Shop) passOn(tree *search.Tree[Node], c Codec) *Pass {
	p := &Pass{shop: s, tree: tree, codec: c}
	p.refutedAt.Store(math.Inf(1))
	return p
}

// Cutoff returns what the complete pass proves.
func (p *Pass) Cutoff() float64 { return p.tree.Ceiling() }

// Work returns the work done on the pass, in all processes.
func (p *Pass) Work() int64 { return p.work.Load() + p.elsewhere.Load() }

// RefutedAt returns the least value given to [Walk.Refute], or +Inf.
func (p *Pass) RefutedAt() float64 { return p.refutedAt.Load() }

// Refuted reports whether a node has shown that the pass cannot be completed.
func (p *Pass) Refuted() bool { return !math.IsInf(p.RefutedAt(), 1) }

func (p *Pass) refute(value float64) {
	for least := p.RefutedAt(); value < least && !p.refutedAt.CompareAndSwap(least, value); {
		least = p.RefutedAt()
	}
}

// Advance goes on for about the quota of work, enters the work and any proof in
// stats, and reports whether the pass is complete, which closes it.
func (p *Pass) Advance(ctx context.Context, workers *Workers, threads int, quota int64, stats *Stats) (complete bool, err error) {
	threads = min(threads, int(1+quota/ThreadWork))
	ctx, release := search.WithAllowance(ctx, time.Duration(quota))
	defer release()
	before := p.work.Load()
	ctx, p.stop = context.WithCancel(ctx)
	p.until = before + quota
	defer p.stop()
	err = p.tree.Search(ctx, threads, workers.expanders(p, threads))
	stats.TreeWork += p.work.Load() - before
	stats.Work += p.work.Load() - before + 10*Microsecond
	if complete = err == nil && p.tree.Exhausted(); complete {
		stats.Bound = max(stats.Bound, p.Cutoff())
		p.Close()
	}
	return complete, err
}

// pause ends the present time slice. In a deterministic run only the allowance may.
func (p *Pass) pause() {
	if !p.shop.Run.Deterministic() {
		p.stop()
	}
}

// Close frees the open nodes. The pass may be nil or closed.
func (p *Pass) Close() {
	if p != nil {
		p.closed.Store(true)
		p.tree.Close()
	}
}
