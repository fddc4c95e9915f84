package beam

import (
	"math/bits"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
)

// chunkSize is the number of states in a task, and in an allocation.
const chunkSize = 512

// state is a prefix and a suffix, apart from their times and their set of jobs.
type state struct {
	inner [2]uint16 // the prefix's last job and the suffix's first
	hash  uint32    // of the set of jobs
	dual  float32   // the duals of the arcs still to choose, less a constant
}

// level holds the states that have the same number of jobs.
type level struct {
	size   int
	chunks []chunk
}

func (l *level) resize(size int) {
	l.size, l.chunks = size, resize(l.chunks, (size+chunkSize-1)/chunkSize)
}

func (l *level) at(index int) (*chunk, int) { return &l.chunks[index/chunkSize], index % chunkSize }

// stride returns the step that visits at most about that many states. It is odd,
// so as not to fall in with the chunks.
func (l *level) stride(visits int) int { return l.size/visits | 1 }

type chunk struct {
	states       []state
	times        []float32 // for each state the kernel's three rows
	placed       []uint64
	inner        [2][]uint64 // the jobs that are inner at either end of some state
	width, words int
}

func (c *chunk) resize(size, machines, words int) *chunk {
	c.width, c.words = 3*machines, words
	c.states = reuse(c.states, size)
	c.times = reuse(c.times, (size+kernel.Lanes-1)/kernel.Lanes*kernel.Lanes*c.width+kernel.Padding)
	c.placed = reuse(c.placed, size*words)
	return c
}

func (c *chunk) timesOf(at int) []float32 { return c.times[at*c.width:][:c.width] }

func (c *chunk) placedOf(at int) []uint64 { return c.placed[at*c.words:][:c.words] }

func (c *chunk) firstUnplaced(at int) int {
	set, word := c.placedOf(at), 0
	for ^set[word] == 0 {
		word++
	}
	return 64*word + bits.TrailingZeros64(^set[word])
}

func has(set []uint64, job uint16) bool { return set[job/64]>>(job%64)&1 != 0 }

// arc returns the arc that joins job to the inner job of end d.
func arc(d kernel.Direction, inner, job int) (from, to int) {
	if d == kernel.Backward {
		return job, inner
	}
	return inner, job
}

// grow makes the states that the ancestry's last level names.
func (b *Beam) grow(d kernel.Direction) bool {
	links := b.ancestry.last()
	b.spare.resize(len(links))
	done := b.each(len(b.spare.chunks), func(task int) {
		links := links[task*chunkSize : min(len(links), (task+1)*chunkSize)]
		c := b.spare.chunks[task].resize(len(links), b.machines, b.words)
		// Copying first lets the cache misses of many parents overlap.
		for at, link := range links {
			parents, parent := b.level.at(int(link.parent))
			c.states[at] = parents.states[parent]
			copy(c.timesOf(at), parents.timesOf(parent))
			copy(c.placedOf(at), parents.placedOf(parent))
		}
		for at, link := range links {
			s, job := &c.states[at], int(link.job)
			from, to := arc(d, int(s.inner[d]), job)
			kernel.Advance(b.set, c.timesOf(at), b.window.Setup(from, to), b.window.Processing(job), d)
			c.placed[at*c.words+job/64] |= 1 << (job % 64)
			s.inner[d] = uint16(job)
			s.hash ^= b.keys[3*job]
			s.dual -= b.guide.out[from] + b.guide.in[to]
		}
		c.noteInner()
	})
	b.level, b.spare = b.spare, b.level
	return done
}

// innerJobs returns the jobs that are inner at end d of some state.
func (l *level) innerJobs(d kernel.Direction) []int {
	set := make([]uint64, l.chunks[0].words)
	for k := range l.chunks {
		for word, jobs := range l.chunks[k].inner[d] {
			set[word] |= jobs
		}
	}
	return members(set)
}

// noteInner finds the chunk's inner jobs.
func (c *chunk) noteInner() {
	for d := range c.inner {
		set := resize(c.inner[d], c.words)
		clear(set)
		for _, s := range c.states {
			set[s.inner[d]/64] |= 1 << (s.inner[d] % 64)
		}
		c.inner[d] = set
	}
}

func members(set []uint64) (jobs []int) {
	for word, rest := range set {
		for ; rest != 0; rest &= rest - 1 {
			jobs = append(jobs, 64*word+bits.TrailingZeros64(rest))
		}
	}
	return jobs
}
