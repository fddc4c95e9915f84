// Package cuts separates the families of cuts that need nothing but a problem's
// rows: Gomory's mixed-integer cuts, mixed-integer rounding, knapsack covers,
// flow covers and cliques.
//
// Each cut follows from a weighted sum of rows that is worked out here, so an
// inexact LP can make it weak but not wrong. Every step follows its own rounding
// error, and rounds to the side that weakens the cut. The sums take the rows with their
// own sides and never a node's, so cuts hold wherever the columns' bounds do.
package cuts

import (
	"math"

	"github.com/sdstpar/sdstpar/engine/internal/safe"
	"github.com/sdstpar/sdstpar/lpworker"
)

const (
	// tolerance is the distance up to which a value lies at a bound.
	tolerance = 1e-6
	// minEfficacy is the least distance from the point at which a cut is kept.
	minEfficacy = 1e-4
	// maxWork is the number of terms that one call of a family may look at.
	maxWork = 2_000_000
)

// Family is a kind of cut.
type Family struct {
	Name     string
	separate func(*Generator)
}

// Families returns all families.
func Families() []Family {
	return []Family{
		{"gomory", (*Generator).gomory},
		{"mir", (*Generator).aggregatedRounding},
		{"cover", (*Generator).covers},
		{"flowcover", (*Generator).flowCovers},
		{"clique", (*Generator).cliques},
	}
}

// variable is a column or, past the columns, the activity of a row of the LP.
type variable struct {
	value, lower, upper float64
	integer             bool
	// tightest holds the variable bounds that are nearest to the value, if any.
	tightest [2]*variableBound
}

// distance returns how far the value is from its nearest bound on that side.
func (v *variable) distance(side int, x []float64) (simple, nearest float64) {
	sign, simple := 1.0, v.value-v.lower
	if side == above {
		sign, simple = -1, v.upper-v.value
	}
	if b := v.tightest[side]; b != nil {
		return simple, min(simple, sign*(v.value-b.at(x)))
	}
	return simple, simple
}

func (v *variable) binary() bool { return v.integer && v.lower == 0 && v.upper == 1 }

// Generator separates points of one LP. It is not safe for concurrent use.
type Generator struct {
	*Structure
	lp           *lpworker.LP
	x            []float64
	lower, upper []float64
	variables    []variable
	found        []lpworker.Row
	work         int

	// sum is a weighted sum of rows, which is zero at every solution.
	sum, scratch sparse
	knapsack     knapsack
}

// NewGenerator returns a generator for an LP of the structure's model.
func NewGenerator(structure *Structure, lp *lpworker.LP) *Generator {
	return &Generator{Structure: structure, lp: lp}
}

// Load sets the point to separate, which is the optimum that the LP has just
// found, and the bounds of the columns within which cuts must hold.
func (g *Generator) Load(x, lower, upper []float64) {
	g.x, g.lower, g.upper, g.variables = x, lower, upper, g.variables[:0]
	for column, value := range x {
		v := variable{value: value, lower: lower[column], upper: upper[column], integer: g.integer[column]}
		if !v.integer {
			v.tightest = [2]*variableBound{g.tightestBound(column, below), g.tightestBound(column, above)}
		}
		g.variables = append(g.variables, v)
	}
	for index := range g.lp.Rows() {
		row := g.lp.Row(index)
		v := variable{lower: row.Lower, upper: row.Upper, integer: true}
		for _, term := range row.Terms {
			v.value += term.Value * x[term.Column]
			v.integer = v.integer && g.integer[term.Column] && term.Value == math.Trunc(term.Value)
		}
		if v.integer {
			v.lower, v.upper = math.Ceil(v.lower-tolerance), math.Floor(v.upper+tolerance)
		}
		g.variables = append(g.variables, v)
	}
	g.sum.resize(len(g.variables))
	g.scratch.resize(len(g.variables))
}

// tightestBound prefers, of equally near variable bounds, one whose column is fractional.
func (g *Generator) tightestBound(column, side int) (best *variableBound) {
	least := math.Inf(1)
	for k := range g.variableBounds[column][side] {
		b := &g.variableBounds[column][side][k]
		distance := g.x[column] - b.at(g.x)
		if side == above {
			distance = -distance
		}
		if fractional(g.x[b.column]) {
			distance -= tolerance
		}
		if distance < least-tolerance/2 && g.lower[b.column] < g.upper[b.column] {
			best, least = b, distance
		}
	}
	return best
}

// Separate returns cuts of the family that the point violates, with their terms
// sorted by column.
func (g *Generator) Separate(family Family) []lpworker.Row {
	g.found, g.work = nil, 0
	family.separate(g)
	return g.found
}

func (g *Generator) tired() bool { return g.work > maxWork }

func fractional(value float64) bool { return math.Abs(value-math.Round(value)) > 100*tolerance }

// addRow adds weight × (a row's terms − its activity) to the sum, which must not
// hold that row yet.
func (g *Generator) addRow(index int, weight float64) {
	terms := g.lp.Row(index).Terms
	g.sum.addTerms(weight, terms)
	*g.sum.at(len(g.x) + index) = safe.Sum{Value: -weight}
	g.work += len(terms)
}

// eachTightSide loads the sum with each row of the model that has a side with
// little slack, and visits the signs for which sign × sum ≤ 0 says so.
func (g *Generator) eachTightSide(visit func(sign float64)) {
	for index := range g.model.Rows {
		if g.tired() {
			return
		}
		if len(g.model.Rows[index].Terms) < 2 {
			continue
		}
		g.sum.clear()
		g.addRow(index, 1)
		largest := 0.0
		for _, term := range g.model.Rows[index].Terms {
			largest = max(largest, math.Abs(term.Value))
		}
		v := &g.variables[len(g.x)+index]
		if v.upper-v.value < largest {
			visit(1)
		}
		if v.value-v.lower < largest {
			visit(-1)
		}
	}
}
