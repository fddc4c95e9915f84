package heuristic

import (
	"time"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/anneal"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/descent"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/lanes"
)

// polisher runs the exact search from each new lead, and from a rival once as many
// kicks as there are jobs have failed.
type polisher struct {
	*worker
	search    *descent.Search
	led, seen []int // the last lead and rival that it knew
}

func newPolisher(w *worker) *polisher {
	p := &polisher{worker: w}
	p.search = descent.New(w.shop, w.rules, w.random, func(sequence []int) {
		if w.note(sequence, "descent") {
			p.led = w.lead
		}
	})
	return p
}

func (p *polisher) adopt(sequence []int) {
	p.led, p.seen = p.lead, p.rival
	p.search.Adopt(sequence)
}

func (p *polisher) step() time.Duration {
	if !same(p.led, p.lead) {
		p.adopt(p.lead)
	} else if p.rival != nil && !same(p.seen, p.rival) && p.search.Stale() > p.shop.Jobs {
		p.adopt(p.rival)
	}
	return p.search.Step()
}

// annealer starts each cooling from the lead.
type annealer struct {
	*worker
	search *anneal.Search
}

func newAnnealer(w *worker, model *lanes.Model) *annealer {
	return &annealer{w, anneal.New(model, w.rules, w.random, func(sequence []int) { w.note(sequence, "annealing") })}
}

func (a *annealer) step() time.Duration {
	if a.search.Cold() {
		a.search.Restart(a.lead)
	}
	work := a.search.Step()
	if a.search.Cold() {
		a.propose(a.search.Sequence(), "annealing")
	}
	return work
}
