package exact

import (
	"bytes"
	"context"
	"fmt"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// Restore implements [search.Method]. A bound that does not fit the memory is
// dropped, but pairs take over a final pass on tables.
func (s *Search) Restore(setup []byte, snapshot search.Subtrees) error {
	r := wire.NewReader(setup)
	encoded := r.Bytes()
	given, err := s.decodeTerms(encoded)
	if err == nil {
		if !s.relaxed {
			s.root, s.relaxed = given.root, true
		}
		if snapshot == nil {
			err = s.visit(given, stampOf(encoded), r.Rest())
		} else {
			err = s.resume(given, stampOf(encoded), r.Rest(), snapshot)
		}
	}
	if err != nil {
		return fmt.Errorf("state of the exact search: %w", err)
	}
	return nil
}

// resume goes on from a snapshot. Only a pass on tables needs the terms, their stamp
// and the other end's table.
func (s *Search) resume(given terms, stamp, bounds []byte, snapshot search.Subtrees) error {
	r := wire.NewReader(snapshot)
	saved := s.readProgress(r)
	if err := s.readPasses(r, saved); err != nil {
		return err
	}
	onTables := r.Rest()
	if err := r.Close(); err != nil {
		return err
	}
	s.pairs.climb = saved.pairs
	s.sweeps.resume(saved)
	s.batches.resume(saved)
	s.latest.Store(s.progress())
	defer s.publish()
	if given.kind != byTables {
		return nil
	}
	pass, err := decodeBundle(onTables)
	if err != nil {
		return err
	}
	if !bytes.Equal(pass.stamp, stamp) {
		return errOtherPass
	}
	return s.resumeTables(given.tables, bounds, pass)
}

func (s *Search) resumeTables(given tableTerms, bounds []byte, saved bundle) error {
	fits, err := s.sweeps.adoptTables(given, bounds, false)
	if err != nil {
		return err
	}
	if !fits {
		// The tables' bound would keep floors in the lead.
		if s.sweeps.bound = 0; given.final {
			s.pairs.pass, err = s.restorePass(codec{s.in.Jobs()}, saved)
		}
		return err
	}
	t := s.sweeps.tables
	if err := t.of[t.side].mergeRows(saved.records, t.kernels); err != nil {
		return err
	}
	if t.pass, err = t.restorePass(t.codec(), saved); err != nil {
		return err
	}
	t.plan.cutoff = t.pass.cutoff
	t.publish()
	return nil
}

// resume takes over the floors, and reports whether there are any and they fit.
func (s *sweeps) resume(saved *progress) bool {
	s.record = saved.sweeps
	if saved.duals == nil || !s.reserveLayout() {
		return false
	}
	s.duals, s.tuning = saved.duals, saved.tuning
	s.floors = newFloors(s)
	s.floors.floorState = saved.floors
	s.retired = saved.floors.exhausted()
	return true
}

// resume takes over the batches, and reports whether there are any and they fit.
func (b *batches) resume(saved *progress) bool {
	if !b.start(saved.partition) {
		return false
	}
	b.climb, b.reached = saved.batches, saved.reached
	b.retired = b.bound >= b.reached
	return true
}

// adoptTables replaces the tables with another process's, and reports whether they fit.
func (s *sweeps) adoptTables(given tableTerms, bounds []byte, helping bool) (bool, error) {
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

func (s *shop) restorePass(c search.Codec[node], saved bundle) (*pass, error) {
	tree, err := search.RestoreTree(s.run, passSettings(), c, saved.nodes)
	if err != nil {
		return nil, err
	}
	p := s.passOn(tree)
	p.elsewhere.Store(saved.work)
	p.refute(saved.refutedAt)
	return p, nil
}
