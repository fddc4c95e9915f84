package exact

import (
	"bytes"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/wire"
)

var _ search.Method = (*Search)(nil)

var errOtherPass = errors.New("the nodes belong to another pass of the exact search")

// share is a pass as other goroutines see it, to save it or to lend from it. It
// stands until the next one is planned, so that there is always one to save.
type share struct {
	search.Frontier // of the nodes alone
	pass            *pass

	// The rest is for a pass on tables. It goes by bounds, and fills records
	// unless it is final.
	terms           []byte
	bounds, records *table
	// clearing says that the pass has not begun, and that records holds another's.
	clearing atomic.Bool
	// mu is locked to spread the records, and to end the share. After that the
	// tables may hold anything.
	mu    sync.RWMutex
	ended bool

	encoding sync.Once
	setup    []byte
}

// publish shows the pass of pairs that is worth sharing, unless tables show theirs.
func (s *Search) publish() {
	var p *pass
	switch t := s.sweeps.tables; {
	case s.guest.pass != nil:
		p = s.guest.pass
	case t != nil && t.share != nil && !t.retired:
		return
	case s.hasSchedule() && (s.sweeps.retired || (t == nil && s.pairs.bound >= s.sweeps.bound)):
		p = s.pairs.pass
	}
	if now := s.shared.Load(); p == nil {
		s.shared.Store(nil)
	} else if now == nil || now.pass != p {
		s.shared.Store(&share{Frontier: p.tree.Frontier(codec{s.in.Jobs()}), pass: p})
	}
}

// publish shows the pass that was just planned, in place of the last. The first
// passes are sooner done again than sent.
func (t *tables) publish() {
	if t.share == nil && max(t.budget, t.plan.work) < t.worthSharing {
		return
	}
	last := t.share
	t.share = &share{Frontier: t.pass.tree.Frontier(t.codec()), pass: t.pass, terms: t.terms().encode(), bounds: t.of[t.side.other()]}
	if !t.plan.final {
		t.share.records = t.of[t.side]
	}
	t.share.clearing.Store(t.stage == clearing)
	t.shared.Store(t.share)
	last.end()
}

// end waits for those who use the tables, and keeps all later ones out. The share
// must no longer be on show.
func (s *share) end() {
	if s == nil {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.ended = true
	s.pass.run.Budget().Release(int64(cap(s.setup)))
}

// Frontier implements [search.Method]. It is nil while floors lead, and during
// the first, short passes on tables; a resumed search does those again.
func (s *Search) Frontier() search.Frontier {
	if now := s.shared.Load(); now != nil {
		return now
	}
	return nil
}

// Setup implements [search.Method]. It is empty for a pass of pairs. For one on
// tables it is the terms and the other end's table.
func (s *Search) Setup() []byte {
	for {
		now := s.shared.Load()
		if now == nil || now.terms == nil {
			return nil
		}
		if now.encoding.Do(now.encodeSetup); now.setup != nil {
			return now.setup
		}
	}
}

func (s *share) encodeSetup() {
	s.mu.RLock()
	defer s.mu.RUnlock()
	if s.ended {
		return
	}
	jobs := s.pass.in.Jobs()
	w := make(wire.Writer, 0, len(s.terms)+(jobs+5)<<jobs)
	w.Bytes(s.terms)
	s.setup = s.bounds.appendBounds(w)
	s.pass.run.Budget().Charge(int64(cap(s.setup)))
}

// Snapshot implements [search.Frontier]. The nodes are read first: whatever had
// left the pool by then is on record.
func (s *share) Snapshot() search.Subtrees {
	s.mu.RLock()
	defer s.mu.RUnlock()
	if s.ended {
		return nil
	}
	data := bundle{terms: s.terms, work: s.pass.totalWork(), nodes: s.Frontier.Snapshot()}.head()
	if s.records == nil || s.clearing.Load() {
		return data
	}
	return s.records.appendRecords(data)
}

// Lend implements [search.Frontier].
func (s *share) Lend(most int) *search.Loan {
	if s.clearing.Load() {
		return nil
	}
	nodes := s.Frontier.Lend(most)
	if nodes == nil {
		return nil
	}
	return &search.Loan{
		Subtrees: bundle{terms: s.terms, nodes: nodes.Subtrees}.head(),
		Cancel:   nodes.Cancel,
		Settle:   func(rest search.Subtrees) error { return s.settle(nodes, rest) },
	}
}

// settle merges an answer's records before its nodes count as done.
func (s *share) settle(nodes *search.Loan, rest search.Subtrees) error {
	answer, err := decodeBundle(rest)
	if err != nil {
		return err
	}
	if !bytes.Equal(answer.terms, s.terms) {
		return errOtherPass
	}
	s.mu.RLock()
	defer s.mu.RUnlock()
	if s.ended {
		nodes.Cancel()
		return nil
	}
	if s.records != nil {
		if err := s.records.mergeRows(answer.records, s.pass.kernels); err != nil {
			return err
		}
	}
	s.pass.elsewhere.Add(answer.work)
	return nodes.Settle(answer.nodes)
}
