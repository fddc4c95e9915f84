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
func (s *Search) Outlook() (best Outlook) {
	s.forecast.mu.Lock()
	defer s.forecast.mu.Unlock()
	for _, b := range s.forecast.bounds {
		if b.InSight && (!best.InSight || b.Left < best.Left) {
			best = b.Outlook
		}
	}
	return best
}

// Root returns the best duals for the whole shop, or nil until they and a schedule
// are known. It may be called at any time, from any goroutine.
func (s *Search) Root() *relax.Duals {
	if now := s.latest.Load(); now != nil {
		return now.root
	}
	return nil
}

// OneSidedLeads reports whether the one-sided bound or the subset tables are ahead, which
// says that idle time is what the root's bound misses. It may be called as [Search.Root] may.
func (s *Search) OneSidedLeads() bool {
	now := s.latest.Load()
	return now != nil && now.oneSided.Bound > max(now.twoSided.Bound, now.family.Bound)
}

// forecast turns the bounds' work into time. It is the only reader of the
// clock, and no choice of the search depends on it.
type forecast struct {
	mu     sync.Mutex
	bounds [bySubset]struct {
		Outlook
		work, time float64 // of the last time slices, the older ones fading
	}
}

// update notes a time slice of b. Callers act on InSight, so in a deterministic
// run that is judged by work alone.
func (f *forecast) update(k kind, b bound, work int64, took time.Duration, deterministic bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	p, left, done := &f.bounds[k], b.Remaining(), float64(b.Stats().Work)
	p.Outlook, p.work, p.time = Outlook{}, 0.95*p.work+float64(work), 0.95*p.time+float64(took)
	wait := left * p.time / p.work
	judged := wait
	if deterministic && p.work > 0 {
		judged = left
	}
	if judged < float64(sightLimit) {
		p.Outlook = Outlook{InSight: true, Done: done / (done + left), Left: time.Duration(min(wait, 1<<62))}
	}
}
