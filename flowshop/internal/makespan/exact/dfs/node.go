package dfs

import (
	"slices"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// Side is an end of the sequence.
type Side uint8

// The back is the mirror image of the front: its time runs from the makespan
// backwards, and it meets the last machine first.
const (
	Front Side = iota
	Back
)

// Sides lists both.
var Sides = [2]Side{Front, Back}

// Other returns the opposite end.
func (s Side) Other() Side { return 1 - s }

// Arc returns the arc that is used when job is placed after inner at this end.
func (s Side) Arc(inner, job int) (from, to int) {
	if s == Back {
		return job, inner
	}
	return inner, job
}

// Machine returns the k-th machine that this end meets.
func (s Side) Machine(k, machines int) int {
	if s == Back {
		return machines - 1 - k
	}
	return k
}

// Place sets next to the end's time on each machine once job follows inner,
// given the times before. The two may be the same slice.
func (s Side) Place(in *instance.Instance, inner, job int, times, next []int64) {
	setups, work := in.Setup(s.Arc(inner, job)), in.Processing(job)
	var done int64
	for k := range work {
		machine := s.Machine(k, len(work))
		done = max(done, times[machine]+setups[machine]) + work[machine]
		next[machine] = done
	}
}

// Node stands for the schedules that begin and end in a given way. It says
// nothing of any bound, so that it means the same to every worker.
type Node struct {
	// Ends holds the jobs at each side, from the outside in.
	Ends [2][]int16
	// Next, if not nil, lists the only jobs that may come next at Side.
	Next []int16
	Side Side
}

func (n Node) placed() int { return len(n.Ends[Front]) + len(n.Ends[Back]) }

func (n Node) bytes() int { return 128 + 2*(n.placed()+len(n.Next)) }

// Only reports whether the node places jobs at that side alone.
func (n Node) Only(s Side) bool { return len(n.Ends[s.Other()]) == 0 && (n.Next == nil || n.Side == s) }

// Codec is the stored form of nodes, as a [search.Codec]. It refuses a node with an
// entry of Limit or more, and then one that is not Valid.
type Codec struct {
	Limit int
	Valid func(Node) bool
}

// JobCodec returns the codec of a pass that places that many jobs, at both sides
// unless one is given. No job may appear twice in a node, and one must be unplaced.
func JobCodec(jobs int, only ...Side) Codec {
	return Codec{jobs, func(n Node) bool {
		all := slices.Concat(n.Ends[Front], n.Ends[Back], n.Next)
		slices.Sort(all)
		return len(slices.Compact(all)) == len(all) && n.placed() < jobs && (only == nil || n.Only(only[0]))
	}}
}

// Encode implements [search.Codec].
func (Codec) Encode(data []byte, nodes []Node) []byte {
	w := wire.Writer(data)
	w.Count(len(nodes))
	for _, n := range nodes {
		w.Count(int(n.Side))
		for _, jobs := range [][]int16{n.Ends[Front], n.Ends[Back], n.Next} {
			w.Count(len(jobs))
			for _, job := range jobs {
				w.Count(int(job))
			}
		}
	}
	return w
}

// Decode implements [search.Codec].
func (c Codec) Decode(data []byte) (nodes []Node, bytes int, err error) {
	r := wire.NewReader(data)
	read := func() (jobs []int16) {
		for _, job := range r.Indices(c.Limit) {
			jobs = append(jobs, int16(job))
		}
		return jobs
	}
	for count := r.Len(); len(nodes) < count && !r.Failed(); {
		n := Node{Side: Side(r.Index(len(Sides))), Ends: [2][]int16{read(), read()}, Next: read()}
		r.Require(!r.Failed() && c.Valid(n))
		nodes, bytes = append(nodes, n), bytes+n.bytes()
	}
	return nodes, bytes, r.Close()
}
