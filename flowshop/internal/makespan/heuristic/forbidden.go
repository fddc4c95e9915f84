package heuristic

import (
	"slices"
	"sync/atomic"

	"github.com/sdstpar/sdstpar/instance"
)

// Planners forbid a changeover by a huge time. A few of those would swamp the
// beam's means and its float32 sums, so it works on a copy that caps them.

// setupCap returns a setup that is far too long for a schedule as good as this one.
func setupCap(in *instance.Instance, sequence []int, makespan int64) int64 {
	limit, before := 12*makespan/int64(len(sequence)), in.Dummy()
	for _, job := range sequence {
		limit, before = max(limit, 2*slices.Max(in.Setup(before, job))), job
	}
	return limit
}

// capSetups sets the beam's shop to one without setups above the limit, if some
// are far above it and the memory allows.
func (b *iterativeBeam) capSetups(limit int64) {
	in, n := b.in, b.in.Jobs()
	var huge atomic.Bool
	b.each(n+1, func(from int) {
		for to := range n {
			if slices.Max(in.Setup(from, to)) > 4*limit {
				huge.Store(true)
				return
			}
		}
	})
	if !huge.Load() || (b.shop == in && !b.copyShop()) {
		return
	}
	b.each(n+1, func(from int) {
		copy(b.shop.Processing(from), in.Processing(from))
		for to := range n {
			capped := b.shop.Setup(from, to)
			for i, setup := range in.Setup(from, to) {
				capped[i] = min(setup, limit)
			}
		}
	})
}

// copyShop gives the beam an empty shop of its own, and reports whether it fits.
func (b *iterativeBeam) copyShop() bool {
	size := int64(b.in.Jobs() + 1)
	if !b.memory.hold(8 * size * size * int64(b.in.Machines())) {
		return false
	}
	shop, err := instance.New(b.in.Jobs(), b.in.Machines())
	if err == nil {
		b.shop = shop
	}
	return err == nil
}
