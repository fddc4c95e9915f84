package engine

import (
	"math"
	"sync"
)

// pseudocosts are the mean rises of the LP's value for each unit that a column
// was pushed down or up. All workers share them.
type pseudocosts struct {
	mu      sync.Mutex
	columns map[int32]*[2]mean
	overall [2]mean
}

type mean struct {
	sum, count float64
	// implied adds up the bounds that propagation tightened.
	implied float64
}

func (m mean) or(fallback float64) float64 {
	if m.count == 0 {
		return fallback
	}
	return m.sum / m.count
}

func newPseudocosts() *pseudocosts { return &pseudocosts{columns: map[int32]*[2]mean{}} }

func (p *pseudocosts) clone() *pseudocosts {
	p.mu.Lock()
	defer p.mu.Unlock()
	twin := newPseudocosts()
	twin.overall = p.overall
	for column, means := range p.columns {
		twin.columns[column] = new(*means)
	}
	return twin
}

// record learns from the LP value of a node or probe with that origin.
func (p *pseudocosts) record(from origin, objective float64, implied int) {
	gain := max(0, objective-from.parentObjective) / math.Abs(float64(from.distance))
	if !finite(gain) {
		return
	}
	side := up
	if from.distance < 0 {
		side = down
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.columns[from.column] == nil {
		p.columns[from.column] = new([2]mean)
	}
	for _, m := range []*mean{&p.columns[from.column][side], &p.overall[side]} {
		m.sum, m.count, m.implied = m.sum+gain, m.count+1, m.implied+float64(implied)
	}
}

// estimate fills in the gains of the choices, and whether they are reliable.
func (p *pseudocosts) estimate(choices []columnChoice) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for k := range choices {
		c := &choices[k]
		var known [2]mean
		if means := p.columns[int32(c.column)]; means != nil {
			known = *means
		}
		for side := range c.gains {
			c.gains[side] = known[side].or(p.overall[side].or(1)) * c.distance(side)
			c.implied[side] = known[side].implied / max(1, known[side].count)
		}
		c.reliable = min(known[down].count, known[up].count) >= reliable
	}
}
