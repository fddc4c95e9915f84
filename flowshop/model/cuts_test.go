package model_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// atLowerBounds returns a point whose times are all as early as the bounds allow.
func atLowerBounds(m *model.Model) []float64 {
	x := make([]float64, len(m.Problem.Columns))
	for index, column := range m.Problem.Columns {
		x[index] = column.Lower
	}
	return x
}

func columnNamed(t *testing.T, m *model.Model, name string) int {
	t.Helper()
	index := slices.IndexFunc(m.Problem.Columns, func(c engine.Column) bool { return c.Name == name })
	if index < 0 {
		t.Fatalf("there is no column %s", name)
	}
	return index
}

// pluginRows returns, by family, what all plug-ins make of random binaries in
// steps of 1/steps. Lazy constraints get whole numbers only.
func pluginRows(t *testing.T, rng *rand.Rand, m *model.Model, steps int) map[string][]engine.Row {
	t.Helper()
	x, plugins, rows := atLowerBounds(m), m.Problem.NewPlugins(), map[string][]engine.Row{}
	for index, column := range m.Problem.Columns {
		if column.Integer {
			x[index] = float64(rng.IntN(steps+1)*rng.IntN(2)) / float64(steps)
		}
	}
	keep := func(name string, found []engine.Row, err error) {
		if err != nil {
			t.Fatal(err)
		}
		rows[name] = append(rows[name], found...)
	}
	for _, separator := range plugins.Separators {
		found, err := separator.Separate(t.Context(), x)
		keep(separator.Name(), found, err)
	}
	for _, lazy := range plugins.Lazy {
		if steps == 1 {
			found, err := lazy.Enforce(t.Context(), x)
			keep(lazy.Name(), found, err)
		}
	}
	return rows
}

func TestEveryCutHoldsForEverySchedule(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	found := map[string]int{}
	for seed := range seeds(45) {
		in := shoptest.Random(seed, 4+int(seed%2), 1+int(seed%4))
		for _, kind := range paperKinds {
			m := build(t, in, kind, model.Options{Cuts: []string{"all"}})
			var all []engine.Row
			for try := range 60 {
				for family, rows := range pluginRows(t, rng, m, 1+try%3) {
					all, found[family] = append(all, rows...), found[family]+len(rows)
				}
			}
			for sequence := range shoptest.Permutations(in.Jobs()) {
				checkValid(t, all, nil, pointOf(t, m, sequence))
			}
		}
	}
	for _, family := range []string{"sec", "dk", "3sec", "4sec", "ubmic", "neighbour"} {
		if found[family] == 0 {
			t.Errorf("no %s row was tested", family)
		}
	}
}

// Combs need six cities: here two triangles of half edges, joined by whole ones.
func TestCombsHoldForEverySchedule(t *testing.T) {
	m := build(t, paperShop(t, 5, 2, 1), model.KindA, model.Options{Cuts: []string{"comb"}})
	x := atLowerBounds(m)
	for weight, edges := range map[float64][][2]int{
		0.5: {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}},
		1:   {{0, 3}, {1, 4}, {2, 5}},
	} {
		for _, e := range edges {
			x[columnNamed(t, m, fmt.Sprintf("x_%d_%d", e[0], e[1]))] = weight
		}
	}
	rows, err := m.Problem.NewPlugins().Separators[0].Separate(t.Context(), x)
	if err != nil || len(rows) != 1 || rows[0].Violation(x) != 0.5 {
		t.Fatalf("%v, error %v", rows, err)
	}
	for sequence := range shoptest.Permutations(5) {
		checkValid(t, rows, nil, pointOf(t, m, sequence))
	}
}

// Two jobs that each half precede the other can start at once under the big M.
func TestMixedCutsDelayJobsThatHalfFollow(t *testing.T) {
	in, err := instance.New(2, 1)
	if err != nil {
		t.Fatal(err)
	}
	in.Processing(0)[0], in.Processing(1)[0] = 10, 12
	in.Setup(in.Dummy(), 0)[0], in.Setup(in.Dummy(), 1)[0], in.Setup(0, 1)[0], in.Setup(1, 0)[0] = 1, 2, 4, 3
	for _, kind := range paperKinds {
		m := build(t, in, kind, model.Options{Cuts: []string{"ubmic"}})
		x := atLowerBounds(m)
		for index, column := range m.Problem.Columns {
			if column.Integer {
				x[index] = 0.5
			}
		}
		separator := m.Problem.NewPlugins().Separators[0]
		rows, err := separator.Separate(t.Context(), x)
		// The delays are 2 + 12 + 3 − 1 and 1 + 10 + 4 − 2.
		if err != nil || len(rows) != 2 || rows[0].Violation(x) != 16.0/2 || rows[1].Violation(x) != 13.0/2 {
			t.Fatalf("model %s: %v, error %v", kind, rows, err)
		}
		x[columnNamed(t, m, "y_1_1")] += 16.0 / 2
		x[columnNamed(t, m, "y_1_2")] += 13.0 / 2
		if rows, err := separator.Separate(t.Context(), x); err != nil || len(rows) > 0 {
			t.Errorf("model %s: %v, error %v, at a point that meets the cuts", kind, rows, err)
		}
	}
}
