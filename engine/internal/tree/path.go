package tree

import "github.com/sdstpar/sdstpar/engine/internal/domain"

// Path applies nodes to a domain. It keeps the ancestors that the last node
// shares with the next, so going down costs only each step's own changes.
type Path struct {
	domain  *domain.Domain
	applied []appliedNode
	pending []*Node
}

type appliedNode struct {
	node *Node
	mark int // the length of the domain's trail before it
}

// NewPath returns the empty path on a domain.
func NewPath(d *domain.Domain) *Path { return &Path{domain: d} }

// MoveTo gives the domain the bounds of the node, propagated, and reports
// whether any solution may lie within them. It returns the trail's length, to
// which the caller must undo its own changes before the next move.
func (p *Path) MoveTo(node *Node) (mark int, feasible bool) {
	p.pending = p.pending[:0]
	for n := node; n != nil; n = n.Parent {
		p.pending = append(p.pending, n)
	}
	shared, next := 0, len(p.pending)-1
	for shared < len(p.applied) && next >= 0 && p.applied[shared].node == p.pending[next] {
		shared, next = shared+1, next-1
	}
	p.Truncate(shared)
	for ; next >= 0; next-- {
		n := p.pending[next]
		p.applied = append(p.applied, appliedNode{n, p.domain.Mark()})
		if !p.domain.Apply(n.Changes...) {
			p.Truncate(len(p.applied) - 1)
			return p.domain.Mark(), false
		}
	}
	return p.domain.Mark(), true
}

// LastImplied returns how many bounds the last node has tightened.
func (p *Path) LastImplied() int { return p.domain.Mark() - p.applied[len(p.applied)-1].mark }

// Truncate undoes all but the first nodes.
func (p *Path) Truncate(keep int) {
	if keep < len(p.applied) {
		p.domain.Undo(p.applied[keep].mark)
		clear(p.applied[keep:])
		p.applied = p.applied[:keep]
	}
}
