package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/lpworker"
	"github.com/sdstpar/sdstpar/nodepool"
)

const (
	// farDepth is the depth from which a column without a bound is split far from
	// its value, and farMargin the least distance of such a split.
	farDepth, farMargin = 10, 8
	// largestWhole is the size from which a number has no room for a half.
	largestWhole = 1 << 52
	// leafSlack is how many times [program.leastGain] a leaf's solution may lie above its bound.
	leafSlack = 100
)

var errUndecided = errors.New("numerical trouble: with all integer columns fixed, the LP gave neither a proven optimum nor a proof that there is no solution")

// split branches on the node. It may instead tighten the node's bounds, and ask
// for its LP to be solved again.
func (w *worker) split(ctx context.Context) (children []nodepool.Item[*branch], again bool, err error) {
	if w.plugins.Brancher != nil {
		w.node.caller = "branching"
		given, branched, err := w.plugins.Brancher.Branch(ctx, &w.node)
		if err == nil && branched {
			children, err = w.adopt(given)
		}
		if err != nil {
			return nil, false, fmt.Errorf("brancher: %w", err)
		}
		if branched {
			w.trim(idleSolves)
			return children, false, nil
		}
	}
	if x := w.node.lp.X; x != nil && w.movedOff(x) {
		return nil, true, nil
	}
	choice, again, err := w.chooseColumn(ctx)
	if err != nil || again || w.settled() {
		return nil, again, err
	}
	if choice.column < 0 {
		if choice = w.chooseBlindly(); choice.column < 0 {
			return nil, false, w.settleLeaf(ctx)
		}
	}
	if choice = w.chooseFar(choice); !(math.Abs(choice.value) < largestWhole) {
		return nil, false, fmt.Errorf("numerical trouble: the search takes integer %s past %.2g: give it bounds", w.program.problem.columnLabel(choice.column), choice.value)
	}
	children = w.splitColumn(choice)
	return children, false, w.checkChildren(children)
}

// movedOff reports whether fixings have left the LP's point clearly outside the
// bounds of an integer column, so that it no longer guides well.
func (w *worker) movedOff(x []float64) bool {
	const margin = 0.01
	if w.domain.Mark() == w.solvedAt {
		return false
	}
	return slices.ContainsFunc(w.program.integers, func(column int) bool {
		return x[column] < w.domain.Lower[column]-margin || x[column] > w.domain.Upper[column]+margin
	})
}

// stem returns the branch below which children hang: the node's own, with what
// was learnt at the node. It also returns the bytes that each child answers for.
func (w *worker) stem() (*branch, int) {
	node := w.task.Node
	if len(w.fixings) == 0 {
		return node, node.bytes()
	}
	stem := &branch{parent: node, changes: slices.Clone(w.fixings), data: node.data, depth: node.depth}
	return stem, node.bytes() + stem.bytes()
}

// adopt checks a brancher's children and turns them into open nodes.
func (w *worker) adopt(given []Child) ([]nodepool.Item[*branch], error) {
	stem, stemBytes := w.stem()
	children := make([]nodepool.Item[*branch], len(given))
	for k, child := range given {
		if !(child.Gain >= 0) || math.IsNaN(child.Estimate) {
			return nil, fmt.Errorf("child %d: the gain is %v and the estimate %v", k, child.Gain, child.Estimate)
		}
		changes, err := w.appendChanges(nil, "column", child.Columns, 0, w.domain.Columns())
		if err == nil {
			changes, err = w.appendChanges(changes, "row", child.Rows, w.domain.Columns(), len(w.program.Rows))
		}
		if err != nil {
			return nil, fmt.Errorf("child %d: %w", k, err)
		}
		b := stem.child(slices.Clone(changes)...)
		b.origin.parentObjective = w.node.lp.Objective
		if child.Data != nil {
			b.data = child.Data
		}
		bound := child.Gain
		if !math.IsInf(bound, 1) { // the LP's bound may be the opposite infinity
			bound += w.node.lp.Bound
		}
		children[k] = nodepool.Item[*branch]{
			Node: b, Bound: w.bound, Estimate: bound + child.Estimate, Bytes: b.bytes() + stemBytes/len(given),
		}
		if rounded := w.program.roundUp(bound); rounded > w.bound {
			children[k].Bound = rounded
		}
	}
	return children, w.checkChildren(children)
}

// appendChanges appends those of the bounds that are tighter than the node's.
func (w *worker) appendChanges(changes []change, kind string, bounds []Bounds, first, count int) ([]change, error) {
	for _, b := range bounds {
		if b.Index < 0 || b.Index >= count {
			return nil, fmt.Errorf("there is no %s %d: the problem has %d", kind, b.Index, count)
		}
		lower, upper, err := cleanBounds(b.Lower, b.Upper)
		if err != nil {
			return nil, fmt.Errorf("%s %d: %w", kind, b.Index, err)
		}
		index := first + b.Index
		if first == 0 && w.program.integer[index] {
			lower, upper = math.Ceil(lower-integerTolerance), math.Floor(upper+integerTolerance)
		}
		if lower > w.domain.Lower[index] {
			changes = append(changes, domain.AtLeast(index, lower))
		}
		if upper < w.domain.Upper[index] {
			changes = append(changes, domain.AtMost(index, upper))
		}
	}
	return changes, nil
}

// chooseBlindly picks a column where none is fractional: the LP failed, or its
// point is integral only within the tolerance, or is worth less than the LP
// says. The column is -1 if all are fixed.
func (w *worker) chooseBlindly() columnChoice {
	best, bestScore := columnChoice{column: -1}, -1.0
	for _, column := range w.program.integers {
		if w.domain.Fixed(column) {
			continue
		}
		lower, upper := w.domain.Lower[column], w.domain.Upper[column]
		value := 0.0
		if w.node.lp.X != nil {
			value = w.x[column]
		} else if finite(upper - lower) {
			value = (lower + upper) / 2
		}
		value = min(max(value, lower), upper)
		nearest := math.Round(value)
		score := math.Abs(value - nearest)
		if nearest != lower {
			score += math.SmallestNonzeroFloat32 // forbidding what is in use moves the LP
		}
		if score > bestScore {
			best, bestScore = columnChoice{column: column, value: nearest + 0.5, blind: true}, score
			if nearest == upper || (value < nearest && nearest > lower) {
				best.value = nearest - 0.5
			}
		}
	}
	best.bounds = [2]float64{w.bound, w.bound}
	return best
}

// chooseFar keeps the search from sliding for ever along a column without a
// bound, where the bound of the tree does not stop it. It splits the column far
// from its value, which leaves a finite part, and a far one that waits its turn.
func (w *worker) chooseFar(choice columnChoice) columnChoice {
	lower, upper := w.domain.Lower[choice.column], w.domain.Upper[choice.column]
	if w.node.Depth() < farDepth || finite(upper-lower) {
		return choice
	}
	if rise := w.node.lp.Objective - w.task.Node.origin.parentObjective; finite(w.task.Cutoff()) && rise > w.program.tolerance(w.node.lp.Objective)/1000 {
		return choice
	}
	radius := 2*math.Ceil(math.Abs(choice.value)) + farMargin
	far := columnChoice{column: choice.column, value: radius + 0.5, bounds: [2]float64{w.bound, w.bound}, blind: true}
	if finite(upper) {
		far.value, far.gains[down] = -far.value, radius
	} else {
		far.gains[up] = radius
	}
	return far
}

// splitColumn returns the two children of a choice, the more promising first.
func (w *worker) splitColumn(choice columnChoice) []nodepool.Item[*branch] {
	stem, stemBytes := w.stem()
	children := make([]nodepool.Item[*branch], 2)
	for side := range children {
		c := choice.change(side)
		b := stem.child(c)
		b.origin.parentObjective = w.node.lp.Objective
		if !choice.blind {
			b.origin.column, b.origin.distance = c.Index, float32(c.Value-choice.value)
		}
		children[side] = nodepool.Item[*branch]{
			Node: b, Bound: max(w.bound, choice.bounds[side]),
			Estimate: w.node.lp.Objective + choice.gains[side], Bytes: b.bytes() + stemBytes/2,
		}
	}
	if choice.firstSide() == up {
		slices.Reverse(children)
	}
	return children
}

// settleLeaf closes a node whose integer columns are all fixed, but whose LP
// bound is short of the cutoff.
func (w *worker) settleLeaf(ctx context.Context) error {
	point := make([]float64, w.domain.Columns())
	copy(point, w.node.lp.X)
	for _, column := range w.program.integers {
		point[column] = w.domain.Lower[column]
	}
	o, err := w.judge.offer(ctx, point, solveAnew, "LP")
	if err != nil || o.final {
		return err
	}
	solved := w.judge.solved
	if err := w.raiseBound(w.program.roundUp(solved.Bound), "the bound of a leaf"); err != nil || w.settled() {
		return err
	}
	switch {
	case finite(o.value) && o.value-solved.Bound <= max(w.program.tolerance(o.value), leafSlack*w.program.leastGain):
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case solved.Status == lpworker.Unbounded:
		return errUnboundedLP
	case solved.Missed >= 0:
		return w.program.roundingTrouble(solved.Missed)
	}
	return errUndecided
}
