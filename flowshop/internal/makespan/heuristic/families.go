package heuristic

import (
	"math"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/beam"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/greedy"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/part"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
)

// With product families, the cheapest assignment is a free cycle in each, so its
// duals tell the beam nothing about their order. Then the order is found on a
// shop that has one job for each family, and the beam arranges each family's jobs.

// families returns where the runs of a sequence start, or nil unless they are
// product families: few, and with short setups between most jobs of a run.
func (p *planner) families(sequence []int) []int {
	starts := part.Whole(p.in).Runs(nil, sequence, p.scale)
	if runs := len(starts) - 1; runs < 2 || 3*runs > len(sequence) {
		return nil
	}
	short := 0
	for run, end := range starts[1:] {
		jobs := sequence[starts[run]:end]
		for k, job := range jobs {
			if part.Total(p.in.Setup(job, jobs[(k+len(jobs)/2)%len(jobs)])) <= p.scale.ShortSetup {
				short++
			}
		}
	}
	if 4*short < 3*len(sequence) {
		return nil
	}
	return starts
}

// familyRound arranges the families of a sequence anew, in their order or another.
func (p *planner) familyRound(sequence, starts []int, width int) error {
	before := p.beamWork.Load()
	_, best := p.best.Best()
	if p.rng.IntN(5) > 0 {
		var err error
		if sequence, starts, err = p.reorder(sequence, starts); err != nil || p.closed {
			return err
		}
	}
	// The long setups are all decided, so their spread says nothing here.
	scale := p.scale
	scale.Setup *= 0.4
	style := beam.Style{Scale: scale, Softness: math.Exp2(p.rng.Float64() - 0.5), Lead: kernel.Direction(p.rng.IntN(2)), Runs: starts}
	found, err := p.pass(part.New(p.shop, sequence, 0, len(sequence)), style, steady(width), "families")
	if p.lag(found, best) < 0.4 {
		p.fresh.Store(&found.sequence)
	}
	p.wait(0.7 * float64(max(quantum, p.beamWork.Load()-before)))
	return err
}

// reorder returns the sequence with its runs in a promising order, and their starts.
func (p *planner) reorder(sequence, starts []int) (reordered, moved []int, err error) {
	// The small shop is only a likeness, so each round takes another.
	shop, err := condense(p.in, sequence, starts, 0.5+1.5*p.rng.Float64())
	if err != nil {
		return nil, nil, err
	}
	runs := shop.Jobs()
	chain, whole := greedy.New(p.rng, simd.Best()), part.Whole(shop)
	scale := p.scale
	scale.ShortSetup = 0 // its setups include work, and form no runs
	p.each(1, func(int) { chain.Reset(whole, whole.Order(), scale, runs <= descentLimit(shop.Machines())) })
	for !p.closed && chain.Iterations() < int64(10*runs) {
		p.each(1, func(int) { p.beamWork.Add(chain.Advance(quantum)) })
	}
	order, _ := chain.Best()
	for _, run := range order {
		moved = append(moved, len(reordered))
		reordered = append(reordered, sequence[starts[run]:starts[run+1]]...)
	}
	return reordered, append(moved, len(reordered)), nil
}

// condense returns a shop with one job for each run. A path through it changes
// machine only between runs, in passage times the run's mean processing; the
// rest of the run's work counts as setup.
func condense(in *instance.Instance, sequence, starts []int, passage float64) (*instance.Instance, error) {
	runs, m := len(starts)-1, in.Machines()
	shop, err := instance.New(runs, m)
	if err != nil {
		return nil, err
	}
	rest := make([]int64, m)
	for run := range runs {
		jobs, times := sequence[starts[run]:starts[run+1]], shop.Processing(run)
		for i := range m {
			var work, setups int64
			for k, job := range jobs {
				work += in.Processing(job)[i]
				setups += in.Setup(jobs[max(0, k-1)], job)[i]
			}
			times[i] = min(work, int64(passage*float64(work)/float64(len(jobs))))
			rest[i] = work + setups - times[i]
		}
		for other := range runs + 1 {
			last := in.Dummy()
			if other < runs {
				last = sequence[starts[other+1]-1]
			}
			for i, setup := range in.Setup(last, jobs[0]) {
				shop.Setup(other, run)[i] = setup + rest[i]
			}
		}
		clear(shop.Setup(run, run))
	}
	return shop, nil
}
