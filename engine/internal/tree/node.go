// Package tree stores the nodes of a branch-and-bound tree, each as the bound
// changes that lead to it from its parent. It applies them to a domain, and
// encodes them for checkpoints and remote workers.
package tree

import (
	"slices"
	"unsafe"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/nodepool"
)

// Node is a node of the tree. It never changes once it is open, so workers share
// the path to the root. The zero value is the root.
type Node struct {
	Parent *Node
	// Changes holds the bounds in which the node differs from its parent.
	Changes []domain.Change
	// Data belongs to the plug-in that branches.
	Data   []byte
	Depth  int32
	Origin Origin
}

// Origin is what a node's LP value needs to become a pseudocost.
type Origin struct {
	Column int32
	// Distance is how far the column had to move, negative if down. It is 0
	// unless the node comes from branching on one fractional column.
	Distance        float32
	ParentObjective float64
}

// Open is a node that waits to be solved, with its bound.
type Open = nodepool.Item[*Node]

// bytes returns the memory of the node, without its ancestors.
func (n *Node) bytes() int {
	const poolEntry = 64 // with the slack of a growing heap
	return int(unsafe.Sizeof(*n)) + poolEntry + cap(n.Changes)*int(unsafe.Sizeof(domain.Change{})) + len(n.Data)
}

// Fork makes the children of one branching.
type Fork struct {
	parent    *Node
	objective float64
	// bytes is each child's share of the parent's memory.
	bytes int
}

// Fork prepares for that many children of a node whose LP has that value. They
// inherit the fixings, which are stored once, between them and the node.
func (n *Node) Fork(children int, objective float64, fixings []domain.Change) Fork {
	parent, bytes := n, n.bytes()
	if len(fixings) > 0 {
		parent = &Node{Parent: n, Changes: slices.Clone(fixings), Data: n.Data, Depth: n.Depth}
		bytes += parent.bytes()
	}
	return Fork{parent, objective, bytes / max(1, children)}
}

// Child returns a child, still without its bound. Nil data passes on the parent's.
func (f Fork) Child(data []byte, changes ...domain.Change) Open {
	if data == nil {
		data = f.parent.Data
	}
	n := &Node{Parent: f.parent, Changes: changes, Data: data, Depth: f.parent.Depth + 1, Origin: Origin{ParentObjective: f.objective}}
	return Open{Node: n, Bytes: n.bytes() + f.bytes}
}
