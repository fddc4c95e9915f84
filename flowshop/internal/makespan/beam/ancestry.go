package beam

import (
	"math/bits"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
)

// prunePeriod is the number of levels after which dead ends leave the ancestry.
const prunePeriod = 4

// link says how a state came from one of the level before.
type link struct{ parent, job int32 }

// ancestry remembers how the states were built. Most have no descendant after a
// few levels, so it stays a small multiple of the width.
type ancestry struct {
	levels     [][]link
	directions []kernel.Direction
	buffers    [prunePeriod + 1][]link // of the levels that are not yet pruned
	alive      []uint64
	ranks      []int32
}

func (t *ancestry) reset() { t.levels, t.directions = t.levels[:0], t.directions[:0] }

func (t *ancestry) last() []link { return t.levels[len(t.levels)-1] }

// add returns a new level to fill.
func (t *ancestry) add(d kernel.Direction, size int) []link {
	buffer := &t.buffers[len(t.levels)%len(t.buffers)]
	*buffer = reuse(*buffer, size)
	t.levels, t.directions = append(t.levels, *buffer), append(t.directions, d)
	return *buffer
}

// prune drops the links without a descendant in the last level, when that is due.
func (t *ancestry) prune(each Each) bool {
	last := len(t.levels) - 1
	if last%prunePeriod != 0 {
		return true
	}
	for depth, shrunk := last, true; depth > 0 && (shrunk || depth > last-prunePeriod); depth-- {
		buffered := depth > last-prunePeriod
		if !each(1, func(int) { shrunk = t.pruneParents(depth, buffered) }) {
			return false
		}
	}
	return true
}

// pruneParents keeps the parents of one level, and reports whether that dropped
// enough for the level before to be worth a look.
func (t *ancestry) pruneParents(depth int, buffered bool) bool {
	children, parents := t.levels[depth], t.levels[depth-1]
	t.alive = resize(t.alive, len(parents)/64+1)
	t.ranks = resize(t.ranks, len(t.alive))
	clear(t.alive)
	for _, child := range children {
		t.alive[child.parent>>6] |= 1 << (child.parent & 63)
	}
	count := 0
	for word, set := range t.alive {
		t.ranks[word] = int32(count)
		count += bits.OnesCount64(set)
	}
	if !buffered && 4*count > 3*len(parents) {
		return false
	}
	kept := make([]link, 0, count)
	for word, set := range t.alive {
		for ; set != 0; set &= set - 1 {
			kept = append(kept, parents[64*word+bits.TrailingZeros64(set)])
		}
	}
	for k, child := range children {
		word, below := child.parent>>6, uint64(1)<<(child.parent&63)-1
		children[k].parent = t.ranks[word] + int32(bits.OnesCount64(t.alive[word]&below))
	}
	t.levels[depth-1] = kept
	return true
}

// order returns the jobs of a state of the last level, with middle between its ends.
func (t *ancestry) order(state, middle int) []int {
	ends := [2][]int{{middle}, nil}
	for depth, links := range slices.Backward(t.levels) {
		d := t.directions[depth]
		ends[d] = append(ends[d], int(links[state].job))
		state = int(links[state].parent)
	}
	slices.Reverse(ends[kernel.Forward])
	return append(ends[kernel.Forward], ends[kernel.Backward]...)
}
