package program

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/lpworker"
)

const (
	// wideRatio and wideColumns say when a problem is wide enough for a core: a
	// part of the columns that the LPs start with.
	wideRatio, wideColumns = 8, 1000
	// corePerRow is how many of each row's cheapest columns make up that core.
	corePerRow = 5
)

func (p *Program) cheapestColumns() []int {
	core := []int{}
	var terms []lpworker.Term
	costs := p.relativeCosts()
	for _, row := range p.Rows {
		terms = append(terms[:0], row.Terms...)
		// Ties are spread by a hash, lest every row pick the same first columns.
		spread := func(t lpworker.Term) uint32 { return uint32(t.Column+len(core)) * 2654435761 }
		slices.SortFunc(terms, func(a, b lpworker.Term) int {
			return cmp.Or(cmp.Compare(costs[a.Column], costs[b.Column]), cmp.Compare(spread(a), spread(b)))
		})
		for _, term := range terms[:min(corePerRow, len(terms))] {
			core = append(core, term.Column)
		}
	}
	return core
}

// relativeCosts takes out of the costs what each equation makes every solution
// pay, lest all rows pick the same columns that are cheap everywhere.
func (p *Program) relativeCosts() []float64 {
	costs := slices.Clone(p.Costs)
	for _, row := range p.Rows {
		if row.Lower != row.Upper || slices.ContainsFunc(row.Terms, func(t lpworker.Term) bool { return t.Value < 0 }) {
			continue
		}
		dual := math.Inf(1)
		for _, term := range row.Terms {
			dual = min(dual, costs[term.Column]/term.Value)
		}
		for _, term := range row.Terms {
			costs[term.Column] -= dual * term.Value
		}
	}
	return costs
}
