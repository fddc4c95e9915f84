package exact

import (
	"bytes"
	"context"
	"fmt"
	"math"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// guest is the method that searches the nodes of another process by pairs: a
// checkpoint's, or those that a leader lends.
type guest struct {
	*Search
	record
	pass *pass // of a checkpoint
	// terms are those of the last setup, encoded. If it was for tables, the search
	// has adopted them, or else they did not fit.
	terms            []byte
	adopted, summing bool
}

// Restore implements [search.Method]. If the setup's tables do not fit the memory,
// pairs take over a final pass, and any other is dropped.
func (s *Search) Restore(setup []byte, snapshot search.Subtrees) error {
	if err := s.restoreSetup(setup, snapshot == nil); err != nil {
		return fmt.Errorf("setup of the exact search: %w", err)
	}
	if snapshot == nil {
		return nil
	}
	saved, err := decodeBundle(snapshot)
	switch g := s.guest; {
	case err != nil:
		return err
	case !bytes.Equal(saved.terms, g.terms):
		return errOtherPass
	case g.adopted:
		return s.sweeps.tables.resume(saved)
	case !g.summing:
		g.pass.close()
		g.pass, err = s.restorePass(codec{s.in.Jobs()}, saved)
		s.publish()
	}
	return err
}

func (s *Search) restoreSetup(setup []byte, helping bool) error {
	g := s.guest
	g.terms, g.adopted, g.summing = nil, false, false
	if len(setup) == 0 {
		return nil
	}
	r := wire.NewReader(setup)
	encoded := r.Bytes()
	given, err := s.decodeTerms(encoded)
	if err != nil {
		return err
	}
	// Shops that have tables are small, and so is this work.
	for !s.relaxed {
		s.relax(context.Background())
	}
	if g.adopted, err = s.sweeps.adopt(given, r.Rest(), helping); err == nil {
		g.terms, g.summing = bytes.Clone(encoded), !given.final
	}
	return err
}

// adopt replaces the tables with another process's, and reports whether they fit.
func (s *sweeps) adopt(given terms, bounds []byte, helping bool) (bool, error) {
	ctx, jobs := context.Background(), s.in.Jobs()
	if s.tables != nil {
		s.tables.close()
		s.tables = nil
		s.release(2 * tableBytes(jobs))
	}
	if !s.layOut(ctx) || !s.buildTables(given.mix, given.reach) {
		return false, nil
	}
	t := s.tables
	t.side, t.plan, t.stage = given.side, plan{work: given.work, final: given.final}, searching
	t.budget, t.caution, t.forecast = given.budget, given.caution, given.forecast
	if !given.final {
		if _, err := t.of[t.side].clear(ctx, 1); err != nil {
			return false, err
		}
		if helping {
			t.of[t.side].touched = make([]bool, 1<<jobs)
		}
	}
	_, err := t.of[t.side.other()].clear(ctx, 1)
	if err == nil {
		err = t.of[t.side.other()].mergeRows(bounds, t.kernels)
	}
	return err == nil, err
}

// resume makes a saved pass the present one.
func (t *tables) resume(saved bundle) (err error) {
	if err := t.of[t.side].mergeRows(saved.records, t.kernels); err != nil {
		return fmt.Errorf("records of the exact search: %w", err)
	}
	if t.pass, err = t.restorePass(t.codec(), saved); err != nil {
		return err
	}
	t.plan.cutoff, t.worthSharing = t.pass.cutoff, 0
	t.publish()
	return nil
}

func (s *shop) restorePass(c search.Codec[node], saved bundle) (*pass, error) {
	tree, err := search.RestoreTree(s.run, passSettings(), c, saved.nodes)
	if err != nil {
		return nil, err
	}
	p := &pass{shop: s, tree: tree, cutoff: tree.Ceiling()}
	p.elsewhere.Store(saved.work)
	return p, nil
}

// Explore implements [search.Method]. It returns the loan as it is if that belongs
// to another pass than the setup, or if ctx ends before the search is ready. It
// fails if the pass must be recorded in tables that do not fit the memory.
func (s *Search) Explore(ctx context.Context, threads int, loan search.Subtrees) (search.Subtrees, error) {
	ctx, cancel := s.within(ctx)
	defer cancel()
	lent, err := decodeBundle(loan)
	switch g := s.guest; {
	case err != nil:
		return nil, err
	case !bytes.Equal(lent.terms, g.terms):
		return loan, nil
	case g.adopted:
		t := s.sweeps.tables
		answer, err := s.explore(ctx, threads, lent, t.codec(), &t.crew)
		if err != nil {
			return nil, err
		}
		return t.of[t.side].takeRecords(answer), nil
	case g.summing:
		return nil, fmt.Errorf("the leader's tables need %d MB, more than the memory limit leaves", (2*tableBytes(s.in.Jobs())-1)>>20+1)
	}
	for !s.halted(ctx) {
		if !s.relaxed {
			s.relax(ctx)
		} else if s.guest.prepare(ctx) {
			return s.explore(ctx, threads, lent, codec{s.in.Jobs()}, &s.pairs.crew)
		}
	}
	return loan, nil
}

// explore returns the head of the answer to a loan.
func (s *shop) explore(ctx context.Context, threads int, lent bundle, c search.Codec[node], walkers crew) ([]byte, error) {
	threads = max(1, threads)
	p := &pass{shop: s, stop: func() {}, until: math.MaxInt64}
	rest, err := search.Explore(ctx, s.run, passSettings(), c, lent.nodes, threads, p.expanders(walkers, threads))
	if err != nil {
		return nil, err
	}
	return bundle{terms: lent.terms, work: p.work.Load(), nodes: rest}.head(), nil
}

func (g *guest) standing() *record { return &g.record }

func (g *guest) remaining() float64 { return math.Inf(1) }

func (g *guest) advance(ctx context.Context, threads int, quota int64) error {
	if before := g.pairs.work; !g.prepare(ctx) {
		g.work += g.pairs.work - before
		return nil
	}
	complete, err := g.pass.advance(ctx, &g.pairs.crew, threads, quota, &g.record)
	// A first dive has done its job once there is a schedule.
	if complete || (math.IsInf(g.pass.cutoff, 1) && g.hasSchedule()) {
		g.pass.close()
		g.pass = nil
	}
	return err
}

// prepare adds a lane, or reports that none is wanted.
func (g *guest) prepare(ctx context.Context) (ready bool) {
	if g.pairs.start(); !g.pairs.lanes.wanted() {
		return true
	}
	g.pairs.addLane(ctx)
	return false
}
