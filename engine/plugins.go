package engine

import (
	"context"

	"github.com/sdstpar/sdstpar/engine/internal/presolve"
)

// Plugins extend the engine for one worker; see [Problem.NewPlugins]. All are
// optional. Each runs on its worker's goroutine, one call at a time, and should
// return soon after its context is done. It must neither change nor keep the
// slices and the [Node] that it is given, unless its method says otherwise. The
// engine keeps the rows and the Data that it returns. An error or a panic ends
// the solve with an error.
type Plugins struct {
	Separators []Separator
	Lazy       []LazyConstraint
	Heuristics []Heuristic
	Checker    Checker
	Brancher   Brancher
}

// Separator finds cuts: rows that every solution satisfies anyway, and that
// tighten the LP. The engine may skip it or ignore what it finds.
type Separator interface {
	// Name names the family of cuts in statistics and errors.
	Name() string
	// Separate returns globally valid rows that the LP's point x violates.
	Separate(ctx context.Context, x []float64) ([]Row, error)
}

// LazyConstraint stands for rows of the problem that are too many to list. It
// sees every candidate solution, from heuristics and from outside too.
type LazyConstraint interface {
	// Name names the family of rows in statistics and errors.
	Name() string
	// Enforce returns at least one of its rows that x violates, if there is any.
	// The integer columns of x are whole numbers. If it cannot finish, it must
	// return an error.
	Enforce(ctx context.Context, x []float64) ([]Row, error)
}

// Heuristic looks for solutions, and passes them to [Node.Offer].
type Heuristic interface {
	// Name names the heuristic in progress reports and errors.
	Name() string
	// Search is called at each node that has an LP solution and is about to be
	// branched on; it decides for itself how often to do real work.
	Search(ctx context.Context, node *Node) error
}

// Checker has the last word on what a choice of the integer columns is worth.
// A point that it turns down, or values above the LP, is branched on until all
// integer columns are fixed.
type Checker interface {
	// Check reports whether the integer columns of x, which are whole numbers
	// that satisfy all rows of integer columns only, belong to a solution. If so,
	// it sets the continuous columns of x to the best values for them.
	Check(ctx context.Context, x []float64) (feasible bool, err error)
}

// Brancher splits nodes by a rule of its own.
type Brancher interface {
	// Branch is called at each node that its LP did not settle: also at an
	// integral point, and when the LP failed. It may decline, by returning
	// branched false. Otherwise its children must hold every solution of the
	// node that beats the incumbent; none closes the node. The worker dives into
	// the first.
	Branch(ctx context.Context, node *Node) (children []Child, branched bool, err error)
}

// Child is a part of a node.
type Child struct {
	// Columns and Rows tighten the node's bounds; a looser bound has no effect.
	Columns, Rows []Bounds
	// Gain is by how much, at least, the child's solutions are worse than the
	// bound of the node's LP; see [Node.ReducedCost]. Too large a gain loses
	// solutions, and zero is always safe.
	Gain float64
	// Estimate guesses how much worse again the child's best solution is. It
	// orders children whose bounds are equal.
	Estimate float64
	// Data is for the brancher, which gets it back from [Node.Data]. Nil passes
	// on the node's own.
	Data []byte
}

// Bounds are the bounds of the column or row with that index.
type Bounds struct {
	Index        int
	Lower, Upper float64
}

// safeReductions returns what presolve may do beside such plug-ins. A brancher
// may tighten any row; it, lazy rows and a checker may each rule out the very
// solution that a dual reduction keeps.
func (p Plugins) safeReductions() presolve.Settings {
	return presolve.Settings{
		KeepRows: p.Brancher != nil,
		Dual:     p.Brancher == nil && p.Checker == nil && len(p.Lazy) == 0,
	}
}
