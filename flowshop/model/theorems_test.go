package model_test

import (
	"fmt"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// The paper's theorems, in rational arithmetic, on shops of its own class.

func printedDimension(kind model.Kind, n, m int) int {
	if kind == model.KindA {
		return n * (n + m - 1)
	}
	return n*(n-1)/2 + m*n + 1
}

// subtourRow returns the row of model A for the first so many jobs.
func subtourRow(t *testing.T, p polyhedron, size int) engine.Row {
	t.Helper()
	row := engine.AtMost(float64(size - 1))
	for j := 1; j <= size; j++ {
		for k := 1; k <= size; k++ {
			if j != k {
				row.Terms = append(row.Terms, engine.Times(1, columnNamed(t, p.Model, fmt.Sprintf("x_%d_%d", j, k))))
			}
		}
	}
	return row
}

// cycleRow returns the t-SEC of model B that forbids a cycle of jobs.
func cycleRow(t *testing.T, p polyhedron, jobs ...int) engine.Row {
	t.Helper()
	row := engine.AtMost(float64(len(jobs) - 1))
	for place, j := range jobs {
		k, sign := jobs[(place+1)%len(jobs)], 1.0
		if j > k {
			j, k, sign, row.Upper = k, j, -1, row.Upper-1
		}
		row.Terms = append(row.Terms, engine.Times(sign, columnNamed(t, p.Model, fmt.Sprintf("x_%d_%d", j, k))))
	}
	return row
}

// checkCodimension requires a face to lack so many dimensions, both of the
// binaries' polytope and of the polyhedron.
func checkCodimension(t *testing.T, p polyhedron, want int, faces ...engine.Row) {
	t.Helper()
	binary, whole := p.dimensions(t, engine.Row{})
	for _, face := range faces {
		if b, w := p.dimensions(t, face); binary-b != want || whole-w != want {
			t.Errorf("%v: dimensions %d of %d, and %d of %d; want %d less", face, b, binary, w, whole, want)
		}
	}
}

func TestTheorems1And3GiveTheDimensions(t *testing.T) {
	for _, kind := range paperKinds {
		for n := 3; n <= 5; n++ {
			for m := 1; m <= 3; m++ {
				wantBinary := map[model.Kind]int{"A": n*n - n - 1, "B": n * (n - 1) / 2}[kind] // for B, Lemma 1
				binary, whole := polyhedronOf(t, paperShop(t, n, m, 1), kind).dimensions(t, engine.Row{})
				if binary != wantBinary || whole != printedDimension(kind, n, m) {
					t.Errorf("model %s, n = %d, m = %d: %d and %d, want %d and %d", kind, n, m, binary, whole, wantBinary, printedDimension(kind, n, m))
				}
			}
		}
	}
}

// The four assignment rows of one job have rank 2, not 2n + 1.
func TestTheorem1IsOneShortForOneJob(t *testing.T) {
	for m := 1; m <= 3; m++ {
		for kind, extra := range map[model.Kind]int{model.KindA: 1, model.KindB: 0} {
			_, got := polyhedronOf(t, paperShop(t, 1, m, 1), kind).dimensions(t, engine.Row{})
			if want := printedDimension(kind, 1, m) + extra; got != want {
				t.Errorf("model %s, m = %d: %d, want %d", kind, m, got, want)
			}
		}
	}
}

// The proofs spread the times as far as they like, but the big M forbids that.
// If the first machine's setups are all equal, A_1 leaves it no idle time, and
// its start times follow from the first of them and from the binaries.
func TestTheorems1And3FailWithEqualSetups(t *testing.T) {
	for kind, maxJobs := range map[model.Kind]int{model.KindA: 3, model.KindB: 5} {
		for n := 2; n <= maxJobs; n++ {
			in := paperShop(t, n, 2, 1)
			for from := range n + 1 {
				for to := range n {
					if from != to {
						in.Setup(from, to)[0] = 30
					}
				}
			}
			_, got := polyhedronOf(t, in, kind).dimensions(t, engine.Row{})
			if want := printedDimension(kind, n, 2) - (n - 1); got != want {
				t.Errorf("model %s, n = %d: %d, want %d", kind, n, got, want)
			}
		}
	}
}

// With two jobs the same befalls shops of the paper's class: all those in which
// neither initial setup on the first machine exceeds that job's other setup.
func TestTheorems1And3ForTwoJobs(t *testing.T) {
	short := 0
	for seed := range uint64(40) {
		in, lacking := paperShop(t, 2, 1+int(seed%3), seed), 0
		if in.Setup(in.Dummy(), 0)[0] <= in.Setup(1, 0)[0] && in.Setup(in.Dummy(), 1)[0] <= in.Setup(0, 1)[0] {
			lacking, short = 1, short+1
		}
		for _, kind := range paperKinds {
			_, got := polyhedronOf(t, in, kind).dimensions(t, engine.Row{})
			if want := printedDimension(kind, 2, in.Machines()) - lacking; got != want {
				t.Errorf("model %s, seed %d: %d, want %d", kind, seed, got, want)
			}
		}
	}
	if short == 0 || short == 40 {
		t.Errorf("%d of 40 shops lack a dimension: want some of each kind", short)
	}
}

func TestTheorem2LiftsSubtourFacets(t *testing.T) {
	for n := 4; n <= 5; n++ {
		for m := 1; m <= 2; m++ {
			p := polyhedronOf(t, paperShop(t, n, m, 1), model.KindA)
			for size := 2; size < n; size++ {
				checkCodimension(t, p, 1, subtourRow(t, p, size))
			}
		}
	}
}

// Theorem 2 has nothing to lift here: on four cities a subtour row is no facet.
func TestSubtourRowsAreNoFacetsForThreeJobs(t *testing.T) {
	p := polyhedronOf(t, paperShop(t, 3, 2, 1), model.KindA)
	checkCodimension(t, p, 2, subtourRow(t, p, 2))
}

// The faces are those of Proposition 2, Corollary 2, and Lemmas 2 and 3.
func TestTheorem4LiftsBoundsAndThreeSECs(t *testing.T) {
	for n := 2; n <= 5; n++ {
		for m := 1; m <= 2; m++ {
			p := polyhedronOf(t, paperShop(t, n, m, 1), model.KindB)
			checkCodimension(t, p, 1, engine.AtMost(0, engine.Times(-1, 0)), engine.AtMost(1, engine.Times(1, 0)))
			if n >= 3 {
				checkCodimension(t, p, 1, cycleRow(t, p, 1, 2, n), cycleRow(t, p, 1, n, 2))
			}
		}
	}
}

// The paper says that they lack two dimensions. But either diagonal parts a
// 4-SEC into two 3-SECs, and those four equations have rank 3.
func TestFourSECsLackThreeDimensions(t *testing.T) {
	for n := 4; n <= 5; n++ {
		p := polyhedronOf(t, paperShop(t, n, 2, 1), model.KindB)
		var table4 []engine.Row
		for rest := range shoptest.Permutations(3) {
			table4 = append(table4, cycleRow(t, p, 1, 2+rest[0], 2+rest[1], 2+rest[2]))
		}
		checkCodimension(t, p, 3, table4...)
	}
}
