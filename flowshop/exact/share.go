package exact

import (
	"context"
	"fmt"
	"math"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/wire"
)

var _ search.Method = (*Search)(nil)

// shared is the pass that may be saved or lent, and how it is searched.
type shared struct {
	tree *search.Tree[node]
	setup
}

// setup says how to search another process's nodes about as fast as it does. It
// is only advice: any bound is valid for any node.
type setup struct {
	// Tables says that the nodes are of a final pass from Side, and that the pass
	// which built the other end's table took about that much Work.
	Tables bool
	Side   side
	Work   float64
}

// publish shows other goroutines the pass that is worth sharing. Passes that sum
// up an end are not, since what they leave behind stays in this process.
func (s *Search) publish() {
	var now shared
	switch t := s.sweeps.tables; {
	case s.guest.pass != nil:
		now = shared{s.guest.pass.tree, s.guest.setup}
	case t != nil && t.pass != nil && t.plan.final:
		now = shared{t.pass.tree, setup{true, t.side, t.budget / budgetGrowth}}
	case s.pairs.pass != nil && s.hasSchedule() && (s.sweeps.retired || (t == nil && s.pairs.bound >= s.sweeps.bound)):
		now.tree = s.pairs.pass.tree
	}
	s.shared.Store(&now)
}

// Frontier implements [search.Method]. It is nil while the search builds tables or
// raises its floors, which a resumed search does again.
func (s *Search) Frontier() search.Frontier {
	if now := s.shared.Load(); now != nil && now.tree != nil {
		return now.tree.Frontier(codec{s.in.Jobs()})
	}
	return nil
}

// Setup implements [search.Method].
func (s *Search) Setup() []byte {
	var now setup
	if shared := s.shared.Load(); shared != nil {
		now = shared.setup
	}
	var w wire.Writer
	w.Bool(now.Tables)
	w.Count(int(now.Side))
	w.Float(now.Work)
	return w
}

// Restore implements [search.Method].
func (s *Search) Restore(data []byte, snapshot search.Subtrees) error {
	r := wire.NewReader(data)
	given := setup{Tables: r.Bool(), Side: side(r.Index(len(sides))), Work: r.Float()}
	r.Require(given.Work >= 0 && !math.IsInf(given.Work, 1))
	if err := r.Close(); err != nil {
		return fmt.Errorf("setup of the exact search: %w", err)
	}
	s.guest.setup = given
	if snapshot != nil {
		tree, err := search.RestoreTree(s.run, passSettings(), codec{s.in.Jobs()}, snapshot)
		if err != nil {
			return err
		}
		s.guest.pass.close()
		s.guest.pass = &pass{shop: s.shop, tree: tree, cutoff: tree.Ceiling()}
	}
	s.publish()
	return nil
}

// Explore implements [search.Method]. It first builds what the setup calls for,
// and returns the loan as it is if ctx ends before that is done.
func (s *Search) Explore(ctx context.Context, threads int, loan search.Subtrees) (search.Subtrees, error) {
	ctx, cancel := s.within(ctx)
	defer cancel()
	for threads = max(1, threads); !s.halted(ctx); {
		if !s.relaxed {
			s.relax(ctx)
			continue
		}
		ready, err := s.guest.prepare(ctx, threads, longestTurn)
		if err != nil {
			return nil, err
		}
		if ready {
			p := &pass{shop: s.shop, stop: func() {}, until: math.MaxInt64}
			return search.Explore(ctx, s.run, passSettings(), codec{s.in.Jobs()}, loan, threads, p.expanders(s.guest, threads))
		}
	}
	return loan, nil
}

// guest is the method that searches the nodes of another process: a checkpoint's,
// or those that a leader lends.
type guest struct {
	*Search
	record
	setup
	pass *pass // of a checkpoint
}

func (g *guest) standing() *record { return &g.record }

func (g *guest) remaining() float64 { return math.Inf(1) }

func (g *guest) advance(ctx context.Context, threads int, quota int64) error {
	before := g.pairs.work + g.sweeps.work
	if ready, err := g.prepare(ctx, threads, quota); !ready || err != nil {
		g.work += g.pairs.work + g.sweeps.work - before
		return err
	}
	complete, err := g.pass.advance(ctx, g, threads, quota, &g.record)
	// A first dive has done its job once there is a schedule.
	if complete || (math.IsInf(g.pass.cutoff, 1) && g.hasSchedule()) {
		g.pass.close()
		g.pass = nil
		if t := g.sweeps.tables; t != nil {
			t.preparing, t.stage = false, planning
		}
	}
	return err
}

// prepare does some of the work that the setup calls for, and reports whether none
// was left.
func (g *guest) prepare(ctx context.Context, threads int, quota int64) (ready bool, err error) {
	if g.pairs.start(); g.pairs.lanes.wanted() {
		g.pairs.addLane(ctx)
		return false, nil
	}
	s := g.sweeps
	if !g.Tables || !g.hasSchedule() {
		return true, nil
	}
	if s.duals == nil && !s.retired {
		s.prepare(ctx)
		return false, nil
	}
	if s.considerTables(math.MaxInt64); s.tables == nil {
		return true, nil
	}
	t := s.tables
	if t.stage == planning && t.side == g.Side && t.budget > g.Work {
		t.plan.final = true
		return true, nil
	}
	t.preparing = true
	return false, t.advance(ctx, threads, quota)
}

func (g *guest) grow(threads int) {
	g.pairs.crew.grow(threads)
	if t := g.sweeps.tables; t != nil {
		t.crew.grow(threads)
	}
}

// member takes the tables for a node that has jobs at their side alone.
func (g *guest) member(thread int, n node) walker {
	if t := g.sweeps.tables; g.Tables && t != nil && t.plan.final && len(n.Ends[t.side.other()]) == 0 && (n.Next == nil || n.Side == t.side) {
		return t.crew.member(thread, n)
	}
	return g.pairs.crew.member(thread, n)
}
