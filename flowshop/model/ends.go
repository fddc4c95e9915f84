package model

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine"
)

const (
	// minIdleShare is the part of the gap that idle time must explain, in a
	// moving mean over the nodes, for them to be branched at an end. Single nodes
	// often show none although the ends are the better choice.
	minIdleShare, idleMemory = 0.02, 0.95
	// gainMargin covers the rounding of a sum of positive gains.
	gainMargin = 1 - 1e-12
)

// endsBrancher branches on the next job at one end of the sequence. The idle
// time that a child's ends cause is known exactly, and raises its load rows.
type endsBrancher struct {
	model       *strong
	ends        *partial
	greedy      *partial // the ends, completed along the LP's heaviest arcs
	moves       [2][]move
	times, idle []int64
	idleShare   float64
}

// move is a job that could come next at an end, with its safe gain.
type move struct {
	job  int
	gain float64
}

func newEndsBrancher(s *strong) *endsBrancher {
	m := s.in.Machines()
	return &endsBrancher{model: s, ends: newPartial(s.in), greedy: newPartial(s.in), times: make([]int64, m), idle: make([]int64, m)}
}

// Branch implements [engine.Brancher].
func (b *endsBrancher) Branch(_ context.Context, node *engine.Node) ([]engine.Child, bool, error) {
	if node.X() != nil && len(b.model.work) == 1 { // one machine is never idle
		return nil, false, nil
	}
	if err := cmp.Or(b.ends.load(node.Data()), b.greedy.load(node.Data())); err != nil {
		return nil, false, err
	}
	if node.X() != nil && !b.idleKeepsGapOpen(node) {
		return nil, false, nil
	}
	if b.ends.left() <= 2 {
		return nil, true, b.finish(node)
	}
	least := [2]float64{b.priceMoves(node, front), b.priceMoves(node, back)}
	var weights [2]float64
	gap := node.Gap()
	for end := range b.moves {
		// The other end takes another arc, so its cheapest move counts as well.
		for k := range b.moves[end] {
			b.moves[end][k].gain = (b.moves[end][k].gain + least[1-end]) * gainMargin
		}
		b.moves[end] = slices.DeleteFunc(b.moves[end], func(m move) bool { return m.gain >= gap })
		for _, m := range b.moves[end] {
			slack := 1 - m.gain/(gap+1)
			weights[end] += slack * slack
		}
	}
	end := front
	if weights[back] < weights[front] {
		end = back
	}
	slices.SortStableFunc(b.moves[end], func(x, y move) int { return cmp.Compare(x.gain, y.gain) })
	children := make([]engine.Child, len(b.moves[end]))
	for k, m := range b.moves[end] {
		children[k] = b.child(node, end, m)
	}
	return children, true, nil
}

// finish offers both orders of the last jobs.
func (b *endsBrancher) finish(node *engine.Node) error {
	var middle []int
	for job, placed := range b.ends.placed {
		if !placed {
			middle = append(middle, job)
		}
	}
	for range middle {
		if _, err := b.model.offer(node, b.ends.around(middle...)); err != nil {
			return err
		}
		slices.Reverse(middle)
	}
	return nil
}

// priceMoves lists the moves at an end, each with its arc's reduced cost and
// its idle time at the load rows' duals, and returns the least gain.
func (b *endsBrancher) priceMoves(node *engine.Node, end int) float64 {
	b.moves[end] = b.moves[end][:0]
	least := math.Inf(1)
	for job, placed := range b.ends.placed {
		if placed {
			continue
		}
		column := b.model.column(b.ends.arc(end, job))
		lower, upper := node.Bounds(column)
		if upper == 0 {
			continue
		}
		clear(b.idle)
		b.ends.step(end, job, b.times, b.idle)
		gain := max(0, node.ReducedCost(column))*(1-lower) + b.price(node, b.idle)
		b.moves[end], least = append(b.moves[end], move{job, gain}), min(least, gain)
	}
	return least
}

// price returns the gain from that much more idle time on each machine.
func (b *endsBrancher) price(node *engine.Node, idle []int64) float64 {
	sum := 0.0
	for machine, t := range idle {
		if t > 0 {
			sum += float64(t) * node.RowDual(machine)
		}
	}
	return sum / b.model.unit
}

func (b *endsBrancher) child(node *engine.Node, end int, m move) engine.Child {
	child := engine.Child{Gain: m.gain, Data: withMove(node.Data(), end, m.job)}
	child.Columns = append(make([]engine.Bounds, 0, 2), engine.Bounds{Index: b.model.column(b.ends.arc(end, m.job)), Lower: 1, Upper: 1})
	// Jobs are left, so the ends cannot meet yet.
	child.Columns = append(child.Columns, engine.Bounds{Index: b.model.column(b.ends.arc(1-end, m.job))})
	clear(b.idle)
	b.ends.step(end, m.job, b.times, b.idle)
	for machine, t := range b.idle {
		if t > 0 {
			lower := float64(b.model.work[machine]+b.ends.idle[machine]+t) / b.model.unit
			child.Rows = append(child.Rows, engine.Bounds{Index: machine, Lower: lower, Upper: math.Inf(1)})
		}
	}
	return child
}

// idleKeepsGapOpen follows the LP's heaviest arcs through the unplaced jobs, and
// prices the idle time that this sequence would add. If that is little beside
// the gap, the LP's fault is that its tour is fractional.
func (b *endsBrancher) idleKeepsGapOpen(node *engine.Node) bool {
	clear(b.greedy.idle)
	x, fractional := node.X(), false
	for b.greedy.left() > 0 {
		from, next, heaviest := b.greedy.inner(front), -1, -1.0
		for job, placed := range b.greedy.placed {
			if !placed && x[b.model.column(from, job)] > heaviest {
				next, heaviest = job, x[b.model.column(from, job)]
			}
		}
		fractional = fractional || heaviest < 0.999
		b.greedy.place(front, next)
	}
	share := 0.0
	if idle, gap := b.price(node, b.greedy.idle), node.Gap(); idle > 0 {
		if share = 1; idle < gap && !math.IsInf(gap, 1) {
			share = idle / gap
		}
	}
	b.idleShare = idleMemory*b.idleShare + (1-idleMemory)*share
	return !fractional || max(share, b.idleShare) >= minIdleShare
}
