// Package branching splits a node on an integer column. It chooses by reliability
// branching: pseudocosts where they have been observed often, and else strong
// branching, after the penalties of one dual step. It also has rules for the
// nodes where that cannot work: no column is fractional, a column has no bound,
// or all integer columns are fixed.
package branching

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/judge"
	"github.com/sdstpar/sdstpar/engine/internal/relax"
	"github.com/sdstpar/sdstpar/engine/internal/tree"
)

// largestWhole is the size from which a number has no room for a half.
const largestWhole = 1 << 52

// Brancher splits the nodes of one worker's relaxation.
type Brancher struct {
	lp    *relax.Relaxation
	judge *judge.Judge
	costs *Pseudocosts
	// probeCost counts the pivots of strong branching.
	probeCost int64
	// steps counts the dual steps tried, and stepFixings the fixings that they gave.
	steps, stepFixings int64
	// calls counts those of Branch at the node in hand.
	calls int
}

// New returns a brancher that offers the solutions that it meets to the judge.
func New(lp *relax.Relaxation, j *judge.Judge, costs *Pseudocosts) *Brancher {
	return &Brancher{lp: lp, judge: j, costs: costs}
}

// Learn follows a node's first solve, and takes its value as a pseudocost.
func (b *Brancher) Learn() {
	if b.calls = 0; !b.lp.AtRoot() {
		b.costs.record(b.lp.Node().Origin, b.lp.Result().Objective, b.lp.Implied())
	}
}

// Branch returns the children of the node in hand, none if it closes the node. It
// may instead tighten the node's bounds, and ask for its LP to be solved again.
func (b *Brancher) Branch(ctx context.Context) (children []tree.Open, again bool, err error) {
	b.calls++
	if x := b.lp.Result().X; x != nil && b.mayRepeat() && b.movedOff(x) {
		return nil, true, nil
	}
	candidate, again, err := b.chooseColumn(ctx)
	if err != nil || again || b.lp.Pruned() {
		return nil, again, err
	}
	if candidate.Column < 0 {
		if candidate = b.chooseBlindly(); candidate.Column < 0 {
			return nil, false, b.closeLeaf(ctx)
		}
	}
	if candidate = b.chooseFar(candidate); !(math.Abs(candidate.Value) < largestWhole) {
		return nil, false, fmt.Errorf("numerical trouble: the search takes integer %s past %.2g: give it bounds", b.lp.Program.ColumnLabel(candidate.Column), candidate.Value)
	}
	children = b.split(candidate)
	return children, false, b.lp.CheckChildren(children)
}

// mayRepeat reports whether the node may still be tightened and solved again. Its
// fixings could else creep along a wide column for ever.
func (b *Brancher) mayRepeat() bool { return b.calls <= 20+len(b.lp.Program.Integers) }

// movedOff reports whether fixings have left the LP's point clearly outside the
// bounds of an integer column, so that it no longer guides well.
func (b *Brancher) movedOff(x []float64) bool {
	const margin = 0.01
	if !b.lp.Stale() {
		return false
	}
	return slices.ContainsFunc(b.lp.Program.Integers, func(column int) bool {
		return x[column] < b.lp.Domain.Lower[column]-margin || x[column] > b.lp.Domain.Upper[column]+margin
	})
}

// split returns the two children of a candidate, the more promising first.
func (b *Brancher) split(candidate Candidate) []tree.Open {
	fork, children := b.lp.Fork(2), make([]tree.Open, 2)
	for side := range children {
		c := candidate.Change(side)
		child := fork.Child(nil, c)
		if !candidate.blind {
			child.Node.Origin.Column, child.Node.Origin.Distance = c.Index, float32(c.Value-candidate.Value)
		}
		child.Bound, child.Estimate = max(b.lp.Bound(), candidate.bounds[side]), b.lp.Result().Objective+candidate.Gains[side]
		children[side] = child
	}
	if candidate.FirstSide() == Up {
		slices.Reverse(children)
	}
	return children
}
