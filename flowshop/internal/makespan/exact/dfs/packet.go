package dfs

import (
	"context"
	"math"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// Packet is a part of a pass on its way to a checkpoint or another process: a saved
// pass, a loan, or the answer to one.
type Packet struct {
	// Digest is the hash of the header that gives the nodes their meaning, unless
	// that is stored with them.
	Digest    []byte
	work      int64
	refutedAt float64
	nodes     search.Subtrees
	// Records are rows of a subset table. With the nodes they cover all that the
	// packet stands for. They are stored last, so they can be appended.
	Records []byte
}

// Encode returns the stored form of all but the records.
func (p Packet) Encode() []byte {
	var w wire.Writer
	w.Bytes(p.Digest)
	w.Int(p.work)
	w.Float(p.refutedAt)
	w.Bytes(p.nodes)
	return w
}

// DecodePacket reads a packet with its records.
func DecodePacket(data []byte) (Packet, error) {
	r := wire.NewReader(data)
	p := Packet{r.Bytes(), r.Int(), r.Float(), r.Bytes(), r.Rest()}
	r.Require(p.work >= 0)
	return p, r.Close()
}

// Frontier returns the open side of the pass's tree.
func (p *Pass) Frontier() search.Frontier { return p.tree.Frontier(p.codec) }

// Snapshot returns all that is left of the pass.
func (p *Pass) Snapshot(digest []byte) Packet {
	return Packet{digest, p.Work(), p.RefutedAt(), p.Frontier().Snapshot(), nil}
}

// RestorePass returns the pass of a [Pass.Snapshot].
func (s *Shop) RestorePass(saved Packet, c Codec) (*Pass, error) {
	tree, err := search.RestoreTree[Node](s.Run, search.TreeSettings{Dive: 1}, c, saved.nodes)
	if err != nil {
		return nil, err
	}
	p := s.passOn(tree, c)
	p.elsewhere.Store(saved.work)
	p.refute(saved.refutedAt)
	return p, nil
}

// Lend is [search.Frontier.Lend] in packets. The nodes of an answer count as done
// only once accept has taken it; if that declines, the lent nodes are open again.
func (p *Pass) Lend(most int, digest []byte, accept func(answer Packet) (bool, error)) *search.Loan {
	if p.closed.Load() || p.Refuted() {
		return nil
	}
	lent := p.Frontier().Lend(most)
	if lent == nil {
		return nil
	}
	settle := func(rest search.Subtrees) error {
		answer, err := DecodePacket(rest)
		if err != nil {
			return err
		}
		if taken, err := accept(answer); err != nil {
			return err
		} else if !taken {
			lent.Cancel()
			return nil
		}
		p.elsewhere.Add(answer.work)
		p.refute(answer.refutedAt)
		return lent.Settle(answer.nodes)
	}
	return &search.Loan{Subtrees: Packet{digest, 0, math.Inf(1), lent.Subtrees, nil}.Encode(), Cancel: lent.Cancel, Settle: settle}
}

// Explore searches a loan of another process's pass until ctx ends, and returns the answer.
func (s *Shop) Explore(ctx context.Context, workers *Workers, threads int, loan Packet, c Codec) (Packet, error) {
	p := s.passOn(nil, c)
	ctx, p.stop = context.WithCancel(ctx)
	p.until = math.MaxInt64
	defer p.stop()
	rest, err := search.Explore[Node](ctx, s.Run, search.TreeSettings{Dive: 1}, c, loan.nodes, threads, workers.expanders(p, threads))
	return Packet{loan.Digest, p.Work(), p.RefutedAt(), rest, nil}, err
}
