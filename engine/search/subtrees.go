package search

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/sdstpar/sdstpar/internal/wire"
	"github.com/sdstpar/sdstpar/nodepool"
)

// Codec turns nodes into bytes that mean the same in any process with the same
// problem. Its methods may be called from any goroutine, during a search too,
// so nodes must not change once they are in a tree.
type Codec[N any] interface {
	// Encode appends the nodes to data.
	Encode(data []byte, nodes []N) []byte
	// Decode returns the nodes of one call of Encode, and the memory that they
	// hold together. It refuses any that do not fit the problem.
	Decode(data []byte) (nodes []N, bytes int, err error)
}

// Subtrees is an encoded set of open nodes, with their bounds and the cutoff of
// their tree.
type Subtrees []byte

// Frontier is a tree's open side, whatever its type of node: what a checkpoint
// saves, and what other processes borrow from. It is safe for concurrent use.
//
// It may gain methods, so a type of your own must embed one from [Tree.Frontier].
type Frontier interface {
	// Snapshot returns all nodes, open, in progress or lent. It may return nil once
	// its [Method] has another frontier.
	Snapshot() Subtrees
	// Lend takes up to that many of the best open nodes; nil if none is open.
	Lend(most int) *Loan
	// Open returns the number of open nodes.
	Open() int
	// Starved reports whether a worker wants a node and there is none.
	Starved() bool

	sealed()
}

// Loan is nodes that are searched elsewhere. They count as in progress until the
// first call of Settle that succeeds, or of Cancel; there must be no other.
type Loan struct {
	Subtrees Subtrees
	// Settle replaces the nodes with what [Explore] left of them. The run must
	// already have a solution as good as the one that they were pruned by.
	Settle func(rest Subtrees) error
	// Cancel makes the nodes open again.
	Cancel func()
}

// Frontier returns the tree's frontier. Those of one tree and codec are equal.
func (t *Tree[N]) Frontier(codec Codec[N]) Frontier { return frontier[N]{t, codec} }

type frontier[N any] struct {
	tree  *Tree[N]
	codec Codec[N]
}

func (frontier[N]) sealed() {}

func (f frontier[N]) Open() int { return f.tree.pool.Len() }

func (f frontier[N]) Starved() bool { return f.tree.pool.Starved() }

func (f frontier[N]) Snapshot() Subtrees { return f.encode(f.tree.pool.Snapshot()) }

func (f frontier[N]) Lend(most int) *Loan {
	t := f.tree
	items, lease := t.pool.TakeSome(most)
	if lease == nil {
		return nil
	}
	end := func(items []nodepool.Item[N]) {
		t.giveBack(lease, items)
		t.publish()
	}
	return &Loan{
		Subtrees: f.encode(items),
		Cancel:   func() { end(items) },
		Settle: func(rest Subtrees) error {
			cutoff, left, err := decode(f.codec, rest)
			if err == nil && cutoff != t.Ceiling() {
				err = errors.New("the subtrees were searched under another cutoff")
			}
			if err == nil {
				end(left)
			}
			return err
		},
	}
}

func (f frontier[N]) encode(items []nodepool.Item[N]) Subtrees {
	var w wire.Writer
	w.Float(f.tree.Ceiling())
	w.Count(len(items))
	nodes := make([]N, len(items))
	for k, item := range items {
		w.Float(item.Bound)
		w.Float(float64(float32(item.Estimate)))
		nodes[k] = item.Node
	}
	return f.codec.Encode(w, nodes)
}

func decode[N any](codec Codec[N], data Subtrees) (cutoff float64, items []nodepool.Item[N], err error) {
	r := wire.NewReader(data)
	cutoff = r.Float()
	items = make([]nodepool.Item[N], r.Len())
	for k := range items {
		items[k].Bound, items[k].Estimate = r.Float(), r.Float()
	}
	nodes, bytes, err := codec.Decode(r.Rest())
	if r.Require(len(nodes) == len(items)); err != nil || r.Failed() {
		return 0, nil, fmt.Errorf("open nodes: %w", errors.Join(err, r.Close()))
	}
	for k, node := range nodes {
		items[k].Node, items[k].Bytes = node, bytes/len(nodes)
	}
	return cutoff, items, nil
}

// RestoreTree returns the tree of a [Frontier.Snapshot], with the cutoff that it
// had. The run must have a solution as good as the one of that moment.
func RestoreTree[N any](run *Run, settings TreeSettings, codec Codec[N], snapshot Subtrees) (*Tree[N], error) {
	cutoff, items, err := decode(codec, snapshot)
	if err != nil {
		return nil, err
	}
	if settings.Cutoff = nil; !math.IsInf(cutoff, 1) {
		settings.Cutoff = &cutoff
	}
	return NewTree(run, settings, items...), nil
}

// Explore searches the subtrees of a [Loan] as [Tree.Search] does, and returns
// what is left of them. It proves nothing to the run, which sees only a part.
func Explore[N any](ctx context.Context, run *Run, settings TreeSettings, codec Codec[N], loan Subtrees,
	threads int, newWorker func(thread int) (Expander[N], error),
) (rest Subtrees, err error) {
	t, err := RestoreTree(run, settings, codec, loan)
	if err != nil {
		return nil, err
	}
	defer t.Close()
	t.partial = true
	if err := t.Search(ctx, threads, newWorker); err != nil {
		return nil, err
	}
	return t.Frontier(codec).Snapshot(), nil
}
