// Package relax is the LP relaxation of the node that a worker has in hand: its
// bounds on columns and rows, its cuts, its solution and the bound that is proven
// for it. Separation, branching, fixing and the heuristics all work through it,
// so it is here that each of their conclusions is tested against the debug solution.
package relax

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/engine/internal/tree"
	"github.com/sdstpar/sdstpar/lpworker"
)

// ErrUnbounded is the error for an LP that is unbounded.
var ErrUnbounded = errors.New("the LP relaxation is unbounded: give the columns bounds")

// SolveOverhead is the fixed cost of solving an LP, in pivots.
const SolveOverhead = 5

// Settings connect a relaxation to the solve.
type Settings struct {
	// Root, if the root node is done, gives the LP its first cuts and columns.
	Root          *Root
	Deterministic bool
	// Cutoff returns the bound from which a node is pruned.
	Cutoff func() float64
	// OnRootBound hears each rise of the root's bound, since the root may take long.
	OnRootBound func(bound float64)
	// Solve is [lpworker.LP.Solve], unless a test makes LPs fail.
	Solve func(*lpworker.LP, context.Context, lpworker.Request) (lpworker.Result, error)
}

// Relaxation is one worker's LP and domain, set to the node in hand.
type Relaxation struct {
	Program *program.Program
	// LP is for questions. Cuts and solves go through the relaxation, and bounds
	// through the domain.
	LP *lpworker.LP
	// Domain holds the node's bounds. A probe or a dive may change them, and must
	// undo that.
	Domain *domain.Domain

	settings Settings
	path     *tree.Path
	inLP     map[*lpworker.Row]bool
	debug    *debugSolution
	// empty says that the global bounds hold no solution below the cutoff.
	empty         bool
	nodes, pivots int64

	node    *tree.Node
	bound   float64
	result  lpworker.Result
	x       []float64       // the result's point, safe from later solves
	fixings []domain.Change // what was learnt here, for the children to inherit
	// enteredAt and solvedAt are the domain's marks at the node's start and last solve.
	enteredAt, solvedAt int
	// holdsDebug says that the debug solution lies in the node.
	holdsDebug bool
}

// New returns a relaxation whose LP must be closed.
func New(p *program.Program, settings Settings) (*Relaxation, error) {
	model := p.Model
	if settings.Root != nil && model.Core != nil {
		model.Core = settings.Root.core
	}
	lp, err := lpworker.New(&model)
	if err != nil {
		return nil, err
	}
	if settings.Deterministic {
		lp.MakeDeterministic()
	}
	d := domain.New(p.System(), lp)
	r := &Relaxation{
		Program: p, LP: lp, Domain: d, settings: settings, path: tree.NewPath(d),
		inLP: map[*lpworker.Row]bool{}, debug: newDebugSolution(p), empty: p.Infeasible,
	}
	if settings.Root != nil {
		r.AddCuts(settings.Root.cuts)
	}
	return r, nil
}

// TightenGlobally applies changes for good. It must be called between nodes. The
// changes are asked for once the domain holds the global bounds.
func (r *Relaxation) TightenGlobally(changes func() []domain.Change) {
	if r.empty {
		return
	}
	r.path.Truncate(0)
	r.Domain.EnqueueAll()
	r.empty = !r.Domain.Apply(changes()...)
	r.Domain.Commit()
}

// Enter gives the domain and the LP the bounds of a node, propagated, and reports
// whether any solution may lie within them. [Relaxation.Leave] must follow.
func (r *Relaxation) Enter(open tree.Open) (feasible bool, err error) {
	r.node, r.bound, r.result, r.fixings = open.Node, open.Bound, lpworker.Result{}, nil
	r.holdsDebug = r.debug.liesIn(r.node)
	if r.enteredAt = r.Domain.Mark(); !r.empty {
		r.enteredAt, feasible = r.path.MoveTo(r.node)
	}
	return feasible, r.checkDomain("propagation or a fixing at the root", feasible)
}

// Leave takes back the bounds that were changed at the node.
func (r *Relaxation) Leave() { r.Domain.Undo(r.enteredAt) }

// Count counts the node as done.
func (r *Relaxation) Count() { r.nodes++ }

// Nodes returns how many nodes are done.
func (r *Relaxation) Nodes() int64 { return r.nodes }

// Pivots returns the cost of the nodes' own LPs so far. Probes and heuristics
// keep in proportion to it.
func (r *Relaxation) Pivots() int64 { return r.pivots }

// Node returns the node in hand.
func (r *Relaxation) Node() *tree.Node { return r.node }

// AtRoot reports whether the node in hand is the root.
func (r *Relaxation) AtRoot() bool { return r.node.Depth == 0 }

// Implied returns how many bounds the branching that made the node has tightened.
func (r *Relaxation) Implied() int { return r.path.LastImplied() }

// Result returns the node's last solve. Its point is nil if there is none, and
// lasts until the next [Relaxation.Solve].
func (r *Relaxation) Result() lpworker.Result { return r.result }

// Stale reports whether bounds have changed since that solve.
func (r *Relaxation) Stale() bool { return r.Domain.Mark() != r.solvedAt }

// Bound returns the best bound that is proven for the node, rounded up.
func (r *Relaxation) Bound() float64 { return r.bound }

// Cutoff returns the bound from which a node is pruned.
func (r *Relaxation) Cutoff() float64 { return r.settings.Cutoff() }

// LPCutoff returns the LP bound that rounds up to the cutoff.
func (r *Relaxation) LPCutoff() float64 { return r.Program.LPCutoff(r.Cutoff()) }

// Gap returns by how much the LP's bound must rise to prune the node.
func (r *Relaxation) Gap() float64 { return r.LPCutoff() - r.result.Bound }

// Pruned reports whether the node's bound has reached the cutoff.
func (r *Relaxation) Pruned() bool { return r.bound >= r.Cutoff() }

// Solve solves the LP as it stands, and raises the node's bound.
func (r *Relaxation) Solve(ctx context.Context) error {
	result, err := r.Try(ctx, lpworker.Request{}, &r.pivots)
	if err != nil {
		return err
	}
	if result.X != nil {
		r.x = append(r.x[:0], result.X...)
		result.X = r.x
	}
	r.result, r.solvedAt = result, r.Domain.Mark()
	if err := r.RaiseBound(r.Program.RoundUp(result.Bound), "the LP's bound"); err != nil {
		return err
	}
	if result.Status == lpworker.Unbounded {
		return ErrUnbounded
	}
	return ctx.Err()
}

// Try solves the LP up to the cutoff, and adds the cost to pivots. The node's
// result and bound stay as they are.
func (r *Relaxation) Try(ctx context.Context, request lpworker.Request, pivots *int64) (lpworker.Result, error) {
	request.Cutoff = new(r.LPCutoff())
	before := r.LP.Iterations()
	result, err := r.settings.Solve(r.LP, ctx, request)
	*pivots += SolveOverhead + r.LP.Iterations() - before
	return result, err
}

// RaiseBound takes a proven bound of the node if it is better. The culprit is
// named in the error if that loses the debug solution.
func (r *Relaxation) RaiseBound(bound float64, culprit string) error {
	if !(bound > r.bound) {
		return nil
	}
	if r.guardsDebug() && r.exceedsDebug(bound) {
		return r.lostDebug(fmt.Sprintf("%s, %v,", culprit, r.Program.Sense*bound))
	}
	if r.bound = bound; r.AtRoot() && !r.Pruned() {
		r.settings.OnRootBound(bound)
	}
	return nil
}

// Fix tightens bounds for the node and its children. If no solution is left, the
// node is pruned.
func (r *Relaxation) Fix(culprit string, changes ...domain.Change) error {
	r.fixings = append(r.fixings, changes...)
	return r.Tighten(culprit, changes...)
}

// Tighten is [Relaxation.Fix] for changes that the children do not inherit.
func (r *Relaxation) Tighten(culprit string, changes ...domain.Change) error {
	feasible := r.Domain.Apply(changes...)
	if !feasible {
		r.bound = math.Inf(1)
	}
	return r.checkDomain(culprit, feasible)
}

// Fork prepares for that many children of the node.
func (r *Relaxation) Fork(children int) tree.Fork {
	return r.node.Fork(children, r.result.Objective, r.fixings)
}
