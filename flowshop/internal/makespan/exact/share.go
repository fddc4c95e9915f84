package exact

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// lendFrom is the work from which a pass is long enough to wait for a loan.
const lendFrom = 10 * millisecond

var _ search.Method = (*Search)(nil)

var errOtherPass = errors.New("the nodes belong to another pass of the exact search")

// share is the leading pass as other goroutines see it: they lend from it, and save
// the whole search through it. It stands until there is another, so that there is
// always one to save.
type share struct {
	search.Frontier // of the nodes alone
	pass            *pass
	terms, stamp    func() []byte
	// from is the work that the pass must have done before it is lent.
	from int64

	// The rest is for a pass on tables. It goes by bounds, and fills records
	// unless it is final.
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

// newShare encodes nothing yet, since most passes are neither saved nor lent.
func newShare(p *pass, c search.Codec[node], given terms, from int64) *share {
	s := &share{Frontier: p.tree.Frontier(c), pass: p, terms: sync.OnceValue(given.encode), from: from}
	s.stamp = sync.OnceValue(func() []byte { return stampOf(s.terms()) })
	return s
}

// publish shows the progress, and the pass of the bound that leads unless tables
// show theirs.
func (s *Search) publish() {
	if !s.relaxed || !s.hasSchedule() {
		return
	}
	now := s.progress()
	s.latest.Store(now)
	if t := s.sweeps.tables; t != nil && t.share != nil && !t.retired {
		return
	}
	lead, shown := byPairs, s.shared.Load()
	if s.batchesLead() {
		lead = byBatches
	} else if !s.sweeps.retired && s.sweeps.bound > s.pairs.bound {
		lead = byFloors
	}
	switch at, c := now.passOf(lead); {
	case *at != nil && (shown == nil || shown.pass != *at):
		s.shared.Store(newShare(*at, c, terms{kind: lead, progress: now}, s.lendFrom))
	case shown == nil:
		// Between two passes there is nothing to lend, but much to save.
		none := s.newPass(0)
		none.close()
		s.shared.Store(newShare(none, c, terms{progress: now}, 0))
	}
}

// publish shows the pass that was just planned, in place of the last. A worker must
// fetch a table first, so it gets a part of long passes only.
func (t *tables) publish() {
	last, from := t.share, t.worthLending
	if max(t.budget, t.plan.work) >= from {
		from = 0
	}
	t.share = newShare(t.pass, t.codec(), terms{byTables, &progress{root: t.root}, t.terms()}, int64(from))
	if t.share.bounds = t.of[t.side.other()]; !t.plan.final {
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

// Frontier implements [search.Method]. It is nil until there are a schedule and a
// root bound.
func (s *Search) Frontier() search.Frontier {
	if now := s.shared.Load(); now != nil {
		return now
	}
	return nil
}

// Setup implements [search.Method]. It is the terms of the leading pass, and for one
// on tables the other end's table.
func (s *Search) Setup() []byte {
	for {
		now := s.shared.Load()
		if now == nil {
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
	var w wire.Writer
	if w.Bytes(s.terms()); s.bounds != nil {
		jobs := s.pass.in.Jobs()
		w = s.bounds.appendBounds(slices.Grow(w, (jobs+5)<<jobs))
		s.pass.run.Budget().Charge(int64(cap(w)))
	}
	s.setup = w
}

// Snapshot implements [search.Frontier], for all bounds at once. The nodes of a pass
// on tables are read before its records: whatever had left the pool by then is there.
func (s *share) Snapshot() search.Subtrees {
	s.mu.RLock()
	defer s.mu.RUnlock()
	if s.ended {
		return nil
	}
	var w wire.Writer
	now := s.pass.latest.Load()
	now.write(&w)
	if now.writePasses(&w); s.bounds == nil {
		return search.Subtrees(w)
	}
	data := append(search.Subtrees(w), s.pass.bundle(s.stamp(), s.Frontier.Snapshot()).head()...)
	if s.records == nil || s.clearing.Load() {
		return data
	}
	return s.records.appendRecords(data)
}

// Lend implements [search.Frontier].
func (s *share) Lend(most int) *search.Loan {
	if p := s.pass; s.clearing.Load() || p.closed.Load() || p.refuted() || p.totalWork() < s.from {
		return nil
	}
	nodes := s.Frontier.Lend(most)
	if nodes == nil {
		return nil
	}
	return &search.Loan{
		Subtrees: bundle{stamp: s.stamp(), refutedAt: math.Inf(1), nodes: nodes.Subtrees}.head(),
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
	if !bytes.Equal(answer.stamp, s.stamp()) {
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
	s.pass.refute(answer.refutedAt)
	return nodes.Settle(answer.nodes)
}
