package enumerate

import (
	"slices"

	"github.com/sdstpar/sdstpar/internal/wire"
)

// Save writes what is left to search: for each node of the path, its last job and the
// jobs that are still to follow it. It holds no bounds, so those may change between
// releases. It may be called from any goroutine.
func (s *Search) Save(w *wire.Writer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	w.Count(len(s.path))
	for depth, at := range s.path {
		if depth > 0 {
			w.Count(s.sequence[depth-1])
		}
		open := slices.Clone(at.untried)
		for _, c := range at.children {
			open = append(open, c.job)
		}
		w.Indices(open)
	}
}

// Restore takes over what [Search.Save] wrote, before any search. Faults stay in the reader.
func (s *Search) Restore(r *wire.Reader) {
	nodes := r.Index(s.shop.Jobs + 2)
	for depth := range nodes {
		if depth > 0 {
			job := r.Index(s.shop.Jobs)
			if r.Require(s.allows(job)); r.Failed() {
				return
			}
			s.descend(child{job: job})
		}
		s.path[depth].untried = r.Indices(s.shop.Jobs)
		for _, job := range s.path[depth].untried {
			r.Require(s.allows(job))
		}
	}
	s.path = s.path[:nodes]
}
