package engine

import (
	"context"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/engine/internal/relax"
	"github.com/sdstpar/sdstpar/engine/internal/tree"
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/wire"
)

const (
	// diveShare is the [search.TreeSettings.Dive] of branch-and-cut.
	diveShare = 0.25
	// setupLife is how long a setup is handed out before newer cuts are put in. Each
	// change is sent to every process that helps.
	setupLife = 10 * time.Second
)

// method is branch-and-cut as a [search.Method]. It holds the open nodes, and
// saves and restores them with all that they refer to.
type method struct {
	shared   *shared
	workers  *workers
	tree     *search.Tree[*tree.Node]
	settings search.TreeSettings
	codec    tree.Codec
	restored bool

	mu        sync.Mutex
	setup     []byte
	setupRoot *relax.Root
	setupTime time.Time
}

func newMethod(s *shared, w *workers) *method {
	settings := search.TreeSettings{Tolerance: s.program.Tolerance, Dive: diveShare}
	if s.settings.Cutoff != nil {
		settings.Cutoff = new(s.program.Sense * *s.settings.Cutoff)
	}
	return &method{
		shared: s, workers: w, settings: settings, codec: tree.Codec{Program: s.program},
		tree: search.NewTree(s.run, settings, tree.Open{Node: &tree.Node{}, Bound: math.Inf(-1)}),
	}
}

func (m *method) Frontier() search.Frontier { return m.tree.Frontier(m.codec) }

// Setup holds the program as presolve left it, since nodes and cuts refer to
// that and another release may presolve differently; then the root's state and
// the pool's cuts. Pseudocosts are soon learnt again.
func (m *method) Setup() []byte {
	m.mu.Lock()
	defer m.mu.Unlock()
	root := m.shared.root.Load()
	if m.setup != nil && root == m.setupRoot && time.Since(m.setupTime) < setupLife && m.shared.run.Context().Err() == nil {
		return m.setup
	}
	var w wire.Writer
	m.shared.program.WritePresolved(&w)
	relax.WriteRoot(&w, root)
	program.WriteCuts(&w, m.shared.pool.Cuts())
	m.setup, m.setupRoot, m.setupTime = w, root, time.Now()
	return w
}

func (m *method) Restore(setup []byte, snapshot search.Subtrees) error {
	r, p := wire.NewReader(setup), m.shared.program
	adoptPresolved, root, pooled := p.ReadPresolved(r), relax.ReadRoot(r, p), p.ReadCuts(r)
	if err := r.Close(); err != nil {
		return fmt.Errorf("the state of branch-and-cut: %w", err)
	}
	if !m.restored {
		m.restored = true
		adoptPresolved()
	}
	m.shared.root.CompareAndSwap(nil, root)
	for _, cut := range pooled {
		m.shared.pool.Add(cut)
	}
	if snapshot != nil {
		restored, err := search.RestoreTree(m.shared.run, m.settings, m.codec, snapshot)
		if err != nil {
			return err
		}
		m.tree = restored
	}
	return nil
}

func (m *method) Explore(ctx context.Context, threads int, loan search.Subtrees) (search.Subtrees, error) {
	threads, take := m.workers.start(threads)
	return search.Explore(ctx, m.shared.run, m.settings, m.codec, loan, threads, take)
}
