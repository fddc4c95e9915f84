package engine

import (
	"unsafe"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
)

// branch is a node of the tree as it is stored: the bounds in which it differs
// from its parent. It never changes, so workers share the path to the root.
type branch struct {
	parent  *branch
	changes []change
	data    []byte
	depth   int32
	// origin, if its distance is not 0, is the branching on one column that
	// made the node.
	origin origin
}

// change tightens one bound of a column or, past the columns, of a row.
type change = domain.Change

// origin is what a node's LP value needs to become a pseudocost.
type origin struct {
	column int32
	// distance is how far the column had to move, negative if down.
	distance        float32
	parentObjective float64
}

// bytes returns the memory of the branch, without its ancestors.
func (b *branch) bytes() int {
	const poolEntry = 64 // with the slack of a growing heap
	return int(unsafe.Sizeof(*b)) + poolEntry + cap(b.changes)*int(unsafe.Sizeof(change{})) + len(b.data)
}

// child returns a branch below b that keeps its data.
func (b *branch) child(changes ...change) *branch {
	return &branch{parent: b, changes: changes, data: b.data, depth: b.depth + 1}
}

// path applies branches to a domain. It keeps those that the last node shares
// with the next, so a dive costs only each step's own changes.
type path struct {
	domain  *domain.Domain
	applied []appliedBranch
	pending []*branch
}

type appliedBranch struct {
	branch *branch
	mark   int // the length of the domain's trail before it
}

// moveTo gives the domain the bounds of the node, propagated, and reports
// whether any solution may lie within them. It returns the trail's length, to
// which the caller must undo its own changes before the next move.
func (p *path) moveTo(node *branch) (mark int, feasible bool) {
	p.pending = p.pending[:0]
	for b := node; b != nil; b = b.parent {
		p.pending = append(p.pending, b)
	}
	shared, next := 0, len(p.pending)-1
	for shared < len(p.applied) && next >= 0 && p.applied[shared].branch == p.pending[next] {
		shared, next = shared+1, next-1
	}
	p.truncate(shared)
	for ; next >= 0; next-- {
		b := p.pending[next]
		p.applied = append(p.applied, appliedBranch{b, p.domain.Mark()})
		if !p.domain.Apply(b.changes...) {
			p.truncate(len(p.applied) - 1)
			return p.domain.Mark(), false
		}
	}
	return p.domain.Mark(), true
}

// lastImplied returns how many bounds the last branch has tightened.
func (p *path) lastImplied() int { return p.domain.Mark() - p.applied[len(p.applied)-1].mark }

// truncate undoes all but the first branches.
func (p *path) truncate(keep int) {
	if keep < len(p.applied) {
		p.domain.Undo(p.applied[keep].mark)
		clear(p.applied[keep:])
		p.applied = p.applied[:keep]
	}
}
