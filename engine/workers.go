package engine

import (
	"sync"

	"github.com/sdstpar/sdstpar/engine/internal/rowgen"
	"github.com/sdstpar/sdstpar/engine/internal/tree"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/cores"
)

// largeLP is the size in bytes from which LPs beyond one for each core cost more
// than they can bring.
const largeLP = 16 << 20

// workers keeps a solver's workers from one search to the next, and their memory
// within the run's budget.
type workers struct {
	shared *shared

	mu    sync.Mutex
	all   []*worker
	busy  int   // how many of them the current search has taken
	bytes int64 // what they were charged
}

// start frees all workers for a new search. It returns how many threads that may
// use, and how each gets its worker.
func (p *workers) start(threads int) (int, func(int) (search.Expander[*tree.Node], error)) {
	p.busy = 0
	return p.affordable(threads), func(int) (search.Expander[*tree.Node], error) {
		w, err := p.take()
		if err != nil {
			return nil, err
		}
		return w.expand, nil
	}
}

// affordable limits the threads to those whose LPs can pay and fit in half of
// the free memory.
func (p *workers) affordable(threads int) int {
	bytes := p.shared.program.LPBytes()
	if threads <= 0 || (bytes > largeLP && threads > cores.Count()) {
		threads = cores.Count()
	}
	room := max(0, p.shared.run.Budget().Free()) / 2 / bytes
	return max(1, int(min(int64(threads), int64(len(p.all))+room)))
}

// take hands out the oldest workers first, since their LPs are warmest.
func (p *workers) take() (*worker, error) {
	p.mu.Lock()
	if p.busy < len(p.all) {
		defer p.mu.Unlock()
		p.busy++
		return p.all[p.busy-1], nil
	}
	first := len(p.all) == 0
	p.mu.Unlock()
	w, err := newWorker(p.shared, first)
	if err != nil {
		return nil, err
	}
	bytes := p.shared.program.LPBytes()
	p.shared.run.Budget().Charge(bytes)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.all, p.busy, p.bytes = append(p.all, w), p.busy+1, p.bytes+bytes
	return w, nil
}

// work adds up what all workers have done.
func (p *workers) work() (pivots int64, families []CutStats) {
	var total rowgen.Counters
	for _, w := range p.all {
		pivots += w.lp.LP.Iterations()
		total.Merge(w.counters)
	}
	for _, stats := range total {
		families = append(families, CutStats(*stats))
	}
	return pivots, families
}

func (p *workers) close() {
	for _, w := range p.all {
		w.lp.LP.Close()
	}
	p.shared.run.Budget().Release(p.bytes)
	p.all, p.bytes = nil, 0
}
