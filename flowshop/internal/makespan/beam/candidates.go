package beam

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
)

// maxCandidates is the most jobs that are tried next to one inner job.
const maxCandidates = 4 * kernel.Tile

// candidates holds the most promising jobs to place next to one inner job, cheapest
// first, in the kernel's tiles.
type candidates struct {
	fresh      bool
	jobs       []uint16
	tiles      []float32
	leastCosts []float32 // the least reduced cost in each tile
}

// prepareLists builds the lists that the level needs at end d and lacks.
func (b *Beam) prepareLists(d kernel.Direction) bool {
	if b.batches.entering(d) {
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
	return b.ranges(len(stale), 10*open+min(open, maxCandidates)*(40+3*b.machines), func(low, high int) {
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
		if job != inner && job != b.jobs && has(b.guide.unplaced, uint16(job)) && b.batches.due(d, job) {
			key := math.Float32bits(b.guide.reducedCost(arc(d, inner, job)))
			key ^= uint32(int32(key)>>31) | 1<<31
			ranked = append(ranked, uint64(key)<<32|uint64(job))
		}
	}
	if len(ranked) > maxCandidates {
		smallest(ranked, maxCandidates)
		ranked = ranked[:maxCandidates]
	}
	slices.Sort(ranked)
	return ranked
}

func (b *Beam) fillList(d kernel.Direction, inner int, ranked []uint64) {
	l, g, m := &b.lists[d][inner], &b.guide, b.machines
	tiles, size := (len(ranked)+kernel.Tile-1)/kernel.Tile, kernel.TileSize(m)
	l.jobs, l.leastCosts = resize(l.jobs, len(ranked)), resize(l.leastCosts, tiles)
	l.tiles = reuse(l.tiles, tiles*size)
	first, step := d.Walk(m)
	for k := range tiles * kernel.Tile {
		lane := l.tiles[k/kernel.Tile*size+k%kernel.Tile:]
		if k >= len(ranked) {
			lane[0] = float32(math.Inf(1))
			continue
		}
		l.jobs[k] = uint16(ranked[k])
		from, to := arc(d, inner, int(l.jobs[k]))
		if k%kernel.Tile == 0 {
			l.leastCosts[k/kernel.Tile] = g.reducedCost(from, to)
		}
		lane[0] = -g.out[from] - g.in[to]
		setups, times := b.window.Setup(from, to), b.window.Processing(int(l.jobs[k]))
		for row, i := 1, first; row < 2*m; row, i = row+2, i+step {
			lane[row*kernel.Tile], lane[(row+1)*kernel.Tile] = float32(setups[i]), float32(times[i])
		}
	}
}
