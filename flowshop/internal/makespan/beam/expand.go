package beam

import (
	"math"
	"math/bits"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
)

// child is a state that may enter the next level.
type child struct {
	guide       float32 // the less the better; dropped for a duplicate
	hash        uint32  // of its set of jobs and its inner jobs
	parent, job uint16  // the parent's place is within its chunk
}

const (
	noCutoff = math.MaxFloat32 / 2
	dropped  = math.MaxFloat32
)

// offspring holds the children of a chunk, sorted by the partition of their hash.
type offspring struct {
	children []child
	starts   [partitions + 1]int32
	// The children chosen: those below the threshold, some at it, and where they go.
	below, ties, first int
}

// expander scores the children of states. Each task has its own.
type expander struct {
	beam      *Beam // only read
	d         kernel.Direction
	estimator kernel.Estimator
	scores    [kernel.Tile]float32
	children  []child
	gathered  []float32
}

func (b *Beam) expander(d kernel.Direction) *expander {
	e, ok := b.expanders.Get().(*expander)
	if !ok {
		e = &expander{beam: b}
	}
	e.d, e.children = d, e.children[:0]
	e.estimator.Reset(b.set, b.machines, d)
	return e
}

// sample weighs every stride-th state of the level, and visits it.
func (e *expander) sample(stride int, visit func(c *chunk, at, lane int)) {
	width := 3 * e.beam.machines
	e.gathered = resize(e.gathered, kernel.Lanes*width+kernel.Padding)
	for first := 0; first < e.beam.level.size; first += kernel.Lanes * stride {
		lanes := min(kernel.Lanes, (e.beam.level.size-first+stride-1)/stride)
		for lane := range lanes {
			c, at := e.beam.level.at(first + lane*stride)
			copy(e.gathered[lane*width:], c.timesOf(at))
		}
		e.estimator.Weigh(e.gathered, &e.beam.guide.estimate)
		for lane := range lanes {
			c, at := e.beam.level.at(first + lane*stride)
			visit(c, at, lane)
		}
	}
}

// expand fills the offspring with enough of the best children for width to be left
// without the duplicates.
func (b *Beam) expand(d kernel.Direction, left, width int) bool {
	b.batches.measure(b.guide.setups, left)
	b.guide.aim(left)
	if !b.prepareLists(d) {
		return false
	}
	wanted := 1.15 * float64(width) / b.survival
	var cutoff float32
	if !b.each(1, func(int) { cutoff = b.estimateCutoff(d, wanted) }) {
		return false
	}
	b.offspring = resize(b.offspring, len(b.level.chunks))
	// Ties could let in every child of every state.
	most := min(math.MaxUint16-maxCandidates, 256+int(4*wanted*chunkSize/float64(b.level.size)))
	return b.each(len(b.offspring), func(task int) {
		e, c := b.expander(d), &b.level.chunks[task]
		defer b.expanders.Put(e)
		for at := 0; at < len(c.states) && len(e.children) < most; at++ {
			lane := at % kernel.Lanes
			if lane == 0 {
				e.estimator.Weigh(c.times[at*c.width:], &b.guide.estimate)
			}
			e.score(c, at, lane, cutoff)
		}
		b.offspring[task].fill(e.children)
	})
}

// estimateCutoff returns the guide that about the wanted number of children
// meet, judging by a sample of the states.
func (b *Beam) estimateCutoff(d kernel.Direction, wanted float64) float32 {
	e := b.expander(d)
	defer b.expanders.Put(e)
	stride := b.level.stride(min(1024, 64+b.level.size/64))
	visits := (b.level.size + stride - 1) / stride
	rank := int(wanted*float64(visits)/float64(b.level.size)) + 1
	cutoff, guides := float32(noCutoff), b.guides[:0]
	e.sample(stride, func(c *chunk, at, lane int) {
		e.children = e.children[:0]
		e.score(c, at, lane, cutoff)
		for _, child := range e.children {
			guides = append(guides, child.guide)
		}
		if visits--; len(guides) >= 2*rank || (len(guides) >= rank && visits == 0) {
			cutoff, guides = smallest(guides, rank), guides[:rank]
		}
	})
	b.guides = guides
	return cutoff
}

// score adds the children of a weighed state whose guide is at most about cutoff.
// A child's guide is its parent's, plus its first-order effect, less its duals.
func (e *expander) score(c *chunk, at, lane int, cutoff float32) {
	s, placed := &c.states[at], c.placedOf(at)
	estimate, end := e.estimator.Estimate(lane)
	base := estimate - end + s.dual
	// Rounding must not shut out the child that set the cutoff.
	limit := cutoff - base + 1e-6*estimate
	hash := s.hash ^ e.beam.keys[3*int(s.inner[1-e.d])+1]
	l, size := &e.beam.lists[e.d][s.inner[e.d]], kernel.TileSize(e.beam.machines)
	for tile, leastCost := range l.leastCosts {
		if tile > 0 && end+leastCost > limit {
			break
		}
		for passed := e.estimator.Score(lane, l.tiles[tile*size:], limit, &e.scores); passed != 0; passed &= passed - 1 {
			k := bits.TrailingZeros32(passed)
			if job := l.jobs[tile*kernel.Tile+k]; !has(placed, job) {
				key := e.beam.keys[3*int(job)] ^ e.beam.keys[3*int(job)+2]
				e.children = append(e.children, child{base + e.scores[k], hash ^ key, uint16(at), job})
			}
		}
	}
}

func partitionOf(hash uint32) uint32 { return hash >> (32 - partitionBits) }

func (b *offspring) fill(children []child) {
	var next [partitions]int32
	for _, c := range children {
		next[partitionOf(c.hash)]++
	}
	for p, count := range next {
		next[p], b.starts[p+1] = b.starts[p], b.starts[p]+count
	}
	b.children = reuse(b.children, len(children))
	for _, c := range children {
		p := partitionOf(c.hash)
		b.children[next[p]] = c
		next[p]++
	}
}
