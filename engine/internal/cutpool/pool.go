// Package cutpool is the pool of globally valid cuts that the workers of a
// branch-and-cut share.
package cutpool

import (
	"math"
	"slices"
	"sync"

	"github.com/dgraph-io/ristretto/v2"
	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/lpworker"
)

const (
	// maxAge is the number of scans in a row, by whichever workers, in which a
	// cut may be slack before it leaves the pool.
	maxAge = 100
	// cachedFingerprints is the size of the cache.
	cachedFingerprints = 1 << 14
	// tolerance is the violation, or slack, up to which a cut counts as tight.
	tolerance = 1e-6
)

// Settings shape a pool. The zero value works.
type Settings struct {
	// MaxTerms limits the terms of all cuts together; 0 means two million.
	MaxTerms int
	// NoCache sends every offer to the exact index, so that what enters the
	// pool does not depend on the cache's timing.
	NoCache bool
}

// Verdict says what became of an offered cut.
type Verdict int

// The verdicts.
const (
	// Added means that the cut is new, or tighter than the one that it replaced.
	Added Verdict = iota
	// Cached means a duplicate, turned away without taking the pool's lock.
	Cached
	// Duplicate means a duplicate that the exact index found.
	Duplicate
)

type entry struct {
	row *lpworker.Row
	normalForm
	age atomic.Int32
}

// Pool holds cuts. Its methods are safe for concurrent use, Close aside.
//
// A cache of recent fingerprints turns most duplicates away without the lock.
// It may forget or lag, so a miss falls through to the exact index. A wrong hit
// only keeps a cut from other workers: its finder uses it whatever the verdict.
type Pool struct {
	settings Settings
	// cache is started by the first offer, since many solves make no cut.
	cache     *ristretto.Cache[uint64, float64]
	cacheOnce sync.Once

	mu      sync.Mutex
	entries []*entry // only appended to or replaced, so scans need no lock
	index   map[uint64][]*entry
	terms   int
}

// New returns an empty pool, which must be closed.
func New(settings Settings) *Pool {
	if settings.MaxTerms <= 0 {
		settings.MaxTerms = 2_000_000
	}
	return &Pool{settings: settings, index: map[uint64][]*entry{}}
}

func (p *Pool) startCache() {
	if p.settings.NoCache {
		return
	}
	// A nil cache always misses, so an error here would cost only speed.
	p.cache, _ = ristretto.NewCache(&ristretto.Config[uint64, float64]{
		NumCounters: 10 * cachedFingerprints, MaxCost: cachedFingerprints, BufferItems: 64, IgnoreInternalCost: true,
	})
}

// Close stops the cache's goroutines.
func (p *Pool) Close() { p.cache.Close() }

// Add offers a cut, whose terms must be sorted by column and never change. Two
// cuts are duplicates if their left sides are multiples of each other and the
// new one's right side is no tighter.
func (p *Pool) Add(row *lpworker.Row) Verdict {
	p.cacheOnce.Do(p.startCache)
	offered := &entry{row: row, normalForm: normalise(row)}
	if known, ok := p.cache.Get(offered.fingerprint); ok && known <= offered.upper {
		return Cached
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, held := range p.index[offered.fingerprint] {
		if !sameLeftSide(held, offered) {
			continue
		}
		if held.upper <= offered.upper {
			p.cache.Set(held.fingerprint, held.upper, 1)
			return Duplicate
		}
		p.remove(func(e *entry) bool { return e == held })
		break
	}
	p.entries = append(p.entries, offered)
	p.index[offered.fingerprint] = append(p.index[offered.fingerprint], offered)
	p.terms += len(row.Terms)
	p.cache.Set(offered.fingerprint, offered.upper, 1)
	if p.terms > p.settings.MaxTerms {
		// The oldest go first, and enough of them that this stays rare.
		p.remove(func(*entry) bool { return p.terms > p.settings.MaxTerms*3/4 })
	}
	return Added
}

// remove drops entries, and forgets their fingerprints so that they can return.
func (p *Pool) remove(unwanted func(*entry) bool) {
	kept := make([]*entry, 0, len(p.entries))
	for _, e := range p.entries {
		if !unwanted(e) {
			kept = append(kept, e)
			continue
		}
		p.terms -= len(e.row.Terms)
		p.cache.Del(e.fingerprint)
		p.index[e.fingerprint] = slices.DeleteFunc(p.index[e.fingerprint], func(other *entry) bool { return other == e })
		if len(p.index[e.fingerprint]) == 0 {
			delete(p.index, e.fingerprint)
		}
	}
	p.entries = kept
}

// Violated returns the cuts that x violates, and ages those that are slack there.
func (p *Pool) Violated(x []float64) []*lpworker.Row {
	p.mu.Lock()
	entries := p.entries
	p.mu.Unlock()
	var violated []*lpworker.Row
	expired := 0
	for _, e := range entries {
		violation := e.row.Violation(x) * math.Abs(e.scale)
		if violation > tolerance {
			violated = append(violated, e.row)
		}
		if violation >= -tolerance {
			e.age.Store(0)
		} else if e.age.Inc() > maxAge {
			expired++
		}
	}
	if expired > len(entries)/8 {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.remove(func(e *entry) bool { return e.age.Load() > maxAge })
	}
	return violated
}

// Cuts returns the cuts in the pool, oldest first.
func (p *Pool) Cuts() []*lpworker.Row {
	p.mu.Lock()
	defer p.mu.Unlock()
	rows := make([]*lpworker.Row, len(p.entries))
	for k, e := range p.entries {
		rows[k] = e.row
	}
	return rows
}
