// Package mazetest gives tests of the driver and the cluster a problem that has
// nothing to it but a tree.
package mazetest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/wire"
	"github.com/sdstpar/sdstpar/nodepool"
)

// Maze is a binary tree with a cost on each edge. A node is its number in
// breadth-first order from 1, and a solution is one leaf. The last edge is so
// dear that every inner node must be searched.
type Maze struct {
	Seed  uint64
	Depth int
	// Padding is the number of idle bytes in the problem and in each set of nodes.
	Padding int
}

// Solve is a search of a maze. It is a [search.Portable] and its one [search.Method].
type Solve struct {
	Run      *search.Run
	Best     *search.Incumbent[int]
	Settings search.TreeSettings
	Optimum  float64
	// BeforeNode, if set, runs before each node.
	BeforeNode func() error

	maze  Maze
	costs []float64 // from the root
	tree  atomic.Pointer[search.Tree[int]]
}

// Start returns a solve that has done no work.
func (m Maze) Start(run *search.Run, settings search.TreeSettings) *Solve {
	s := &Solve{Run: run, Settings: settings, maze: m, costs: make([]float64, 2<<m.Depth)}
	rng := rand.New(rand.NewPCG(m.Seed, 0))
	for node := 2; node < len(s.costs); node++ {
		s.costs[node] = s.costs[node/2] + float64(rng.IntN(3))
		if s.leaf(node) {
			s.costs[node] += float64(2 * m.Depth)
		}
	}
	s.Optimum = slices.Min(s.costs[len(s.costs)/2:])
	s.Best = search.NewIncumbent(run, func(leaf []int) (float64, error) {
		if len(leaf) != 1 || !s.leaf(leaf[0]) {
			return 0, errors.New("not a leaf")
		}
		return s.costs[leaf[0]], nil
	})
	s.tree.Store(search.NewTree(run, settings, nodepool.Item[int]{Node: 1}))
	return s
}

// Open is the [search.Opener] of mazes, whose solves get the given BeforeNode.
func Open(beforeNode func() error) search.Opener {
	return func(run *search.Run, problem []byte) (search.Portable, func(), error) {
		r := wire.NewReader(problem)
		s := Maze{Seed: uint64(r.Int()), Depth: r.Index(30), Padding: len(r.Bytes())}.Start(run, search.TreeSettings{})
		s.BeforeNode = beforeNode
		return s, s.Tree().Close, r.Close()
	}
}

func (s *Solve) leaf(node int) bool { return 2*node >= len(s.costs) }

// Tree returns the tree.
func (s *Solve) Tree() *search.Tree[int] { return s.tree.Load() }

// Search searches the tree.
func (s *Solve) Search(ctx context.Context, threads int) error {
	return s.Tree().Search(ctx, threads, s.newWorker)
}

func (s *Solve) newWorker(int) (search.Expander[int], error) { return s.expand, nil }

// expand counts only inner nodes, so a whole search counts 2^Depth − 1.
func (s *Solve) expand(_ context.Context, task *search.Task[int]) error {
	if s.BeforeNode != nil {
		if err := s.BeforeNode(); err != nil {
			return err
		}
	}
	if bound := s.Run.Bound(); bound > s.Optimum {
		return fmt.Errorf("the bound %v exceeds the optimum %v", bound, s.Optimum)
	}
	if s.leaf(task.Node) {
		_, err := s.Best.Offer([]int{task.Node}, "leaf")
		return err
	}
	s.Run.Count(1)
	for child := 2 * task.Node; child < 2*task.Node+2; child++ {
		task.Add(nodepool.Item[int]{Node: child, Bound: s.costs[child], Bytes: 100})
	}
	return nil
}

// Proven returns an error unless the run has proven the optimum.
func (s *Solve) Proven() error {
	if p := s.Run.Progress(); s.Run.Status() != search.Optimal || p.Value != s.Optimum || s.Run.Contradicted() {
		return fmt.Errorf("%v at %+v, but the optimum is %v", s.Run.Status(), p, s.Optimum)
	}
	return nil
}

// Problem implements [search.Portable].
func (s *Solve) Problem() []byte {
	var w wire.Writer
	w.Int(int64(s.maze.Seed))
	w.Count(s.maze.Depth)
	w.Bytes(make([]byte, s.maze.Padding))
	return w
}

// Solution implements [search.Portable].
func (s *Solve) Solution() ([]byte, float64) {
	leaf, value := s.Best.Best()
	if leaf == nil {
		return nil, math.Inf(1)
	}
	return s.Encode(nil, leaf), value
}

// Adopt implements [search.Portable].
func (s *Solve) Adopt(solution []byte, source string) error {
	leaf, _, err := s.Decode(solution)
	if err == nil {
		_, err = s.Best.Offer(leaf, source)
	}
	return err
}

// Methods implements [search.Portable].
func (s *Solve) Methods() map[string]search.Method { return map[string]search.Method{"maze": s} }

// Leading implements [search.Portable].
func (*Solve) Leading() string { return "maze" }

// Frontier implements [search.Method].
func (s *Solve) Frontier() search.Frontier { return s.Tree().Frontier(s) }

// Setup implements [search.Method].
func (*Solve) Setup() []byte { return nil }

// Restore implements [search.Method].
func (s *Solve) Restore(_ []byte, snapshot search.Subtrees) error {
	if snapshot == nil {
		return nil
	}
	tree, err := search.RestoreTree(s.Run, s.Settings, s, snapshot)
	if err == nil {
		s.tree.Store(tree)
	}
	return err
}

// Explore implements [search.Method].
func (s *Solve) Explore(ctx context.Context, threads int, loan search.Subtrees) (search.Subtrees, error) {
	return search.Explore(ctx, s.Run, s.Settings, s, loan, threads, s.newWorker)
}

// Encode implements [search.Codec].
func (s *Solve) Encode(data []byte, nodes []int) []byte {
	w := wire.Writer(data)
	w.Indices(nodes)
	w.Bytes(make([]byte, s.maze.Padding))
	return w
}

// Decode implements [search.Codec].
func (s *Solve) Decode(data []byte) ([]int, int, error) {
	r := wire.NewReader(data)
	nodes := r.Indices(len(s.costs))
	r.Bytes()
	r.Require(!slices.Contains(nodes, 0))
	return nodes, 100 * len(nodes), r.Close()
}
