// Package boundtest drives the exact bounds in tests, on shops whose optima are known.
package boundtest

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/twosided"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
)

// Bound is what a trial needs of a bound.
type Bound interface {
	Advance(ctx context.Context, threads int, quota int64) error
	Stats() dfs.Stats
}

// Trial runs one bound alone, in time slices so short that nodes are given back all the
// time, and fails at the first bound above the optimum.
type Trial struct {
	*dfs.Shop
	T       testing.TB
	Name    string
	Optimum float64 // +Inf if unknown
	Threads int
}

// NewIncumbent returns the empty incumbent of a new run, which ends with the test.
func NewIncumbent(t testing.TB, in *instance.Instance, limits search.Limits) *search.Incumbent[int] {
	run := search.NewRun(t.Context(), limits)
	t.Cleanup(run.Close)
	return search.NewIncumbent(run, func(sequence []int) (float64, error) {
		makespan, err := in.Makespan(sequence)
		return float64(makespan), err
	})
}

// Accept makes a sequence the incumbent, unchecked; it may be nil.
func Accept(t testing.TB, best *search.Incumbent[int], sequence []int, value float64) {
	if _, err := best.Accept(sequence, value, "test"); err != nil {
		t.Fatal(err)
	}
}

// New starts from an incumbent that is above the optimum by excess, and is no real
// schedule, so that the bound must find one itself. The seed picks threads and kernels.
func New(t testing.TB, seed uint64, in *instance.Instance, optimum, excess float64) Trial {
	best, root := NewIncumbent(t, in, search.Limits{}), relax.New(in)
	Accept(t, best, nil, min(optimum+excess, float64(in.Horizon()+1)))
	root.Improve(t.Context(), math.MaxInt)
	best.Run().Prove(float64(root.Bound()))
	kernels := simd.Set(int(seed/9) % int(simd.Best()+1))
	return Trial{
		Shop: &dfs.Shop{Instance: in, Best: best, Run: best.Run(), Root: root.Duals(), Kernels: kernels, Rand: rand.New(rand.NewPCG(1, 0))},
		Name: fmt.Sprintf("seed %d, %d x %d, excess %v", seed, in.Jobs(), in.Machines(), excess),
		T:    t, Optimum: optimum, Threads: 1 + rand.New(rand.NewPCG(seed, 2)).IntN(3),
	}
}

// Solve returns the optimum by the two-sided bound, for a shop that is beyond enumeration.
func Solve(t testing.TB, seed uint64, in *instance.Instance) float64 {
	tr := New(t, seed, in, math.Inf(1), 0)
	tr.Drive(twosided.New(tr.Shop))
	return tr.Run.Bound()
}

// Running reports whether the run goes on and the bound can still rise.
func (tr Trial) Running(b Bound) bool { return tr.Run.Context().Err() == nil && !b.Stats().Finished }

// Step gives the bound one time slice.
func (tr Trial) Step(b Bound) {
	tr.T.Helper()
	if err := b.Advance(tr.T.Context(), tr.Threads, int64(tr.Threads-1)*dfs.ThreadWork); err != nil {
		tr.T.Fatalf("%s: %v", tr.Name, err)
	}
	if bound := max(tr.Run.Bound(), min(b.Stats().Bound, tr.Run.Value())); bound > tr.Optimum {
		tr.T.Fatalf("%s: the bound %v is above the optimum %v", tr.Name, bound, tr.Optimum)
	}
}

// Drive runs the bound to its end.
func (tr Trial) Drive(b Bound) {
	tr.T.Helper()
	for tr.Running(b) {
		tr.Step(b)
	}
}

// ExpectProof checks that the run's bound is the optimum.
func (tr Trial) ExpectProof() {
	tr.T.Helper()
	if bound := tr.Run.Bound(); bound != tr.Optimum {
		tr.T.Fatalf("%s: proved %v, and the optimum is %v", tr.Name, bound, tr.Optimum)
	}
}
