package beam

import (
	"math/bits"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
)

// refresh fits the guide to the level, and voids the lists.
func (b *Beam) refresh(left int) bool {
	if !b.findOpen() {
		return false
	}
	// The weights and the assignment chase each other, so each moves only a part of
	// the way. The root has no old values to keep.
	blends := []float32{0.3}
	if left == b.jobs {
		blends = []float32{1, 2.0 / 3, 0.5}
	}
	for _, blend := range blends {
		if !b.each(1, func(int) { b.sampleStates(left, blend) }) || !b.price() || !b.balance() || !b.measureSetups(blend) {
			return false
		}
	}
	for _, lists := range b.lists {
		for k := range lists {
			lists[k].fresh = false
		}
	}
	return b.repriceStates()
}

// repriceStates gives the states their sums of the new duals, taking their sets
// a byte at a time.
func (b *Beam) repriceStates() bool {
	g := &b.guide
	g.sums = resize(g.sums, (b.jobs+7)/8)
	for k := range g.sums {
		for set := 1; set < 256; set++ {
			g.sums[k][set] = g.sums[k][set&(set-1)]
			if job := 8*k + bits.TrailingZeros(uint(set)); has(g.unplaced, uint16(job)) {
				g.sums[k][set] += g.out[job] + g.in[job]
			}
		}
	}
	return b.each(len(b.level.chunks), func(task int) {
		c := &b.level.chunks[task]
		for at := range c.states {
			s, placed := &c.states[at], c.placedOf(at)
			dual := g.out[s.inner[0]] + g.in[s.inner[1]]
			for k := range g.sums {
				dual -= g.sums[k][uint8(placed[k/8]>>(k%8*8))]
			}
			s.dual = dual
		}
	})
}

func (b *Beam) findOpen() bool {
	g, words := &b.guide, b.words
	unplaced := make([]uint64, len(b.level.chunks)*words)
	if !b.each(len(b.level.chunks), func(task int) {
		c := &b.level.chunks[task]
		for word := range words {
			var set uint64
			for at := word; at < len(c.placed); at += words {
				set |= ^c.placed[at]
			}
			unplaced[task*words+word] = set
		}
	}) {
		return false
	}
	g.unplaced = make([]uint64, words)
	for k, set := range unplaced {
		g.unplaced[k%words] |= set
	}
	g.unplaced[words-1] &= 1<<(b.jobs%64) - 1
	open := append([]uint64(nil), g.unplaced...)
	for _, job := range append(b.level.innerJobs(kernel.Forward), b.level.innerJobs(kernel.Backward)...) {
		open[job/64] |= 1 << (job % 64)
	}
	g.open = members(open)
	for k, job := range g.open {
		g.index[job] = k
	}
	g.assignment.resize(len(g.open))
	return true
}

// sampleStates finds, on a sample of the states, how often each open job has yet to be
// left and entered, and moves the weights towards the states' own.
func (b *Beam) sampleStates(left int, blend float32) {
	g, p := &b.guide, &b.guide.assignment
	b.batches.measure(g.setups, left)
	g.aim(left)
	stride := b.level.stride(128)
	share := 1 / float32((b.level.size+stride-1)/stride)
	for k := range g.open {
		p.supply[k], p.demand[k] = 1e-4, 1e-4
	}
	for i := range g.weights {
		g.weights[i] *= 1 - blend
	}
	e := b.expander(kernel.Forward)
	defer b.expanders.Put(e)
	e.sample(stride, func(c *chunk, at, lane int) {
		for i := range g.weights {
			g.weights[i] += blend * share * e.estimator.Weight(lane, i)
		}
		placed := c.placedOf(at)
		for k, job := range g.open {
			if job != b.jobs && !has(placed, uint16(job)) {
				p.supply[k] += share
				p.demand[k] += share
			}
		}
		p.supply[g.index[c.states[at].inner[0]]] += share
		p.demand[g.index[c.states[at].inner[1]]] += share
	})
}

// price gives each arc between open jobs its weighted setup.
func (b *Beam) price() bool {
	g := &b.guide
	return b.ranges(len(g.open), len(g.open)*(4+b.machines), func(low, high int) {
		for row := low; row < high; row++ {
			from, costs, weights := g.open[row], g.assignment.row(g.assignment.costs, row), g.weights
			for column, to := range g.open {
				if b.batches.apart(from, to) {
					costs[column] = float32(20 * g.scale.Setup)
					continue
				}
				var cost float32
				for i, setup := range b.window.Setup(from, to)[:len(weights)] {
					cost += weights[i] * float32(setup)
				}
				costs[column] = cost
			}
			costs[row] = noCutoff
		}
	})
}

// measureSetups moves each machine's mean setup towards that of the assignment.
func (b *Beam) measureSetups(blend float32) bool {
	g, p, m := &b.guide, &b.guide.assignment, b.machines
	sums := make([]float32, len(g.open)*(m+1))
	if !b.ranges(len(g.open), 2*len(g.open)+20*m, func(low, high int) {
		for row := low; row < high; row++ {
			sum := sums[row*(m+1):][:m+1]
			for column, affinity := range p.row(p.affinities, row) {
				if flow := p.rowFactors[row] * affinity * p.columnFactors[column]; flow > 2e-3 {
					for i, setup := range b.window.Setup(g.open[row], g.open[column]) {
						sum[i] += flow * float32(setup)
					}
					sum[m] += flow
				}
			}
		}
	}) {
		return false
	}
	for k := m + 1; k < len(sums); k++ {
		sums[k%(m+1)] += sums[k]
	}
	for i := range g.setups {
		g.setups[i] += blend * (sums[i]/max(1, sums[m]) - g.setups[i])
	}
	return true
}
