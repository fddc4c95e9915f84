package heuristic

import (
	"math"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/beam"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/greedy"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
)

// With product families, the cheapest assignment is a free cycle in each, so its
// duals tell the beam nothing about their order. Then the order is found on a
// shop that has one job for each family, and the beam arranges each family's jobs.

// families returns where the batches of a sequence start, or nil unless they are
// product families: few, and with short setups between most jobs of a batch.
func (b *iterativeBeam) families(sequence []int) []int {
	starts := window.Whole(b.in).Batches(nil, sequence, b.scale)
	if batches := len(starts) - 1; batches < 2 || 3*batches > len(sequence) {
		return nil
	}
	short := 0
	for batch, end := range starts[1:] {
		jobs := sequence[starts[batch]:end]
		for k, job := range jobs {
			if window.Total(b.in.Setup(job, jobs[(k+len(jobs)/2)%len(jobs)])) <= b.scale.ShortSetup {
				short++
			}
		}
	}
	if 4*short < 3*len(sequence) {
		return nil
	}
	return starts
}

// familyStage arranges the families of a sequence anew, in their order or another.
func (b *iterativeBeam) familyStage(sequence, starts []int, width int) error {
	before := b.work.Load()
	_, best := b.best.Best()
	if b.rng.IntN(5) > 0 {
		var err error
		if sequence, starts, err = b.reorder(sequence, starts); err != nil || b.closed {
			return err
		}
	}
	// The long setups are all decided, so their spread says nothing here.
	scale := b.scale
	scale.Setup *= 0.4
	settings := beam.Settings{Scale: scale, Softness: math.Exp2(b.rng.Float64() - 0.5), Lead: kernel.Direction(b.rng.IntN(2)), Batches: starts}
	found, err := b.pass(window.New(b.shop, sequence, 0, len(sequence)), settings, steady(width), "families")
	if b.deficit(found, best) < 0.4 {
		b.result.Store(&found.sequence)
	}
	b.yield(0.7 * float64(max(quantum, b.work.Load()-before)))
	return err
}

// reorder returns the sequence with its batches in a promising order, and their starts.
func (b *iterativeBeam) reorder(sequence, starts []int) (reordered, moved []int, err error) {
	// The small shop is only a likeness, so each stage takes another.
	shop, err := condense(b.in, sequence, starts, 0.5+1.5*b.rng.Float64())
	if err != nil {
		return nil, nil, err
	}
	batches := shop.Jobs()
	order, whole := greedy.New(b.rng, simd.Best()), window.Whole(shop)
	scale := b.scale
	scale.ShortSetup = 0 // its setups include work, and form no batches
	b.each(1, func(int) { order.Reset(whole, whole.Order(), scale, batches <= descentLimit(shop.Machines())) })
	for !b.closed && order.Iterations() < int64(10*batches) {
		b.each(1, func(int) { b.work.Add(order.Advance(quantum)) })
	}
	best, _ := order.Best()
	for _, batch := range best {
		moved = append(moved, len(reordered))
		reordered = append(reordered, sequence[starts[batch]:starts[batch+1]]...)
	}
	return reordered, append(moved, len(reordered)), nil
}

// condense returns a shop with one job for each batch. A path through it changes
// machine only between batches, in passage times the batch's mean processing; the
// rest of the batch's work counts as setup.
func condense(in *instance.Instance, sequence, starts []int, passage float64) (*instance.Instance, error) {
	batches, m := len(starts)-1, in.Machines()
	shop, err := instance.New(batches, m)
	if err != nil {
		return nil, err
	}
	rest := make([]int64, m)
	for batch := range batches {
		jobs, times := sequence[starts[batch]:starts[batch+1]], shop.Processing(batch)
		for i := range m {
			var work, setups int64
			for k, job := range jobs {
				work += in.Processing(job)[i]
				setups += in.Setup(jobs[max(0, k-1)], job)[i]
			}
			times[i] = min(work, int64(passage*float64(work)/float64(len(jobs))))
			rest[i] = work + setups - times[i]
		}
		for other := range batches + 1 {
			last := in.Dummy()
			if other < batches {
				last = sequence[starts[other+1]-1]
			}
			for i, setup := range in.Setup(last, jobs[0]) {
				shop.Setup(other, batch)[i] = setup + rest[i]
			}
		}
		clear(shop.Setup(batch, batch))
	}
	return shop, nil
}
