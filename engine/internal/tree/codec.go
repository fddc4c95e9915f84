package tree

import (
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// Codec is the [search.Codec] of a program's nodes. It writes each ancestor
// once, before all that hang below it.
type Codec struct{ Program *program.Program }

// Encode implements [search.Codec].
func (Codec) Encode(data []byte, nodes []*Node) []byte {
	w := wire.Writer(data)
	ancestors := map[*Node]int{} // numbered from 1
	var pending []*Node
	w.Count(len(nodes))
	for _, node := range nodes {
		pending = pending[:0]
		for n := node.Parent; n != nil && ancestors[n] == 0; n = n.Parent {
			pending = append(pending, n)
		}
		w.Count(len(pending))
		for k := len(pending) - 1; k >= 0; k-- {
			writeNode(&w, pending[k], ancestors[pending[k].Parent])
			ancestors[pending[k]] = len(ancestors) + 1
		}
		writeNode(&w, node, ancestors[node.Parent])
	}
	return w
}

func writeNode(w *wire.Writer, n *Node, parent int) {
	w.Count(parent)
	w.Count(int(n.Depth))
	w.Bytes(n.Data)
	w.Count(int(n.Origin.Column))
	w.Float(float64(n.Origin.Distance))
	w.Float(n.Origin.ParentObjective)
	w.Count(len(n.Changes))
	for _, c := range n.Changes {
		w.Count(int(c.Index))
		w.Bool(c.Upper)
		w.Float(c.Value)
	}
}

// Decode implements [search.Codec].
func (c Codec) Decode(data []byte) (nodes []*Node, bytes int, err error) {
	r := wire.NewReader(data)
	ancestors := []*Node{nil}
	read := func() *Node {
		n := c.readNode(r, ancestors)
		bytes += n.bytes()
		return n
	}
	nodes = make([]*Node, r.Len())
	for k := range nodes {
		for range r.Len() {
			ancestors = append(ancestors, read())
		}
		nodes[k] = read()
	}
	return nodes, bytes, r.Close()
}

func (c Codec) readNode(r *wire.Reader, ancestors []*Node) *Node {
	columns := len(c.Program.Costs)
	n := &Node{Parent: ancestors[r.Index(len(ancestors))], Depth: int32(r.Index(math.MaxInt32))}
	n.Data = append(n.Data, r.Bytes()...)
	n.Origin = Origin{Column: int32(r.Index(columns)), Distance: float32(r.Float()), ParentObjective: r.Float()}
	n.Changes = make([]domain.Change, r.Len())
	for k := range n.Changes {
		n.Changes[k] = domain.Change{Index: int32(r.Index(columns + len(c.Program.Rows))), Upper: r.Bool(), Value: r.Float()}
	}
	return n
}
