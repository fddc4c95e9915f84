package cuts

import (
	"cmp"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
)

// cliques separates the cuts that come straight from implications: of literals
// that exclude each other at most one holds, and a column keeps to the bounds
// that a binary column implies.
func (g *Generator) cliques() {
	g.impliedBounds()
	var seeds []literal
	for l := range literal(len(g.conflicts)) {
		if len(g.conflicts[l]) > 0 && fractional(l.at(g.x)) {
			seeds = append(seeds, l)
		}
	}
	truerFirst := func(a, b literal) int { return cmp.Compare(b.at(g.x), a.at(g.x)) }
	slices.SortStableFunc(seeds, truerFirst)
	inCut := map[literal]bool{}
	for _, seed := range seeds {
		if g.tired() {
			return
		}
		if inCut[seed] {
			continue
		}
		used := slices.DeleteFunc(slices.Clone(g.conflicts[seed]), func(l literal) bool { return l.at(g.x) <= tolerance })
		slices.SortStableFunc(used, truerFirst)
		clique := g.extend([]literal{seed}, used)
		weight := 0.0
		for _, l := range clique {
			weight += l.at(g.x)
		}
		if weight > 1+10*minEfficacy && g.keepClique(g.extend(clique, g.conflicts[seed])) {
			for _, l := range clique {
				inCut[l] = true
			}
		}
	}
}

// extend adds each candidate that is in conflict with all members so far.
func (g *Generator) extend(clique, candidates []literal) []literal {
	for _, candidate := range candidates {
		fits := len(clique) < g.maxTerms() && !slices.ContainsFunc(clique, func(member literal) bool {
			g.work += 4
			_, conflict := slices.BinarySearch(g.conflicts[member], candidate)
			return !conflict
		})
		if fits {
			clique = append(clique, candidate)
		}
	}
	return clique
}

func (g *Generator) keepClique(clique []literal) bool {
	g.scratch.clear()
	limit := 1.0
	for _, l := range clique {
		if l%2 == 1 {
			g.scratch.add(l.column(), 1, 1)
		} else {
			g.scratch.add(l.column(), -1, 1)
			limit--
		}
	}
	return g.keep(safe.Of(limit))
}

// impliedBounds keeps the variable bounds that the point violates.
func (g *Generator) impliedBounds() {
	for column := range g.variableBounds {
		for side, sign := range [2]float64{below: -1, above: 1} {
			for _, b := range g.variableBounds[column][side] {
				if sign*(g.x[column]-b.at(g.x)) > minEfficacy {
					g.scratch.clear()
					g.scratch.add(column, sign, 1)
					g.scratch.add(b.column, -sign, b.factor)
					g.keep(safe.Of(sign * b.constant))
				}
			}
		}
	}
}
