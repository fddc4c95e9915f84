// Package beam orders the jobs of a window of a sequence anew, from the front. At each
// depth it keeps a fixed number of partial sequences, the width.
package beam

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/lanes"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/moves"
)

// finalists is the most whole sequences that are priced in full.
const finalists = 16

// maxWidth keeps the work between two looks at the clock to a few milliseconds.
const maxWidth = 1 << 17

// Pass is one thread's beam. It keeps its memory from one pass to the next.
type Pass struct {
	line   *lanes.Line
	rules  *moves.Rules
	rates  kernel.Rates
	bare   kernel.Rates // without those of arcs
	prices *Prices
	style  Style
	width  int

	// The window's jobs are numbered by their old places in it.
	from   int
	jobs   []int
	loads  []float64 // the mean processing time
	ideals []ideal
	before [][]int
	tiles  int
	// rows has all jobs' tiles after each job, and after the one before the window.
	rows []kernel.Vector
	// held says whose tiles each table of rows has, from 1. Jobs share tables if they must.
	held       []int
	mostTables int
	keys       [][2]uint64 // by job, its hash as one of a set and as the last

	depth     int
	now, next level
	expanded  int // the states of this level that have been
	pool      pool
	built     int // the states of the next level; -1 before they are chosen
	trail     [][]link

	brood *kernel.Brood
	sums  [][16]float32
	open  []uint8
	row   []int32
	work  int64
}

// New returns a beam that improves on whatever the line is set to.
func New(line *lanes.Line, rules *moves.Rules) *Pass {
	n := line.Shop.Jobs
	tiles := tilesFor(n)
	p := &Pass{line: line, rules: rules, sums: make([][16]float32, 2*tiles), open: make([]uint8, tiles), row: make([]int32, line.Row())}
	p.brood = kernel.NewBrood(line.Shape, &p.rates, tiles)
	random := rand.New(rand.NewPCG(0, 0))
	for range n {
		key := [2]uint64{random.Uint64()}
		if line.Arcs {
			key[1] = random.Uint64()
		}
		p.keys = append(p.keys, key)
	}
	return p
}

func tilesFor(jobs int) int { return (jobs + kernel.Lanes - 1) / kernel.Lanes }

// Fit returns the width, from 1 to the one wanted, at which a pass over so many jobs fits
// in that much memory. A quarter of it then holds rows.
func (p *Pass) Fit(jobs, wanted int, memory int64) int {
	l, tiles := p.line, tilesFor(jobs)
	p.mostTables = int(max(1, memory/4/int64(tiles*l.Row()*4*kernel.Lanes)))
	perState := int64(2*(4*l.State+tiles+8) + 8*jobs + poolBytes)
	return max(1, min(wanted, maxWidth, int(memory*3/4/perState)))
}

// Start begins a pass over the places [from, to), which are not frozen. The line must be
// set to the rates, and neither it nor the prices may change until the pass has ended.
func (p *Pass) Start(from, to, width int, rates kernel.Rates, prices *Prices, style Style) {
	l := p.line
	p.from, p.jobs, p.tiles = from, append(p.jobs[:0], l.Order.Jobs[from:to]...), tilesFor(to-from)
	p.rates, p.prices, p.style, p.width, p.depth = rates, prices, style, width, 0
	p.loads, p.before = sized(p.loads, len(p.jobs)), sized(p.before, len(p.jobs))
	p.now.cells, p.now.hashes = append(p.now.cells[:0], l.Head(from)...), append(p.now.hashes[:0], 0)
	p.now.open = sized(p.now.open, p.tiles)
	clear(p.now.open)
	clear(p.brood.Biases)
	for k, job := range p.jobs {
		p.now.open[k/kernel.Lanes] |= 1 << (k % kernel.Lanes)
		p.loads[k], p.before[k] = mean(l.RowAt(from + k)[kernel.Processing:][:l.Machines]), p.before[k][:0]
		for _, other := range p.rules.Before[job] {
			if place := l.Order.Place[other]; place >= from {
				p.before[k] = append(p.before[k], place-from)
			}
		}
	}
	tables := 1
	if l.Arcs {
		tables = min(len(p.jobs)+1, p.mostTables)
	}
	p.rows, p.held = sized(p.rows, tables*p.tiles*l.Row()), sized(p.held, tables)
	clear(p.held)
	for len(p.trail) < len(p.jobs) {
		p.trail = append(p.trail, nil)
	}
	p.findIdeals()
	p.beginLevel()
}

// sized returns a slice of that length, with any contents.
func sized[T any](s []T, length int) []T {
	if cap(s) < length {
		return make([]T, length)
	}
	return s[:length]
}

func (p *Pass) beginLevel() {
	left := len(p.jobs) - p.depth
	p.expanded, p.built = 0, -1
	// The last jobs' orders differ too much in their effect for one to stand for all.
	p.pool.reset(min(p.width, len(p.now.hashes)*left), left > 2)
	// Far from the end the guide changes too slowly to be worth setting at each depth.
	if p.depth%(1+left/64) == 0 {
		p.aim()
	}
}

// Step goes on for some work, and returns how much it did. Once the pass has ended, the
// line is set to the best sequence that it found, which may be worse than the old one.
func (p *Pass) Step(allowed time.Duration) (work time.Duration, ended bool) {
	for p.work = 0; p.work < int64(allowed) && !ended; {
		switch {
		case p.expanded < len(p.now.hashes):
			p.expand(p.expanded)
			p.expanded++
		case p.built < 0:
			p.pool.trim()
			count := len(p.pool.children)
			p.next = level{sized(p.next.cells, count*p.line.State), sized(p.next.open, count*p.tiles), sized(p.next.hashes, count)}
			p.trail[p.depth], p.built = sized(p.trail[p.depth], count), 0
		case p.built < len(p.next.hashes):
			p.build(p.built)
			p.built++
		default:
			p.now, p.next = p.next, p.now
			if p.depth++; p.depth < len(p.jobs) && len(p.now.hashes) > 0 {
				p.beginLevel()
			} else {
				p.finish()
				ended = true
			}
		}
		p.work, p.pool.work = p.work+p.pool.work, 0
	}
	return time.Duration(p.work * 4 / 3), ended
}

// finish sets the line to the best of the whole sequences with the best guides.
func (p *Pass) finish() {
	l, least := p.line, math.Inf(1)
	sequence, best := slices.Clone(l.Order.Jobs), slices.Clone(l.Order.Jobs)
	for _, c := range p.pool.best(min(finalists, 1+p.width/4)) {
		for depth, made := p.depth-1, c.link; ; depth, made = depth-1, p.trail[depth-1][made.parent] {
			if sequence[p.from+depth] = p.jobs[made.job]; depth == 0 {
				break
			}
		}
		if l.Set(sequence, p.rates); l.Cost() < least {
			least = l.Cost()
			copy(best, sequence)
		}
	}
	l.Set(best, p.rates)
}
