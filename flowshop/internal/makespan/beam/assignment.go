package beam

import "math"

// scalings is the number of rounds in which a refresh improves the duals.
const scalings = 10

// assignment gives the open jobs their successors. It is smoothed, so that its
// duals also reflect the second-best arcs. An arc's flow is its affinity times
// the factors of its row and column.
type assignment struct {
	size                      int
	costs, affinities         []float32
	supply, demand            []float32
	rowFactors, columnFactors []float32
}

func (p *assignment) resize(size int) {
	p.size = size
	p.costs, p.affinities = reuse(p.costs, size*size), reuse(p.affinities, size*size)
	p.supply, p.demand = resize(p.supply, size), resize(p.demand, size)
	p.rowFactors, p.columnFactors = resize(p.rowFactors, size), resize(p.columnFactors, size)
}

func (p *assignment) row(matrix []float32, row int) []float32 { return matrix[row*p.size:][:p.size] }

// balance improves the duals by Sinkhorn's matrix scaling.
func (b *Beam) balance() bool {
	g, p := &b.guide, &b.guide.assignment
	if !b.reduce() {
		return false
	}
	for column := range p.columnFactors {
		p.columnFactors[column] = p.demand[column]
	}
	for range scalings {
		if !b.ranges(p.size, p.size, p.scaleRows) || !b.columns(p.size, p.scaleColumns) {
			return false
		}
	}
	var mean float32
	for k, job := range g.open {
		g.out[job] += g.smoothing * float32(math.Log(float64(p.rowFactors[k]/p.supply[k])))
		g.in[job] += g.smoothing * float32(math.Log(float64(p.columnFactors[k]/p.demand[k])))
		mean += g.in[job] / float32(p.size)
	}
	// Only the sums matter, and small terms keep their precision.
	for _, job := range g.open {
		g.out[job] += mean
		g.in[job] -= mean
	}
	return true
}

// columns is ranges over the assignment's columns, in whole cache lines.
func (b *Beam) columns(work int, do func(low, high int)) bool {
	const line = 16
	size := b.guide.assignment.size
	return b.ranges((size+line-1)/line, line*work, func(low, high int) { do(line*low, min(size, line*high)) })
}

// reduce shifts the duals until every row and column has an affinity of 1 and
// none has more, which keeps the scaling within the range of a float32.
func (b *Beam) reduce() bool {
	g, p := &b.guide, &b.guide.assignment
	return b.ranges(p.size, 2*p.size, func(low, high int) {
		for row := low; row < high; row++ {
			least := float32(noCutoff)
			for column, cost := range p.row(p.costs, row) {
				if cost -= g.in[g.open[column]]; cost < least {
					least = cost
				}
			}
			g.out[g.open[row]] = least
		}
	}) && b.columns(8*p.size, func(low, high int) {
		least := p.columnFactors[low:high]
		for k := range least {
			least[k] = noCutoff
		}
		for row, from := range g.open {
			for k, cost := range p.row(p.costs, row)[low:high] {
				if cost -= g.out[from]; cost < least[k] {
					least[k] = cost
				}
			}
		}
		for k, job := range g.open[low:high] {
			g.in[job] = least[k]
		}
		for row, from := range g.open {
			affinities := p.row(p.affinities, row)[low:high]
			for k, cost := range p.row(p.costs, row)[low:high] {
				affinities[k] = decay((cost - g.out[from] - least[k]) / g.smoothing)
			}
		}
	})
}

// decay is within 0.3% of e^-x for x from 0 to 20, and constant beyond.
func decay(x float32) float32 {
	if x > 20 {
		x = 20
	}
	x *= math.Log2E
	whole := int32(x)
	x -= float32(whole)
	return math.Float32frombits(uint32(127-whole)<<23) * (1 + x*(-0.6699+x*0.1699))
}

func (p *assignment) scaleRows(low, high int) {
	for row := low; row < high; row++ {
		affinities, factors := p.row(p.affinities, row), p.columnFactors
		var even, odd float32
		for ; len(affinities) > 1 && len(factors) > 1; affinities, factors = affinities[2:], factors[2:] {
			even += affinities[0] * factors[0]
			odd += affinities[1] * factors[1]
		}
		if len(affinities) > 0 {
			even += affinities[0] * factors[0]
		}
		p.rowFactors[row] = p.supply[row] / (even + odd)
	}
}

func (p *assignment) scaleColumns(low, high int) {
	sums := p.columnFactors[low:high]
	clear(sums)
	for row, factor := range p.rowFactors {
		for k, affinity := range p.row(p.affinities, row)[low:high][:len(sums)] {
			sums[k] += factor * affinity
		}
	}
	for k := range sums {
		sums[k] = p.demand[low+k] / sums[k]
	}
}
