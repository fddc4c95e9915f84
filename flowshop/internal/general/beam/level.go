package beam

import (
	"math/bits"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/lanes"
)

// level is the states of one depth.
type level struct {
	cells  []int32
	open   []uint8 // by tile, the jobs that are still to come
	hashes []uint64
}

// link says how a state was made.
type link struct {
	parent int32
	job    int16
}

// last returns the number of a state's last job, and the job. The one before the window
// has the number after those in it.
func (p *Pass) last(state int) (number, job int) {
	if p.depth == 0 {
		return len(p.jobs), p.line.Before(p.from)
	}
	number = int(p.trail[p.depth-1][state].job)
	return number, p.jobs[number]
}

// rowsAfter returns the tiles of all jobs after a state's last.
func (p *Pass) rowsAfter(state int) []kernel.Vector {
	l := p.line
	number, last := p.last(state)
	if !l.Arcs {
		number = 0
	}
	table := number % len(p.held)
	rows := p.rows[table*p.tiles*l.Row():][:p.tiles*l.Row()]
	if p.held[table] != number+1 {
		for tile := range p.tiles {
			var choice lanes.Choice
			for lane, job := range p.jobs[tile*kernel.Lanes : min(len(p.jobs), (tile+1)*kernel.Lanes)] {
				l.Choose(&choice, lane, last, job)
			}
			l.WriteTile(rows[tile*l.Row():], &choice)
		}
		p.held[table], p.work = number+1, p.work+int64(2*len(rows))
	}
	return rows
}

// expand puts the good children of a state into the pool.
func (p *Pass) expand(state int) {
	cells, open := p.now.cells[state*p.line.State:], p.now.open[state*p.tiles:][:p.tiles]
	base, used, end := kernel.Float(cells[kernel.Cost]), 0, 0
	for tile, jobs := range open {
		if jobs != 0 {
			base += p.sums[2*tile][jobs&15] + p.sums[2*tile+1][jobs>>4]
			used, end = used+1, tile+1
		}
	}
	p.brood.Rank(cells, p.rowsAfter(state), open[:end], p.pool.limit-base)
	p.work += int64(30 + 2*p.tiles + used*(p.line.Machines+8))
	for tile, passed := range p.brood.Passed[:end] {
		for ; passed != 0; passed &= passed - 1 {
			lane := bits.TrailingZeros8(passed)
			k := tile*kernel.Lanes + lane
			if slices.ContainsFunc(p.before[k], func(other int) bool { return open[other/kernel.Lanes]>>(other%kernel.Lanes)&1 == 1 }) {
				p.work += int64(len(p.before[k]))
				continue
			}
			hash := p.now.hashes[state] ^ p.keys[k][0] ^ p.keys[k][1]
			p.pool.add(child{base + p.brood.Guides[tile][lane], uint32(hash), link{int32(state), int16(k)}})
		}
	}
}

// build makes a state of the next level from a child in the pool.
func (p *Pass) build(state int) {
	l, c := p.line, p.pool.children[state]
	parent, k := int(c.parent), int(c.job)
	_, last := p.last(parent)
	old, cells, open := p.now.cells[parent*l.State:], p.next.cells[state*l.State:], p.next.open[state*p.tiles:][:p.tiles]
	row := l.RowAt(p.from + k)
	if l.Arcs {
		row = p.row
		l.WriteRow(row, last, p.jobs[k])
	}
	cells[kernel.Cost] = kernel.Cell(kernel.Float(old[kernel.Cost]) + l.CostOf(row, l.Advance(cells, old, row), &p.rates))
	copy(open, p.now.open[parent*p.tiles:])
	open[k/kernel.Lanes] &^= 1 << (k % kernel.Lanes)
	p.next.hashes[state], p.trail[p.depth][state] = p.now.hashes[parent]^p.keys[k][0], c.link
	p.work += int64(30 + l.Machines)
}
