// Package separators has families of cuts for tours and for linear orders, as
// plug-ins of the engine. They work on any problem with such variables.
//
// A separator keeps buffers, so each worker needs its own: make them in
// [engine.Problem.NewPlugins].
package separators

import "github.com/sdstpar/sdstpar/engine"

// Tour says which binary columns describe a closed tour through all cities. The
// problem's own rows must give each city one arc in and one arc out, or two edges.
type Tour struct {
	Cities int
	// Column returns the column of the arc between two different cities, or a
	// negative number if there is no such arc. In an undirected tour both
	// directions have the same column.
	Column func(from, to int) int
}

// link returns the columns that join two cities: none, one or two.
func (t Tour) link(a, b int) (there, back int) {
	there, back = t.Column(a, b), t.Column(b, a)
	if back == there {
		back = -1
	}
	return there, back
}

// appendInside appends a term for each arc between cities of the set.
func (t Tour) appendInside(terms []engine.Term, set []int) []engine.Term {
	for _, from := range set {
		for _, to := range set {
			if from == to {
				continue
			}
			if column := t.Column(from, to); column >= 0 && (from < to || column != t.Column(to, from)) {
				terms = append(terms, engine.Times(1, column))
			}
		}
	}
	return terms
}
