// Package beam builds a sequence from both ends, keeping the most promising
// partial sequences of each length.
//
// Its arithmetic is in float32. That is exact for the times of most shops, and
// beyond them it costs only quality, since the result is a mere order of jobs.
package beam

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
	"github.com/sdstpar/sdstpar/internal/simd"
)

const (
	// Both ends grow up to a tenth of the jobs, within these limits.
	shortestEnd, longestEnd = 12, 30
	// refreshRatio is how much more work goes into the levels than into refreshing
	// the guide.
	refreshRatio = 6
)

// Each calls do for the numbers from 0 up to tasks, in any order and perhaps side
// by side. It reports false if the pass is given up; some calls may then be left out.
type Each func(tasks int, do func(task int)) bool

// Settings vary a pass.
type Settings struct {
	// Scale is the unit of the guide's parameters.
	Scale window.Scale
	// Softness scales the soft maxima of the guide. 1 suits machines of about
	// equal load, and less a shop with a bottleneck.
	Softness float64
	// Lead is the end that grows through the middle of the sequence.
	Lead kernel.Direction
	// Batches, if set, lists places of the window from 0 up to its size. Jobs then stay
	// between the same two, so the pass keeps the order of product families.
	Batches []int
}

// direction has the ends grow in turn only while they are short. Later that
// would split the width between two searches that hardly affect each other.
func (s Settings) direction(depth, jobs int) kernel.Direction {
	if depth < 2*min(max(jobs/10, shortestEnd), longestEnd) && depth%2 == 1 {
		return 1 - s.Lead
	}
	return s.Lead
}

// Beam holds the memory of a pass, for the next to reuse. The zero value is ready.
type Beam struct {
	set            simd.Set
	window         *window.Window
	each           Each
	jobs, machines int
	words          int      // in a set of jobs
	keys           []uint32 // three for each job: placed, and inner at either end
	peak           int
	work, reported int64

	level, spare level
	guide        guide
	batches      batches
	lists        [2][]candidates
	ancestry     ancestry
	offspring    []offspring
	tables       [partitions][]slot
	guides       []float32
	expanders    sync.Pool
	survival     float64 // the share of the last level's children that were no duplicates
}

// Pass returns an order of the window's jobs, or nil if each gave up. Before each
// level it asks width how many states to keep, given the jobs still unplaced.
// The result does not depend on how each spreads the tasks.
func (b *Beam) Pass(w *window.Window, settings Settings, width func(left int) int, each Each) []int {
	b.reset(w, each)
	b.batches.reset(w, settings.Batches)
	b.guide.reset(b.jobs, b.machines, settings)
	var refreshed int // the jobs that were left at the last refresh
	var affordable int64
	for left := b.jobs; left > 1; left-- {
		// A refresh pays once the jobs have changed a little, if the levels between
		// cost much more; and the lists need one before they are used up.
		placed := refreshed - left
		if left == b.jobs || placed > min(maxCandidates/2, 2+left/2) || (placed > 1+left/32 && b.work >= affordable) {
			before := b.work
			if !b.refresh(left) {
				return nil
			}
			refreshed, affordable = left, b.work+refreshRatio*(b.work-before)
		}
		d, keep := settings.direction(b.jobs-left, b.jobs), width(left)
		if !b.expand(d, left, keep) || !b.merge(left) || !b.choose(d, keep) || !b.grow(d) || !b.ancestry.prune(each) {
			return nil
		}
		b.batches.placed[d]++
		b.peak = max(b.peak, b.level.size)
		b.work += int64(b.level.size+64) * StateWork(b.machines)
	}
	return b.finish()
}

func (b *Beam) reset(w *window.Window, each Each) {
	n, m := w.Jobs(), w.Machines()
	b.set, b.window, b.each = simd.Best(), w, each
	b.jobs, b.machines, b.words, b.survival, b.peak = n, m, n/64+1, 1, 1
	rng := rand.New(rand.NewPCG(0, 0))
	b.keys = reuse(b.keys, 3*(n+1))
	for k := range b.keys {
		b.keys[k] = rng.Uint32()
	}
	for d := range b.lists {
		b.lists[d] = resize(b.lists[d], n+1)
	}
	b.ancestry.reset()

	b.level.resize(1)
	root := b.level.chunks[0].resize(1, m, b.words)
	clear(root.times)
	clear(root.placed)
	root.states[0] = state{inner: [2]uint16{uint16(n), uint16(n)}}
	root.noteInner()
	head, tail := w.Ends()
	for i := range m {
		var load int64
		for job := range n {
			load += w.Processing(job)[i]
		}
		root.times[i], root.times[m+i], root.times[2*m+i] = float32(head[i]), float32(tail[i]), float32(load)
	}
}

// finish places the last job in every state, and returns the best's order.
func (b *Beam) finish() []int {
	type ending struct {
		makespan   float32
		state, job int
	}
	m := b.machines
	best := make([]ending, len(b.level.chunks))
	done := b.each(len(best), func(task int) {
		c := &b.level.chunks[task]
		best[task].makespan = math.MaxFloat32
		for at, s := range c.states {
			times, job := c.timesOf(at), c.firstUnplaced(at)
			kernel.Advance(b.set, times, b.window.Setup(int(s.inner[0]), job), b.window.Processing(job), kernel.Forward)
			var makespan float32
			for i, setup := range b.window.Setup(job, int(s.inner[1])) {
				makespan = max(makespan, times[i]+float32(setup)+times[m+i])
			}
			if makespan < best[task].makespan {
				best[task] = ending{makespan, task*chunkSize + at, job}
			}
		}
	})
	if !done {
		return nil
	}
	last := slices.MinFunc(best, func(x, y ending) int { return cmp.Compare(x.makespan, y.makespan) })
	return b.ancestry.order(last.state, last.job)
}

// resize keeps what old holds, up to its capacity.
func resize[E any](old []E, size int) []E {
	if size > cap(old) {
		old = slices.Grow(old[:cap(old)], size-cap(old))
	}
	return old[:size]
}

// reuse is resize for a buffer whose content is not needed. Large ones are then
// not written until they are used, so that no single step takes long.
func reuse[E any](old []E, size int) []E {
	if size > cap(old) {
		return make([]E, size, size+size/8)
	}
	return old[:size]
}

// ranges has do called on consecutive ranges of items, each of a size that makes
// a short task when an item costs that much work.
func (b *Beam) ranges(items, work int, do func(low, high int)) bool {
	const taskWork = 1 << 17
	size := max(1, taskWork/work)
	b.work += int64(items) * int64(work)
	return b.each((items+size-1)/size, func(task int) { do(task*size, min(items, (task+1)*size)) })
}
