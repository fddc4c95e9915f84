package exact

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/subset"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// lendFrom is the work from which a pass is long enough to wait for a loan.
const lendFrom = 10 * dfs.Millisecond

var _ search.Method = (*Search)(nil)

var errOtherPass = errors.New("the nodes belong to another pass of the exact search")

// share is the leading pass as other goroutines see it: they lend from it, and save
// the whole search through it. It stands until there is another, so that there is
// always one to save.
type share struct {
	search.Frontier // of the nodes alone
	shop            *dfs.Shop
	latest          *atomic.Pointer[state]
	pass            *dfs.Pass
	// These encode when first asked, since most passes are neither saved nor lent.
	header, digest, setup func() []byte
	lendFrom              int64

	// The rest is for a pass on subset tables. Once it has ended they may hold anything.
	tables  *subset.View
	mu      sync.RWMutex
	ended   bool
	charged int64 // for the setup
}

func digestOf(header []byte) []byte {
	sum := sha256.Sum256(header)
	return sum[:]
}

// show makes a pass the shared one.
func (s *Search) show(p *dfs.Pass, h header, from int64, tables *subset.View) *share {
	if s.lendAtOnce {
		from = 0
	}
	now := &share{Frontier: p.Frontier(), shop: s.shop, latest: &s.latest, pass: p, header: sync.OnceValue(h.encode), lendFrom: from, tables: tables}
	now.digest, now.setup = sync.OnceValue(func() []byte { return digestOf(now.header()) }), sync.OnceValue(now.encodeSetup)
	s.shared.Store(now)
	return now
}

// publish shows the state, and the pass of the subset tables or else of the leading bound.
func (s *Search) publish() {
	if !s.relaxed || !s.shop.HasSchedule() {
		return
	}
	now := s.state()
	s.latest.Store(now)
	if s.subset != nil && s.subset.View() != nil {
		if view, last := s.subset.View(), s.onTables; last == nil || last.tables != view {
			s.onTables = s.show(view.Pass, header{bySubset, &state{root: now.root}, view.Plan}, view.LendFrom, view)
			last.end()
		}
		if !s.subset.Stats().Finished {
			return
		}
	}
	leader, shown := s.leader(), s.shared.Load()
	switch pass := *now.passes()[leader]; {
	case pass != nil && (shown == nil || shown.pass != pass):
		s.show(pass, header{kind: leader, state: now}, lendFrom, nil)
	case shown == nil:
		// Between two passes there is nothing to lend, but much to save.
		none := s.shop.NewPass(0, dfs.Codec{})
		none.Close()
		s.show(none, header{state: now}, 0, nil)
	}
}

// end waits for those who use the tables, and keeps all later ones out. The share may
// be nil, and must no longer be on show.
func (s *share) end() {
	if s != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.ended = true
		s.shop.Run.Budget().Release(s.charged)
	}
}

// Frontier implements [search.Method]. It is nil until there are a schedule and a
// root bound.
func (s *Search) Frontier() search.Frontier {
	if now := s.shared.Load(); now != nil {
		return now
	}
	return nil
}

// Setup implements [search.Method].
func (s *Search) Setup() []byte {
	for now := s.shared.Load(); now != nil; now = s.shared.Load() {
		if setup := now.setup(); setup != nil {
			return setup
		}
	}
	return nil
}

func (s *share) encodeSetup() []byte {
	s.mu.RLock()
	defer s.mu.RUnlock()
	if s.ended {
		return nil
	}
	var w wire.Writer
	if w.Bytes(s.header()); s.tables != nil {
		w = s.tables.AppendBounds(slices.Grow(w, (s.shop.Jobs()+5)<<s.shop.Jobs()))
		s.charged = int64(cap(w))
		s.shop.Run.Budget().Charge(s.charged)
	}
	return w
}

// Snapshot implements [search.Frontier], for all bounds at once.
func (s *share) Snapshot() search.Subtrees {
	s.mu.RLock()
	defer s.mu.RUnlock()
	if s.ended {
		return nil
	}
	var w wire.Writer
	now := s.latest.Load()
	now.write(&w)
	if now.writePasses(&w); s.tables == nil {
		return search.Subtrees(w)
	}
	return s.tables.AppendRecords(append(w, s.pass.Snapshot(s.digest()).Encode()...))
}

// Lend implements [search.Frontier].
func (s *share) Lend(most int) *search.Loan {
	if s.pass.Work() < s.lendFrom || (s.tables != nil && !s.tables.Begun()) {
		return nil
	}
	return s.pass.Lend(most, s.digest(), s.accept)
}

// accept merges an answer's records, and reports whether the pass still wants it.
func (s *share) accept(answer dfs.Packet) (bool, error) {
	if !bytes.Equal(answer.Digest, s.digest()) {
		return false, errOtherPass
	}
	s.mu.RLock()
	defer s.mu.RUnlock()
	if s.ended || s.tables == nil {
		return !s.ended, nil
	}
	return true, s.tables.Merge(answer.Records)
}
