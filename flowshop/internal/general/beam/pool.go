package beam

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// child is a state of the next level that has not been built.
type child struct {
	guide float32
	// hash is that of its set of jobs, and of its last job if that matters.
	hash uint32
	link
}

// poolBytes is a pool's most memory for each unit of width.
const poolBytes = 2*16 + 8*4

// pool keeps the children with the least guides, and of those with the same hash the best.
type pool struct {
	width    int
	distinct bool
	// limit is the guide that a child must beat.
	limit    float32
	children []child
	slots    []int32 // a hash table of places in children, from 1
	work     int64
}

func (p *pool) reset(width int, distinct bool) {
	p.width, p.work = width, p.work+int64(100+width)
	p.distinct, p.limit, p.children = distinct, float32(math.Inf(1)), sized(p.children, 2*p.width+8)[:0]
	p.slots = sized(p.slots, 1<<bits.Len(uint(4*p.width+16)))
	clear(p.slots)
}

// slot returns that of the child with a hash, or the empty one where it belongs.
func (p *pool) slot(hash uint32) *int32 {
	for at, mask := hash, uint32(len(p.slots)-1); ; at++ {
		if slot := &p.slots[at&mask]; *slot == 0 || p.children[*slot-1].hash == hash {
			return slot
		}
	}
}

func (p *pool) add(c child) {
	if p.work += 15; !(c.guide < p.limit) {
		return
	}
	if p.distinct {
		slot := p.slot(c.hash)
		if *slot != 0 {
			if twin := &p.children[*slot-1]; c.guide < twin.guide {
				*twin = c
			}
			return
		}
		*slot = int32(len(p.children) + 1)
	}
	if p.children = append(p.children, c); len(p.children) == 2*p.width+8 {
		p.trim()
		clear(p.slots)
		for k := 0; p.distinct && k < len(p.children); k++ {
			*p.slot(p.children[k].hash) = int32(k + 1)
		}
	}
}

// trim keeps as many children as the width, in their order. It finds the limit by a
// histogram, which is several times as fast as a selection that compares and branches.
func (p *pool) trim() {
	for p.work += int64(12 * len(p.children)); len(p.children) > p.width; {
		low, high := p.children[0].guide, p.children[0].guide
		for _, c := range p.children {
			if c.guide < low {
				low = c.guide
			}
			if c.guide > high {
				high = c.guide
			}
		}
		p.cut(low, high)
	}
}

// cut drops the children of the worst buckets between two guides. If that leaves far too
// few, it keeps the bucket on the border for a finer cut.
func (p *pool) cut(low, high float32) {
	const buckets = 64
	var counts [buckets]int
	scale := (buckets - 0.5) / (float64(high) - float64(low) + 1e-30)
	bucket := func(c child) int { return int(float64(c.guide-low)*scale) & (buckets - 1) }
	for _, c := range p.children {
		counts[bucket(c)]++
	}
	border, room := 0, p.width
	for ; counts[border] < room; border++ {
		room -= counts[border]
	}
	if crowded := counts[border] > 1+p.width/8; crowded && p.width-room+counts[border] < len(p.children) {
		room = counts[border]
	}
	kept, limit := 0, low
	for _, c := range p.children {
		b := bucket(c)
		if b == border && room > 0 {
			if b, room = -1, room-1; c.guide > limit {
				limit = c.guide
			}
		}
		p.children[kept] = c
		kept += int(uint(b-border) >> (bits.UintSize - 1))
	}
	p.children, p.limit = p.children[:kept], limit
}

// best returns up to so many children with the least guides, and drops the others.
func (p *pool) best(count int) []child {
	p.width = count
	p.trim()
	slices.SortStableFunc(p.children, func(a, b child) int { return cmp.Compare(a.guide, b.guide) })
	return p.children
}
