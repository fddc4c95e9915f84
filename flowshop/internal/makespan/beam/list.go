package beam

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
)

// maxReach is the most jobs that are tried next to one inner job.
const maxReach = 4 * kernel.Block

// list holds the most promising jobs to place next to one inner job, cheapest
// first, in the kernel's blocks.
type list struct {
	fresh  bool
	jobs   []uint16
	blocks []float32
	floors []float32 // the least reduced cost in each block
}

// prepareLists builds the lists that the level needs at end d and lacks.
func (b *Beam) prepareLists(d kernel.Direction) bool {
	if b.runs.entering(d) {
		for k := range b.lists[d] {
			b.lists[d][k].fresh = false
		}
	}
	var stale []int
	for _, inner := range b.level.innerJobs(d) {
		if l := &b.lists[d][inner]; !l.fresh {
			l.fresh, stale = true, append(stale, inner)
		}
	}
	open := len(b.guide.open)
	return b.ranges(len(stale), 10*open+min(open, maxReach)*(40+3*b.machines), func(low, high int) {
		ranked := make([]uint64, 0, open)
		for _, inner := range stale[low:high] {
			b.fillList(d, inner, b.rank(d, inner, ranked))
		}
	})
}

// rank returns the best jobs to place next to inner, in order: each is the lower
// half of a number whose upper half grows with the arc's reduced cost.
func (b *Beam) rank(d kernel.Direction, inner int, ranked []uint64) []uint64 {
	for _, job := range b.guide.open {
		if job != inner && job != b.jobs && has(b.guide.unplaced, uint16(job)) && b.runs.due(d, job) {
			key := math.Float32bits(b.guide.reducedCost(arc(d, inner, job)))
			key ^= uint32(int32(key)>>31) | 1<<31
			ranked = append(ranked, uint64(key)<<32|uint64(job))
		}
	}
	if len(ranked) > maxReach {
		smallest(ranked, maxReach)
		ranked = ranked[:maxReach]
	}
	slices.Sort(ranked)
	return ranked
}

func (b *Beam) fillList(d kernel.Direction, inner int, ranked []uint64) {
	l, g, m := &b.lists[d][inner], &b.guide, b.machines
	blocks, size := (len(ranked)+kernel.Block-1)/kernel.Block, kernel.BlockSize(m)
	l.jobs, l.floors = resize(l.jobs, len(ranked)), resize(l.floors, blocks)
	l.blocks = reuse(l.blocks, blocks*size)
	first, step := d.Walk(m)
	for k := range blocks * kernel.Block {
		lane := l.blocks[k/kernel.Block*size+k%kernel.Block:]
		if k >= len(ranked) {
			lane[0] = float32(math.Inf(1))
			continue
		}
		l.jobs[k] = uint16(ranked[k])
		from, to := arc(d, inner, int(l.jobs[k]))
		if k%kernel.Block == 0 {
			l.floors[k/kernel.Block] = g.reducedCost(from, to)
		}
		lane[0] = -g.out[from] - g.in[to]
		setups, times := b.part.Setup(from, to), b.part.Processing(int(l.jobs[k]))
		for row, i := 1, first; row < 2*m; row, i = row+2, i+step {
			lane[row*kernel.Block], lane[(row+1)*kernel.Block] = float32(setups[i]), float32(times[i])
		}
	}
}
