package model

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/heuristic"
)

const (
	// maxPause is the most nodes between two tries.
	maxPause = 30
	// polishPasses is the work spent on a tour, in passes of insertion moves.
	polishPasses = 6
)

// patching rounds the LP's arcs to an assignment, patches its cycles into one
// tour where the reduced costs are least (Karp), and polishes that.
type patching struct {
	model    *strong
	seed     uint64
	improver *heuristic.Improver
	// pause grows with each failure; wait counts it down.
	pause, wait int
}

func newPatching(s *strong, seed uint64) *patching { return &patching{model: s, seed: seed} }

// Name implements [engine.Heuristic].
func (*patching) Name() string { return "patching" }

// Search implements [engine.Heuristic].
func (p *patching) Search(ctx context.Context, node *engine.Node) error {
	if p.wait--; p.wait > 0 {
		return nil
	}
	if p.improver == nil {
		p.improver = heuristic.NewImprover(p.model.in, p.seed)
	}
	next := p.round(node)
	for p.patch(node, next) {
		if ctx.Err() != nil {
			return nil
		}
	}
	sequence := make([]int, 0, p.model.jobs)
	for job := next[p.model.dummy()]; job != p.model.dummy(); job = next[job] {
		sequence = append(sequence, job)
	}
	p.improver.Improve(ctx, sequence, int64(polishPasses*3*p.model.count()*len(p.model.work)))
	improved, err := p.model.offer(node, sequence)
	if p.pause = min(p.pause+1, maxPause); improved {
		p.pause = 0
	}
	p.wait = p.pause
	return err
}

// cost is what the LP holds against an arc. A loop stands for a job without arcs.
func (p *patching) cost(node *engine.Node, from, to int) float64 {
	if from == to {
		return 0
	}
	return max(0, node.ReducedCost(p.model.column(from, to)))
}

// round returns each job's successor: the heaviest arcs that fit together, and
// then the cheapest.
func (p *patching) round(node *engine.Node) []int {
	type arc struct {
		from, to int
		value    float64
	}
	var used []arc
	for from, to := range p.model.all {
		if value := node.X()[p.model.column(from, to)]; value > 1e-6 {
			used = append(used, arc{from, to, value})
		}
	}
	slices.SortStableFunc(used, func(a, b arc) int { return cmp.Compare(b.value, a.value) })
	next, entered := slices.Repeat([]int{-1}, p.model.jobs+1), make([]bool, p.model.jobs+1)
	for _, a := range used {
		if next[a.from] < 0 && !entered[a.to] {
			next[a.from], entered[a.to] = a.to, true
		}
	}
	for from := range next {
		if next[from] >= 0 {
			continue
		}
		for to := range entered {
			if !entered[to] && (next[from] < 0 || p.cost(node, from, to) < p.cost(node, from, next[from])) {
				next[from] = to
			}
		}
		entered[next[from]] = true
	}
	return next
}

// patch joins another cycle to the dummy's by the cheapest exchange of two
// successors, and reports whether there was one.
func (p *patching) patch(node *engine.Node, next []int) bool {
	inside := make([]bool, len(next))
	for job := p.model.dummy(); !inside[job]; job = next[job] {
		inside[job] = true
	}
	bestA, bestB, least := -1, -1, math.Inf(1)
	for b := range next {
		if inside[b] {
			continue
		}
		for a := range next {
			if !inside[a] {
				continue
			}
			change := p.cost(node, a, next[b]) + p.cost(node, b, next[a]) - p.cost(node, a, next[a]) - p.cost(node, b, next[b])
			if bestA < 0 || change < least {
				bestA, bestB, least = a, b, change
			}
		}
	}
	if bestA >= 0 {
		next[bestA], next[bestB] = next[bestB], next[bestA]
	}
	return bestA >= 0
}
