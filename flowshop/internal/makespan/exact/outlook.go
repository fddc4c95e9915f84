package exact

import (
	"sync"
	"time"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
)

// sightLimit is the most thread time within which a proof counts as in sight.
const sightLimit = 30 * 24 * time.Hour

// Outlook is an estimate of how far away a proof is. It gets better as the
// search goes on, and assumes that the incumbent stays as it is.
type Outlook struct {
	// InSight says whether a proof seems to take less than a month of one
	// thread. If not, the other fields are zero.
	InSight bool
	// Done is the share of the proof's work that is done, from 0 to 1.
	Done float64
	// Left is the time that one thread would need for the rest.
	Left time.Duration
}

// Outlook returns the latest estimate. It may be called at any time, from any
// goroutine.
func (s *Search) Outlook() Outlook {
	s.forecast.mu.Lock()
	defer s.forecast.mu.Unlock()
	var best Outlook
	for _, m := range s.forecast.methods {
		if m.InSight && (!best.InSight || m.Left < best.Left) {
			best = m.Outlook
		}
	}
	return best
}

// Root returns the best duals for the whole shop, or nil until they and a schedule
// are known. It may be called at any time, from any goroutine.
func (s *Search) Root() *relax.Duals {
	if p := s.latest.Load(); p != nil {
		return p.root
	}
	return nil
}

// OneSidedLeads reports whether floors or tables have the search's best bound, which
// says that idle time is what the root's misses. It may be called as [Search.Root] may.
func (s *Search) OneSidedLeads() bool {
	p := s.latest.Load()
	return p != nil && p.sweeps.bound > max(p.pairs.bound, p.batches.bound)
}

// forecast turns the methods' work into time. It is the only reader of the
// clock, and no choice of the search depends on it.
type forecast struct {
	mu      sync.Mutex
	methods map[method]*pace
}

type pace struct {
	Outlook
	work, time float64 // of the last turns, the older ones fading
}

// update notes a turn of m.
func (f *forecast) update(m method, work int64, took time.Duration) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.methods == nil {
		f.methods = map[method]*pace{}
	}
	if f.methods[m] == nil {
		f.methods[m] = new(pace)
	}
	p := f.methods[m]
	p.work, p.time = 0.95*p.work+float64(work), 0.95*p.time+float64(took)
	left, done := m.remaining(), float64(m.standing().work)
	p.Outlook = Outlook{}
	if wait := left * p.time / p.work; wait < float64(sightLimit) {
		p.Outlook = Outlook{InSight: true, Done: done / (done + left), Left: time.Duration(wait)}
	}
}
