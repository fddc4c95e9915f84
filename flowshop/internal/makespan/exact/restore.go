package exact

import (
	"bytes"
	"context"
	"fmt"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/subset"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// remote is the pass of another process that a search works for.
type remote struct {
	digest []byte
	bound  bound
	codec  dfs.Codec
	// lacking is the memory that the pass needs, if that did not fit.
	lacking int64
}

// Restore implements [search.Method]. A bound that does not fit the memory is
// dropped, but the two-sided search takes over a final pass on subset tables.
func (s *Search) Restore(setup []byte, snapshot search.Subtrees) error {
	r := wire.NewReader(setup)
	encoded := r.Bytes()
	h, err := decodeHeader(encoded, s.shop.Instance)
	if err == nil {
		if !s.relaxed {
			s.setRoot(h.state.root)
			s.relaxed = true
		}
		if snapshot == nil {
			err = s.join(h, digestOf(encoded), r.Rest())
		} else {
			err = s.resume(h, digestOf(encoded), r.Rest(), snapshot)
		}
	}
	if err != nil {
		return fmt.Errorf("state of the exact search: %w", err)
	}
	return nil
}

// resume goes on from a snapshot. Only a pass on subset tables needs the header, its
// digest and the other end's table.
func (s *Search) resume(h header, digest, bounds []byte, snapshot search.Subtrees) error {
	r := wire.NewReader(snapshot)
	saved := readState(r, s.shop.Instance)
	if err := saved.readPasses(r, s.shop); err != nil {
		return err
	}
	rest := r.Rest()
	if err := r.Close(); err != nil {
		return err
	}
	s.twoSided.Restore(saved.twoSided)
	s.oneSided.Restore(saved.oneSided)
	s.family.Restore(saved.family)
	defer s.publish()
	if s.latest.Store(s.state()); h.kind != bySubset {
		return nil
	}
	pass, err := dfs.DecodePacket(rest)
	if err != nil {
		return err
	}
	if !bytes.Equal(pass.Digest, digest) {
		return errOtherPass
	}
	if fits, err := s.restoreSubset(h.plan, bounds, &pass); fits {
		return err
	}
	// The tables' bound would keep the one-sided search in the lead.
	one, two := s.oneSided.State(), s.twoSided.State()
	one.Bound = 0
	if s.oneSided.Restore(one); h.plan.Final {
		two.Pass.Close()
		two.Pass, err = s.shop.RestorePass(pass, dfs.JobCodec(s.shop.Jobs()))
		s.twoSided.Restore(two)
	}
	return err
}

// restoreSubset replaces the tables with another process's, if they fit and are sound.
func (s *Search) restoreSubset(plan subset.Plan, bounds []byte, saved *dfs.Packet) (fits bool, err error) {
	s.closeSubset()
	if s.subset = subset.New(s.shop, s.layout, s.oneSided.Stats(), plan); s.subset == nil {
		return false, nil
	}
	if err = s.subset.Restore(bounds, saved); err != nil {
		s.closeSubset()
	}
	return true, err
}

// join makes the search a remote worker of the pass with that header.
func (s *Search) join(h header, digest, bounds []byte) (err error) {
	s.remote = remote{}
	r, fits := remote{digest: digest, bound: s.twoSided}, true
	switch h.kind {
	case byOneSided:
		fits, r.bound, r.lacking = s.oneSided.Restore(h.state.oneSided), s.oneSided, s.layout.Bytes()
	case byFamily:
		fits, r.bound, r.lacking = s.family.Restore(h.state.family), s.family, h.state.family.Bytes()
	case bySubset:
		if fits, err = s.restoreSubset(h.plan, bounds, nil); err != nil {
			return err
		}
		r.bound, r.lacking = s.subset, subset.Bytes(s.shop.Jobs())
	}
	if r.codec = h.codec(s.shop.Jobs()); fits {
		r.lacking = 0
	}
	s.remote = r
	return nil
}

// Explore implements [search.Method]. It returns the loan as it is if that belongs
// to another pass than the setup, or if ctx ends before the search is ready. It
// fails if the pass needs tables that do not fit the memory.
func (s *Search) Explore(ctx context.Context, threads int, loan search.Subtrees) (search.Subtrees, error) {
	ctx, cancel := s.within(ctx)
	defer cancel()
	r := s.remote
	lent, err := dfs.DecodePacket(loan)
	switch {
	case err != nil:
		return nil, err
	case r.digest == nil || !bytes.Equal(lent.Digest, r.digest):
		return loan, nil
	case r.lacking > 0:
		return nil, fmt.Errorf("the leader's tables need %d MB, more than the memory limit leaves", (r.lacking-1)>>20+1)
	}
	workers := r.bound.Workers(ctx)
	if workers == nil {
		return loan, nil
	}
	answer, err := s.shop.Explore(ctx, workers, max(1, threads), lent, r.codec)
	if err != nil {
		return nil, err
	}
	if tables, ok := r.bound.(*subset.Bound); ok {
		return tables.TakeRecords(answer.Encode()), nil
	}
	return answer.Encode(), nil
}
