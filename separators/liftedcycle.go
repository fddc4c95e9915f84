package separators

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine"
)

const (
	// maxSteps limits the sequences that are tried from one first city.
	maxSteps = 2000
	// maxLiftedCycles limits the rows of a call. They are dense and much alike,
	// so more of them slow the LP without moving it.
	maxLiftedCycles = 4
)

// LiftedCycles has the D_k+ and D_k− inequalities of a directed tour (Grötschel
// and Padberg). For cities c1, …, ck, at least three and not all, D_k+ allows a
// sum of at most k − 1 on
//
//   - the cycle c1 → ck → … → c2 → c1,
//   - twice each arc from c1 to c2, …, c(k−1), and
//   - each arc from a lower to a higher one of c2, …, c(k−1).
//
// D_k− is the same with every arc reversed. Separation is a depth-first search
// over such sequences, pruned by a bound on the violation (Fischetti and Toth).
// At a point without violated subtours it is exact, unless it needs more than
// 2000 steps from one city. An undirected tour has no such rows.
type LiftedCycles struct {
	tour Tour
}

var _ engine.Separator = (*LiftedCycles)(nil)

// NewLiftedCycles returns the family for a tour.
func NewLiftedCycles(tour Tour) *LiftedCycles { return &LiftedCycles{tour: tour} }

// Name returns "dk".
func (*LiftedCycles) Name() string { return "dk" }

// Separate returns the few most violated rows, of equals the shortest.
func (l *LiftedCycles) Separate(ctx context.Context, x []float64) (rows []engine.Row, err error) {
	type candidate struct {
		tour      Tour
		cities    []int
		violation float64
	}
	var found []candidate
	reversed := Tour{Cities: l.tour.Cities, Column: func(from, to int) int { return l.tour.Column(to, from) }}
	for _, tour := range []Tour{l.tour, reversed} {
		search, directed := newCycleSearch(tour, x)
		if !directed {
			return nil, nil
		}
		for first := range tour.Cities {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if cities := search.from(first); cities != nil {
				found = append(found, candidate{tour, cities, math.Round(search.violation / minViolation)})
			}
		}
	}
	slices.SortStableFunc(found, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.violation, a.violation), len(a.cities)-len(b.cities))
	})
	for _, c := range found[:min(len(found), maxLiftedCycles)] {
		rows = append(rows, c.tour.liftedCycle(c.cities))
	}
	return rows, nil
}

// liftedCycle returns the D_k+ row of a sequence.
func (t Tour) liftedCycle(cities []int) engine.Row {
	last := len(cities) - 1
	row := engine.AtMost(float64(last))
	add := func(factor float64, from, to int) {
		if column := t.Column(cities[from], cities[to]); column >= 0 {
			row.Terms = append(row.Terms, engine.Times(factor, column))
		}
	}
	add(1, 0, last)
	add(1, last, last-1)
	for h := 1; h < last; h++ {
		add(1, h, h-1)
		add(2, 0, h)
		for lower := 1; lower < h; lower++ {
			add(1, lower, h)
		}
	}
	return row
}

// cycleSearch looks for violated D_k+ rows.
type cycleSearch struct {
	// into lists, for each city b, the arcs from a that the point uses.
	into      [][]edge
	sequence  []int
	placed    []bool
	steps     int
	best      []int
	violation float64
}

func newCycleSearch(tour Tour, x []float64) (search *cycleSearch, directed bool) {
	search = &cycleSearch{into: make([][]edge, tour.Cities), placed: make([]bool, tour.Cities)}
	for from := range tour.Cities {
		for to := range tour.Cities {
			if from == to {
				continue
			}
			if column := tour.Column(from, to); column >= 0 && x[column] > zero {
				if column == tour.Column(to, from) {
					return nil, false
				}
				search.into[to] = append(search.into[to], edge{from, to, x[column]})
			}
		}
	}
	return search, true
}

// from returns the most violated sequence that starts with a city, or nil.
func (s *cycleSearch) from(first int) []int {
	s.best, s.violation, s.steps = nil, 0, 0
	s.visit(first, 1, 1)
	return s.best
}

// visit appends a city. The violation of the sequence is then ceiling less
// unused, the weight of the first city's arcs to cities outside it. Going on
// never raises ceiling: it costs 1, and earns only arcs into the present city.
func (s *cycleSearch) visit(city int, ceiling, unused float64) {
	s.steps++
	s.sequence, s.placed[city] = append(s.sequence, city), true
	earned := 0.0
	for _, arc := range s.into[city] {
		if s.placed[arc.a] {
			earned += arc.weight
		}
		if arc.a == s.sequence[0] {
			unused -= arc.weight
		}
	}
	if len(s.sequence) >= 3 && ceiling-unused > s.violation+minViolation {
		s.best, s.violation = slices.Clone(s.sequence), ceiling-unused
	}
	for _, arc := range s.into[city] {
		next := ceiling + earned + arc.weight - 1
		if !s.placed[arc.a] && next > s.violation+minViolation && len(s.sequence)+1 < len(s.into) && s.steps < maxSteps {
			s.visit(arc.a, next, unused)
		}
	}
	s.sequence, s.placed[city] = s.sequence[:len(s.sequence)-1], false
}
