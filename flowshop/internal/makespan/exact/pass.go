package exact

import (
	"context"
	"math"
	"time"

	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/nodepool"
)

const (
	// reportEvery is the work after which a walker looks up.
	reportEvery = 25 * microsecond
	// threadWork is the least work for which another thread is started.
	threadWork = 100 * microsecond
)

// pass is one search of the whole tree for a schedule below a cutoff.
type pass struct {
	*shop
	tree   *search.Tree[node]
	cutoff float64
	// work is what was done here, and elsewhere what other processes did.
	work, elsewhere atomic.Int64
	// refutedAt is the least value of a node that showed that the pass cannot be
	// completed, or +Inf.
	refutedAt atomic.Float64
	closed    atomic.Bool
	// stop ends the present turn, which is due when work reaches until.
	stop  context.CancelFunc
	until int64
}

// passSettings are those of every pass, but for the cutoff.
func passSettings() search.TreeSettings { return search.TreeSettings{Dive: 1} }

func (s *shop) newPass(cutoff float64) *pass {
	settings := passSettings()
	settings.Cutoff = &cutoff
	return s.passOn(search.NewTree(s.run, settings, nodepool.Item[node]{Bound: math.Inf(-1)}))
}

// passOn returns the pass of a tree, which is nil for that of a loan.
func (s *shop) passOn(tree *search.Tree[node]) *pass {
	p := &pass{shop: s, tree: tree}
	if p.refutedAt.Store(math.Inf(1)); tree != nil {
		p.cutoff = tree.Ceiling()
	}
	return p
}

func (p *pass) refute(value float64) {
	for least := p.refutedAt.Load(); value < least && !p.refutedAt.CompareAndSwap(least, value); {
		least = p.refutedAt.Load()
	}
}

func (p *pass) refuted() bool { return !math.IsInf(p.refutedAt.Load(), 1) }

// advance goes on for about the quota, adds the work to r, and reports whether
// the pass is complete.
func (p *pass) advance(ctx context.Context, c crew, threads int, quota int64, r *record) (complete bool, err error) {
	threads = min(threads, int(1+quota/threadWork))
	ctx, release := search.WithAllowance(ctx, time.Duration(quota))
	defer release()
	before := p.work.Load()
	ctx, p.stop = context.WithCancel(ctx)
	p.until = before + quota
	defer p.stop()
	err = p.tree.Search(ctx, threads, p.expanders(c, threads))
	p.searched += p.work.Load() - before
	r.work += p.work.Load() - before + 10*microsecond
	if complete = err == nil && p.tree.Exhausted(); complete {
		r.bound = max(r.bound, p.cutoff)
		p.close()
	}
	return complete, err
}

func (p *pass) totalWork() int64 { return p.work.Load() + p.elsewhere.Load() }

func (p *pass) expanders(c crew, threads int) func(thread int) (search.Expander[node], error) {
	c.grow(threads)
	return func(thread int) (search.Expander[node], error) {
		return func(_ context.Context, task *search.Task[node]) error {
			member := c.member(thread)
			w := member.walkOf()
			w.begin(p, task)
			member.descend(task.Node)
			w.report()
			return w.err
		}, nil
	}
}

// pause ends the present turn. In a deterministic run only the allowance may.
func (p *pass) pause() {
	if !p.run.Deterministic() {
		p.stop()
	}
}

func (p *pass) close() {
	if p != nil {
		p.closed.Store(true)
		p.tree.Close()
	}
}

// walker searches the subtree of its walk's task.
type walker interface {
	walkOf() *walk
	descend(n node)
}

// crew gives each thread a walker.
type crew interface {
	grow(threads int)
	member(thread int) walker
}

// team is a crew of one kind of walker, kept from turn to turn.
type team[W walker] struct {
	members []W
	hire    func() W
}

func (t *team[W]) grow(threads int) {
	for len(t.members) < threads {
		t.members = append(t.members, t.hire())
	}
}

func (t *team[W]) member(thread int) walker { return t.members[thread] }
