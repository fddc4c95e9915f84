package exact

import (
	"slices"

	"github.com/sdstpar/sdstpar/internal/wire"
)

// codec is the stored form of the nodes of a shop with that many jobs.
type codec struct{ jobs int }

// Encode implements [search.Codec].
func (codec) Encode(data []byte, nodes []node) []byte {
	w := wire.Writer(data)
	w.Count(len(nodes))
	for _, n := range nodes {
		w.Count(int(n.Side))
		for _, jobs := range [][]int16{n.Ends[front], n.Ends[back], n.Next} {
			w.Count(len(jobs))
			for _, job := range jobs {
				w.Count(int(job))
			}
		}
	}
	return w
}

// Decode implements [search.Codec]. No job may appear twice in a node, and one
// must be unplaced.
func (c codec) Decode(data []byte) (nodes []node, bytes int, err error) {
	r, seen := wire.NewReader(data), make([]bool, c.jobs)
	readJobs := func() (jobs []int16) {
		for _, job := range r.Indices(c.jobs) {
			r.Require(!seen[job])
			seen[job], jobs = true, append(jobs, int16(job))
		}
		return jobs
	}
	for count := r.Len(); len(nodes) < count && !r.Failed(); {
		clear(seen)
		n := node{Side: side(r.Index(len(sides))), Ends: [2][]int16{readJobs(), readJobs()}, Next: readJobs()}
		r.Require(n.placed() < c.jobs)
		nodes, bytes = append(nodes, n), bytes+n.bytes()
	}
	if err := r.Close(); err != nil {
		return nil, 0, err
	}
	return nodes, bytes, nil
}

// endCodec is the codec of a pass that places jobs at one side alone.
type endCodec struct {
	codec
	side side
}

func (t *tables) codec() endCodec { return endCodec{codec{t.in.Jobs()}, t.side} }

// Decode implements [search.Codec].
func (c endCodec) Decode(data []byte) (nodes []node, bytes int, err error) {
	nodes, bytes, err = c.codec.Decode(data)
	for _, n := range nodes {
		if len(n.Ends[c.side.other()]) > 0 || (n.Next != nil && n.Side != c.side) {
			return nil, 0, wire.ErrMalformed
		}
	}
	return nodes, bytes, err
}

// moveCodec is the codec of a pass of [batches] over these families.
type moveCodec struct{ partition [][]int }

// Encode implements [search.Codec].
func (moveCodec) Encode(data []byte, nodes []node) []byte { return codec{}.Encode(data, nodes) }

// Decode implements [search.Codec]. Each move must be open to the search where it stands.
func (c moveCodec) Decode(data []byte) (nodes []node, bytes int, err error) {
	r := wire.NewReader(data)
	for count := r.Len(); len(nodes) < count && !r.Failed(); {
		n, at := node{Side: side(r.Index(int(back)))}, firstTally(len(c.partition))
		readMove := func() int16 {
			move := int16(r.Index(2 * len(c.partition)))
			r.Require(slices.Contains(at.moves(c.partition, nil), move))
			return move
		}
		for range r.Len() {
			move := readMove()
			n.Ends[front] = append(n.Ends[front], move)
			at.take(int(move))
		}
		r.Require(r.Len() == 0)
		for range r.Len() {
			n.Next = append(n.Next, readMove())
		}
		nodes, bytes = append(nodes, n), bytes+n.bytes()
	}
	if err := r.Close(); err != nil {
		return nil, 0, err
	}
	return nodes, bytes, nil
}
