package heuristic

import (
	"slices"
	"sync/atomic"

	"github.com/sdstpar/sdstpar/instance"
)

// Planners forbid a changeover by a huge time. A few of those would swamp the
// beam's means and its float32 sums, so it works on a copy with a ceiling on them.

// ceiling returns a setup that is far too long for a schedule as good as this one.
func ceiling(in *instance.Instance, sequence []int, makespan int64) int64 {
	limit, before := 12*makespan/int64(len(sequence)), in.Dummy()
	for _, job := range sequence {
		limit, before = max(limit, 2*slices.Max(in.Setup(before, job))), job
	}
	return limit
}

// capSetups sets the beam's shop to one without setups above the limit, if some
// are far above it and the memory allows.
func (p *planner) capSetups(limit int64) {
	in, n := p.in, p.in.Jobs()
	var huge atomic.Bool
	p.each(n+1, func(from int) {
		for to := range n {
			if slices.Max(in.Setup(from, to)) > 4*limit {
				huge.Store(true)
				return
			}
		}
	})
	if !huge.Load() || (p.shop == in && !p.copyShop()) {
		return
	}
	p.each(n+1, func(from int) {
		copy(p.shop.Processing(from), in.Processing(from))
		for to := range n {
			capped := p.shop.Setup(from, to)
			for i, setup := range in.Setup(from, to) {
				capped[i] = min(setup, limit)
			}
		}
	})
}

// copyShop gives the beam an empty shop of its own, and reports whether it fits.
func (p *planner) copyShop() bool {
	size := int64(p.in.Jobs() + 1)
	if !p.memory.hold(8 * size * size * int64(p.in.Machines())) {
		return false
	}
	shop, err := instance.New(p.in.Jobs(), p.in.Machines())
	if err == nil {
		p.shop = shop
	}
	return err == nil
}
