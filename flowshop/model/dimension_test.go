package model_test

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// span is a linear space over the rationals, kept as a basis in echelon form.
type span struct{ basis [][]*big.Rat }

func (s *span) add(vector []float64) {
	v := make([]*big.Rat, len(vector))
	for k, value := range vector {
		v[k] = new(big.Rat).SetFloat64(value)
	}
	nonzero := func(r *big.Rat) bool { return r.Sign() != 0 }
	for _, b := range s.basis {
		if lead := slices.IndexFunc(b, nonzero); nonzero(v[lead]) {
			factor := new(big.Rat).Quo(v[lead], b[lead])
			for k := range v {
				if nonzero(b[k]) {
					v[k].Sub(v[k], new(big.Rat).Mul(factor, b[k]))
				}
			}
		}
	}
	if slices.ContainsFunc(v, nonzero) {
		s.basis = append(s.basis, v)
	}
}

// polyhedron is the convex hull of a model's solutions: P_A or P_B. It goes by
// the model's own rows, and leaves out the upper bounds on times as the paper does.
type polyhedron struct {
	*model.Model
	binaries int
	// points has each sequence's earliest schedule.
	points [][]float64
}

func polyhedronOf(t *testing.T, in *instance.Instance, kind model.Kind) polyhedron {
	t.Helper()
	p := polyhedron{Model: build(t, in, kind, model.Options{})}
	p.binaries = slices.IndexFunc(p.Problem.Columns, func(c engine.Column) bool { return !c.Integer })
	for sequence := range shoptest.Permutations(in.Jobs()) {
		x := pointOf(t, p.Model, sequence)
		checkValid(t, p.Problem.Rows, p.Problem.Columns, x)
		p.points = append(p.points, x)
	}
	return p
}

// dimensions returns those of the face on which a row of binaries is at its upper
// bound: in the binaries alone, and with the times. The zero row gives the whole.
func (p polyhedron) dimensions(t *testing.T, face engine.Row) (binary, whole int) {
	t.Helper()
	var binaries, all span
	var first []float64
	moves := map[string][]float64{}
	for _, x := range p.points {
		if face.Activity(x) > face.Upper {
			t.Fatalf("%v is not valid", face)
		} else if face.Activity(x) < face.Upper {
			continue
		}
		if first == nil {
			first = x
		}
		difference := slices.Clone(x)
		for k := range difference {
			difference[k] -= first[k]
		}
		binaries.add(difference[:p.binaries])
		all.add(difference)
		for _, move := range p.moves(x) {
			moves[fmt.Sprint(move)] = move
		}
	}
	if first == nil {
		return -1, -1
	}
	for _, move := range moves {
		all.add(move)
	}
	return len(binaries.basis), len(all.basis)
}

// moves spans the directions in which the times can move while the binaries of x
// stay. Each row then bounds the difference of two times, so the only equations
// are cycles of rows that are tight at x, and the times on one move together.
// Lower bounds make none, since all times can rise at once.
func (p polyhedron) moves(x []float64) (moves [][]float64) {
	pushes := make([][]bool, len(x))
	for a := range pushes {
		pushes[a] = make([]bool, len(x))
		pushes[a][a] = true
	}
	for _, row := range p.Problem.Rows {
		times := slices.DeleteFunc(slices.Clone(row.Terms), func(term engine.Term) bool { return term.Column < p.binaries })
		if len(times) == 2 && row.Activity(x) == row.Lower {
			slices.SortFunc(times, func(a, b engine.Term) int { return cmp.Compare(a.Value, b.Value) })
			pushes[times[0].Column][times[1].Column] = true
		}
	}
	for via := p.binaries; via < len(x); via++ {
		for _, from := range pushes {
			for to, pushed := range pushes[via] {
				from[to] = from[to] || (from[via] && pushed)
			}
		}
	}
	for a := p.binaries; a < len(x); a++ {
		move := make([]float64, len(x))
		for b := range move {
			if pushes[a][b] && pushes[b][a] {
				move[b] = 1
			}
		}
		moves = append(moves, move)
	}
	return moves
}
