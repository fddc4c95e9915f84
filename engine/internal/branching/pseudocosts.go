package branching

import (
	"math"
	"sync"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/engine/internal/program"
	"github.com/sdstpar/sdstpar/engine/internal/relax"
	"github.com/sdstpar/sdstpar/engine/internal/tree"
)

// Pseudocosts are the mean rises of the LP's value for each unit that a column
// was pushed down or up. All workers share them.
type Pseudocosts struct {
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

// NewPseudocosts returns pseudocosts without any observation.
func NewPseudocosts() *Pseudocosts { return &Pseudocosts{columns: map[int32]*[2]mean{}} }

// Clone returns a copy that learns on its own.
func (p *Pseudocosts) Clone() *Pseudocosts {
	p.mu.Lock()
	defer p.mu.Unlock()
	twin := NewPseudocosts()
	twin.overall = p.overall
	for column, means := range p.columns {
		twin.columns[column] = new(*means)
	}
	return twin
}

// record learns from the LP value of a node or probe with that origin.
func (p *Pseudocosts) record(from tree.Origin, objective float64, implied int) {
	gain := max(0, objective-from.ParentObjective) / math.Abs(float64(from.Distance))
	if !program.Finite(gain) {
		return
	}
	side := Up
	if from.Distance < 0 {
		side = Down
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.columns[from.Column] == nil {
		p.columns[from.Column] = new([2]mean)
	}
	for _, m := range []*mean{&p.columns[from.Column][side], &p.overall[side]} {
		m.sum, m.count, m.implied = m.sum+gain, m.count+1, m.implied+float64(implied)
	}
}

// Candidates lists the integer columns that are fractional at x and within the
// relaxation's bounds, with their estimated gains.
func (p *Pseudocosts) Candidates(lp *relax.Relaxation, x []float64) (candidates []Candidate) {
	for _, column := range lp.Program.Integers {
		value := x[column]
		if value > lp.Domain.Lower[column] && value < lp.Domain.Upper[column] && math.Abs(value-math.Round(value)) > domain.IntegerTolerance {
			candidates = append(candidates, Candidate{Column: column, Value: value, bounds: [2]float64{lp.Bound(), lp.Bound()}})
		}
	}
	p.estimate(candidates)
	return candidates
}

// estimate fills in the gains of the candidates, and whether they are reliable.
func (p *Pseudocosts) estimate(candidates []Candidate) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for k := range candidates {
		c := &candidates[k]
		var known [2]mean
		if means := p.columns[int32(c.Column)]; means != nil {
			known = *means
		}
		for side := range c.Gains {
			c.Gains[side] = known[side].or(p.overall[side].or(1)) * c.Distance(side)
			c.implied[side] = known[side].implied / max(1, known[side].count)
		}
		c.reliable = min(known[Down].count, known[Up].count) >= reliable
	}
}
