package beam

import (
	"math/bits"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
)

// Children are partitioned by hash, so that tasks find duplicates without locks
// and in tables that fit the cache.
const (
	partitionBits = 5
	partitions    = 1 << partitionBits
)

// lastLevels are not merged: few sets are left there, and the times decide.
const lastLevels = 5

// slot names the best child so far with a hash. Places count from 1.
type slot struct {
	hash             uint32
	offspring, place uint16
}

// merge drops all but the best of the children that have the same set of jobs
// and the same inner jobs. Two children in 2^32 are mistaken for such.
func (b *Beam) merge(left int) bool {
	total := b.children()
	if left <= lastLevels || total == 0 {
		return true
	}
	tasks := min(partitions, 1<<bits.Len(uint(total/4096)))
	var duplicates [partitions]int
	done := b.each(tasks, func(task int) {
		duplicates[task] = b.mergeRange(task*partitions/tasks, (task+1)*partitions/tasks, &b.tables[task])
	})
	unique := total
	for _, count := range duplicates {
		unique -= count
	}
	b.survival = max(0.25, float64(unique)/float64(total))
	return done
}

func (b *Beam) children() (total int) {
	for k := range b.offspring {
		total += len(b.offspring[k].children)
	}
	return total
}

func (b *Beam) mergeRange(low, high int, buffer *[]slot) (duplicates int) {
	count := 0
	for k := range b.offspring {
		count += int(b.offspring[k].starts[high] - b.offspring[k].starts[low])
	}
	table := reuse(*buffer, 2<<bits.Len(uint(count)))
	*buffer = table
	clear(table)
	mask := uint32(len(table) - 1)
	for k := range b.offspring {
		offspring := &b.offspring[k]
		for place := offspring.starts[low]; place < offspring.starts[high]; place++ {
			c := &offspring.children[place]
			at := c.hash & mask
			for table[at].place != 0 && table[at].hash != c.hash {
				at = (at + 1) & mask
			}
			if s := table[at]; s.place != 0 {
				duplicates++
				rival := &b.offspring[s.offspring].children[s.place-1]
				if rival.guide <= c.guide {
					c.guide = dropped
					continue
				}
				rival.guide = dropped
			}
			table[at] = slot{c.hash, uint16(k), uint16(place + 1)}
		}
	}
	return duplicates
}

// threshold returns the guide that about width children meet.
func (b *Beam) threshold(width int) float32 {
	stride := b.children()/2048 + 1
	sample, place := b.guides[:0], 0
	for k := range b.offspring {
		children := b.offspring[k].children
		for ; place < len(children); place += stride {
			sample = append(sample, children[place].guide)
		}
		place -= len(children)
	}
	b.guides = sample
	rank := max(1, width/stride)
	if rank > len(sample) {
		return noCutoff
	}
	return min(noCutoff, smallest(sample, rank))
}

// choose adds about the width best children to the ancestry.
func (b *Beam) choose(d kernel.Direction, width int) bool {
	if b.children() == 0 { // every state has placed all jobs of its candidates
		b.ancestry.add(d, 1)[0] = link{0, int32(b.level.chunks[0].firstUnplaced(0))}
		return true
	}
	threshold := b.threshold(width)
	each := func(do func(k int, offspring *offspring)) bool {
		const perTask = 16
		return b.each((len(b.offspring)+perTask-1)/perTask, func(task int) {
			for k := task * perTask; k < min(len(b.offspring), (task+1)*perTask); k++ {
				do(k, &b.offspring[k])
			}
		})
	}
	if !each(func(_ int, offspring *offspring) { offspring.count(threshold) }) {
		return false
	}
	size := 0
	for k := range b.offspring {
		size += b.offspring[k].below
	}
	room, size := max(1, width-size), 0
	for k := range b.offspring {
		offspring := &b.offspring[k]
		offspring.ties, offspring.first = min(offspring.ties, room), size
		room -= offspring.ties
		size += offspring.below + offspring.ties
	}
	links := b.ancestry.add(d, size)
	return each(func(k int, offspring *offspring) { offspring.link(k*chunkSize, threshold, links) })
}

func (b *offspring) count(threshold float32) {
	below, ties := 0, 0
	for _, c := range b.children {
		below += oneIf(c.guide < threshold)
		ties += oneIf(c.guide == threshold)
	}
	b.below, b.ties = below, ties
}

// link writes the chosen children to their share of links.
func (b *offspring) link(firstParent int, threshold float32, links []link) {
	links = links[b.first:][:b.below+b.ties]
	for k, next := 0, 0; next < len(links); k++ {
		c := b.children[k]
		links[next] = link{int32(firstParent + int(c.parent)), int32(c.job)}
		next += oneIf(c.guide < threshold)
		if c.guide == threshold && b.ties > 0 {
			b.ties--
			next++
		}
	}
}

// oneIf compiles without a branch, which would be mispredicted.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
