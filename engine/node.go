package engine

import (
	"context"
	"fmt"

	"github.com/sdstpar/sdstpar/lpworker"
)

// Node is a plug-in's view of the node in hand, valid during one call. Prices
// and gaps say how much worse the objective gets, whether it is minimised or
// maximised.
type Node struct {
	worker *worker
	ctx    context.Context
	branch *branch
	lp     lpworker.Result
	// caller names the plug-in that has the node.
	caller string
}

// X returns the LP's solution. It is nil, for a [Brancher] only, if the LP failed.
func (n *Node) X() []float64 { return n.lp.X }

// Depth returns the number of branchings above the node.
func (n *Node) Depth() int { return int(n.branch.depth) }

// Data returns the [Child.Data] that the node was made with, nil at the root.
func (n *Node) Data() []byte { return n.branch.data }

// Bounds returns a column's bounds at the node.
func (n *Node) Bounds(column int) (lower, upper float64) {
	return n.worker.domain.Lower[column], n.worker.domain.Upper[column]
}

// ReducedCost returns a safe [Child.Gain] for each unit by which a column is
// raised above its lower bound or, if negative, that gain negated for each unit
// below its upper bound. Gains from columns and from [Node.RowDual] add up.
func (n *Node) ReducedCost(column int) float64 { return n.worker.lp.ReducedCost(column) }

// RowDual returns a safe [Child.Gain] for each unit by which a row's lower
// bound is raised or, if negative, that gain negated for each unit by which its
// upper bound is lowered. Without a [Brancher], presolve may have changed the
// row, or dropped it and so made its dual 0.
func (n *Node) RowDual(row int) float64 {
	if row, kept := n.worker.program.rowOf(row); kept {
		return n.worker.lp.RowDual(row)
	}
	return 0
}

// Gap returns the [Child.Gain] from which a child cannot beat the incumbent or
// the cutoff; +Inf without either.
func (n *Node) Gap() float64 { return n.worker.lpCutoff() - n.lp.Bound }

// Cutoff returns the value that a solution must beat to be worth offering; the
// worst infinity if any is.
func (n *Node) Cutoff() float64 { return n.worker.program.sense * n.worker.task.Cutoff() }

// Offer checks a solution, which need not lie in this node, and reports whether
// it became the incumbent. An infeasible one is no error. The caller keeps x.
func (n *Node) Offer(x []float64) (improved bool, err error) {
	if err := n.worker.program.problem.checkPoint(x); err != nil {
		return false, fmt.Errorf("offered solution: %w", err)
	}
	outcome, err := n.worker.judge.offer(n.ctx, x, asGiven, n.caller)
	return outcome.improved, err
}
