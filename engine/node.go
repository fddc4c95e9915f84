package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/judge"
	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/engine/internal/relax"
	"github.com/sdstpar/sdstpar/engine/internal/tree"
)

// Node is a plug-in's view of the node in hand, valid during one call. Prices
// and gaps say how much worse the objective gets, whether it is minimised or
// maximised.
type Node struct {
	lp    *relax.Relaxation
	judge *judge.Judge
	ctx   context.Context
	// caller names the plug-in that has the node.
	caller string
}

// lend readies the node for one call of a plug-in.
func (n *Node) lend(ctx context.Context, caller string) *Node {
	n.ctx, n.caller = ctx, caller
	return n
}

// X returns the LP's solution. It is nil, for a [Brancher] only, if the LP failed.
func (n *Node) X() []float64 { return n.lp.Result().X }

// Depth returns the number of branchings above the node.
func (n *Node) Depth() int { return int(n.lp.Node().Depth) }

// Data returns the [Child.Data] that the node was made with, nil at the root.
func (n *Node) Data() []byte { return n.lp.Node().Data }

// Bounds returns a column's bounds at the node.
func (n *Node) Bounds(column int) (lower, upper float64) {
	return n.lp.Domain.Lower[column], n.lp.Domain.Upper[column]
}

// ReducedCost returns a safe [Child.Gain] for each unit by which a column is
// raised above its lower bound or, if negative, that gain negated for each unit
// below its upper bound. Gains from columns and from [Node.RowDual] add up.
func (n *Node) ReducedCost(column int) float64 { return n.lp.LP.ReducedCost(column) }

// RowDual returns a safe [Child.Gain] for each unit by which a row's lower
// bound is raised or, if negative, that gain negated for each unit by which its
// upper bound is lowered. Without a [Brancher], presolve may have changed the
// row, or dropped it and so made its dual 0.
func (n *Node) RowDual(row int) float64 {
	if row, kept := n.lp.Program.RowOf(row); kept {
		return n.lp.LP.RowDual(row)
	}
	return 0
}

// Gap returns the [Child.Gain] from which a child cannot beat the incumbent or
// the cutoff; +Inf without either.
func (n *Node) Gap() float64 { return n.lp.Gap() }

// Cutoff returns the value that a solution must beat to be worth offering; the
// worst infinity if any is.
func (n *Node) Cutoff() float64 { return n.lp.Program.Sense * n.lp.Cutoff() }

// Offer checks a solution, which need not lie in this node, and reports whether
// it became the incumbent. An infeasible one is no error. The caller keeps x.
func (n *Node) Offer(x []float64) (improved bool, err error) {
	if err := n.lp.Program.CheckPoint(x); err != nil {
		return false, fmt.Errorf("offered solution: %w", err)
	}
	verdict, err := n.judge.Offer(n.ctx, x, judge.AsGiven, n.caller)
	return verdict.Improved, err
}

// open checks a brancher's children and turns them into open nodes.
func (n *Node) open(given []Child) ([]tree.Open, error) {
	p, fork, children := n.lp.Program, n.lp.Fork(len(given)), make([]tree.Open, len(given))
	for k, child := range given {
		if !(child.Gain >= 0) || math.IsNaN(child.Estimate) {
			return nil, fmt.Errorf("child %d: the gain is %v and the estimate %v", k, child.Gain, child.Estimate)
		}
		changes, err := n.appendChanges(nil, "column", child.Columns, 0, len(p.Columns))
		if err == nil {
			changes, err = n.appendChanges(changes, "row", child.Rows, len(p.Columns), len(p.Rows))
		}
		if err != nil {
			return nil, fmt.Errorf("child %d: %w", k, err)
		}
		bound := child.Gain
		if !math.IsInf(bound, 1) { // the LP's bound may be the opposite infinity
			bound += n.lp.Result().Bound
		}
		children[k] = fork.Child(child.Data, slices.Clone(changes)...)
		children[k].Bound, children[k].Estimate = n.lp.Bound(), bound+child.Estimate
		if rounded := p.RoundUp(bound); rounded > n.lp.Bound() {
			children[k].Bound = rounded
		}
	}
	return children, n.lp.CheckChildren(children)
}

// appendChanges appends those of the bounds that are tighter than the node's.
func (n *Node) appendChanges(changes []domain.Change, kind string, bounds []Bounds, first, count int) ([]domain.Change, error) {
	for _, b := range bounds {
		if b.Index < 0 || b.Index >= count {
			return nil, fmt.Errorf("there is no %s %d: the problem has %d", kind, b.Index, count)
		}
		lower, upper, err := program.CleanBounds(b.Lower, b.Upper)
		if err != nil {
			return nil, fmt.Errorf("%s %d: %w", kind, b.Index, err)
		}
		index := first + b.Index
		if first == 0 && n.lp.Program.Integer[index] {
			lower, upper = math.Ceil(lower-domain.IntegerTolerance), math.Floor(upper+domain.IntegerTolerance)
		}
		if lower > n.lp.Domain.Lower[index] {
			changes = append(changes, domain.AtLeast(index, lower))
		}
		if upper < n.lp.Domain.Upper[index] {
			changes = append(changes, domain.AtMost(index, upper))
		}
	}
	return changes, nil
}
