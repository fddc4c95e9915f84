package engine

import (
	"context"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// setupLife is how long a setup is handed out before newer cuts are put in. Each
// change is sent to every process that helps.
const setupLife = 10 * time.Second

// method is a solver as a [search.Method].
type method struct {
	*Solver
	restored bool

	mu        sync.Mutex
	setup     []byte
	setupRoot *rootState
	setupTime time.Time
}

// Method returns the solver as a part of a [search.Portable] solve, for a
// program that runs it beside other methods and saves or shares them all.
func (s *Solver) Method() search.Method { return &s.method }

// Bound returns what the solver's own tree has proven, as its run sees values:
// -Inf until the root node is done. It may be called during a search.
func (s *Solver) Bound() float64 {
	if s.root.Load() == nil {
		return math.Inf(-1)
	}
	return s.tree.Bound()
}

func (m *method) Frontier() search.Frontier { return m.tree.Frontier(branchCodec{m.program}) }

// Setup holds the program as presolve left it, since nodes and cuts refer to
// that and another release may presolve differently; then the root's state and
// the pool's cuts. Pseudocosts are soon learnt again.
func (m *method) Setup() []byte {
	m.mu.Lock()
	defer m.mu.Unlock()
	root, g := m.root.Load(), m.program
	if m.setup != nil && root == m.setupRoot && time.Since(m.setupTime) < setupLife && m.run.Context().Err() == nil {
		return m.setup
	}
	var w wire.Writer
	if w.Bool(g.presolved); g.presolved {
		w.Bool(g.infeasible)
		w.Floats(g.Lower)
		w.Floats(g.Upper)
		writeRows(&w, g.Rows)
		w.Indices(g.origins)
	}
	if w.Bool(root != nil); root != nil {
		w.Float(root.bound)
		w.Floats(root.reduced)
		w.Floats(root.lower)
		w.Floats(root.upper)
		writeCuts(&w, root.cuts)
		w.Indices(root.core)
	}
	writeCuts(&w, m.cuts.Cuts())
	m.setup, m.setupRoot, m.setupTime = w, root, time.Now()
	return w
}

func (m *method) Restore(setup []byte, snapshot search.Subtrees) error {
	r, columns := wire.NewReader(setup), len(m.program.Costs)
	g, err := m.readProgram(r)
	if err != nil {
		return err
	}
	var root *rootState
	if r.Bool() {
		root = &rootState{bound: r.Float(), reduced: readValues(r, columns), lower: readValues(r, columns), upper: readValues(r, columns)}
		root.cuts, root.core = readCuts(r, columns), r.Indices(columns)
	}
	cuts := readCuts(r, columns)
	if err := r.Close(); err != nil {
		return fmt.Errorf("the state of branch-and-cut: %w", err)
	}
	if !m.restored {
		m.restored = true
		m.program.adopt(g)
		m.debug = newDebugSolution(m.program, m.settings.Debug)
	}
	m.root.CompareAndSwap(nil, root)
	for _, cut := range cuts {
		m.cuts.Add(cut)
	}
	if snapshot != nil {
		tree, err := search.RestoreTree(m.run, m.treeSettings(), branchCodec{m.program}, snapshot)
		if err != nil {
			return err
		}
		m.tree = tree
	}
	return nil
}

// readProgram returns the program that a setup was made for.
func (m *method) readProgram(r *wire.Reader) (*program, error) {
	if !r.Bool() {
		if !m.program.presolved {
			return m.program, nil
		}
		return compile(m.program.problem)
	}
	g, columns := &program{presolved: true, infeasible: r.Bool()}, len(m.program.Costs)
	g.Lower, g.Upper, g.Rows = readValues(r, columns), readValues(r, columns), readRows(r, columns)
	g.origins = r.Indices(len(m.program.problem.Rows))
	return g, nil
}

// adopt takes over all that presolve changes, before any worker has seen it.
func (g *program) adopt(other *program) {
	g.Lower, g.Upper, g.Rows, g.origins = other.Lower, other.Upper, other.Rows, other.origins
	g.presolved, g.infeasible = other.presolved, other.infeasible
}

func (m *method) Explore(ctx context.Context, threads int, loan search.Subtrees) (search.Subtrees, error) {
	return search.Explore(ctx, m.run, m.treeSettings(), branchCodec{m.program}, loan, m.affordable(threads), m.hire())
}
