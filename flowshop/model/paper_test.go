package model_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine"
	"github.com/sdstpar/sdstpar/flowshop/model"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

var paperKinds = []model.Kind{model.KindA, model.KindB}

// seeds returns how many random shops to try. A short test still meets all nine kinds.
func seeds(all uint64) uint64 {
	if testing.Short() {
		return max(9, all/6)
	}
	return all
}

func paperShop(t *testing.T, jobs, machines int, seed uint64) *instance.Instance {
	t.Helper()
	in, err := instance.Generate(instance.PaperClass(jobs, machines, seed))
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func build(t *testing.T, in *instance.Instance, kind model.Kind, options model.Options) *model.Model {
	t.Helper()
	m, err := model.New(t.Context(), in, kind, options)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func pointOf(t *testing.T, m *model.Model, sequence []int) []float64 {
	t.Helper()
	x, err := m.Point(sequence)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// instantShop has jobs that take no time, and that lead to each other at no
// cost but to the last job dearly. A cycle of them would beat every sequence.
func instantShop(t *testing.T, jobs int) *instance.Instance {
	t.Helper()
	in, err := instance.New(jobs, 1)
	if err != nil {
		t.Fatal(err)
	}
	ring := jobs - 1
	in.Processing(ring)[0] = 5
	for from := range jobs + 1 {
		for to := range jobs {
			if from != to && (from >= ring || to != (from+1)%ring) && (from != in.Dummy() || to != ring) {
				in.Setup(from, to)[0] = 3
			}
		}
	}
	return in
}

// The sizes are those of the paper's Tables 5 to 8.
func TestSizesAreThePapers(t *testing.T) {
	for _, c := range []struct {
		kind           model.Kind
		machines, jobs int
		want           [4]int // rows, columns, binaries, nonzeros
	}{
		{"A", 2, 7, [4]int{114, 71, 56, 392}}, {"B", 2, 7, [4]int{98, 36, 21, 280}},
		{"A", 4, 7, [4]int{212, 85, 56, 672}}, {"B", 4, 7, [4]int{196, 50, 21, 560}},
		{"A", 6, 7, [4]int{310, 99, 56, 952}}, {"B", 6, 7, [4]int{294, 64, 21, 840}},
		{"A", 2, 8, [4]int{146, 89, 72, 512}}, {"B", 2, 8, [4]int{128, 45, 28, 368}},
		{"A", 4, 8, [4]int{274, 105, 72, 880}}, {"B", 4, 8, [4]int{256, 61, 28, 736}},
		{"A", 6, 8, [4]int{402, 121, 72, 1248}}, {"B", 6, 8, [4]int{384, 77, 28, 1104}},
		{"B", 2, 10, [4]int{200, 66, 45, 580}}, {"B", 4, 10, [4]int{400, 86, 45, 1160}},
		{"B", 6, 10, [4]int{600, 106, 45, 1740}},
	} {
		in := paperShop(t, c.jobs, c.machines, 1)
		for _, problem := range []*engine.Problem{build(t, in, c.kind, model.Options{}).Problem, complete(t, in, c.kind)} {
			got := [4]int{len(problem.Rows), len(problem.Columns)}
			for _, column := range problem.Columns {
				if column.Integer {
					got[2]++
				}
			}
			for _, row := range problem.Rows {
				got[3] += len(row.Terms)
			}
			if got != c.want {
				t.Errorf("model %s, %d machines, %d jobs: %v, want %v", c.kind, c.machines, c.jobs, got, c.want)
			}
		}
	}
}

func TestParameters(t *testing.T) {
	in, err := instance.New(2, 2)
	if err != nil {
		t.Fatal(err)
	}
	copy(in.Processing(0), []int64{3, 4})
	copy(in.Processing(1), []int64{5, 6})
	copy(in.Setup(in.Dummy(), 0), []int64{1, 9})
	copy(in.Setup(in.Dummy(), 1), []int64{50, 2})
	copy(in.Setup(0, 1), []int64{2, 7})
	copy(in.Setup(1, 0), []int64{8, 1})
	got, err := model.NewParameters(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	// On the first machine the second job is reached soonest through the first.
	wantA, wantB := []int64{8 + 58, 66 + 10 + 16}, [][]int64{{1, 1 + 3 + 2}, {9, 6 + 5}}
	if !slices.Equal(got.A, wantA) || !slices.EqualFunc(got.B, wantB, slices.Equal) {
		t.Errorf("got %v, want A = %v and B = %v", got, wantA, wantB)
	}
}

func TestConversions(t *testing.T) {
	in := shoptest.Random(1, 5, 2)
	a, b := build(t, in, model.KindA, model.Options{}), build(t, in, model.KindB, model.Options{})
	for sequence := range shoptest.Permutations(5) {
		inB, err := b.Convert(a, pointOf(t, a, sequence))
		if err != nil {
			t.Fatal(err)
		}
		inA, err := a.Convert(b, inB)
		if got, _ := b.Sequence(inB); err != nil || !slices.Equal(got, sequence) || !slices.Equal(inA, pointOf(t, a, sequence)) {
			t.Fatalf("%v came back as %v, error %v", sequence, got, err)
		}
	}
	cyclic := pointOf(t, b, []int{0, 1, 2, 3, 4})
	cyclic[columnNamed(t, b, "x_1_3")] = 0
	if _, err := a.Convert(b, cyclic); err == nil {
		t.Error("a cyclic order was converted")
	}
}

// checkValid requires a point to meet rows and bounds. All numbers are whole
// multiples of a power of two, so there is no tolerance.
func checkValid(t *testing.T, rows []engine.Row, columns []engine.Column, x []float64) {
	t.Helper()
	for _, row := range rows {
		if row.Violation(x) > 0 {
			t.Fatalf("%v cuts off the schedule %v", row, x)
		}
	}
	for index, column := range columns {
		if x[index] < column.Lower || x[index] > column.Upper {
			t.Fatalf("%v cuts off the schedule %v", column, x)
		}
	}
}

func TestEveryScheduleMeetsEveryRow(t *testing.T) {
	for seed := range seeds(180) {
		in := shoptest.Small(seed, 5)
		for _, kind := range paperKinds {
			m := build(t, in, kind, model.Options{})
			for sequence := range shoptest.Permutations(in.Jobs()) {
				checkValid(t, m.Problem.Rows, m.Problem.Columns, pointOf(t, m, sequence))
			}
		}
	}
}

func checkOptimum(t *testing.T, in *instance.Instance, m *model.Model, settings engine.Settings) {
	t.Helper()
	best, optimum := shoptest.Optimum(in)
	settings.Debug = pointOf(t, m, best)
	result, err := engine.Solve(t.Context(), m.Problem, settings)
	if err != nil || result.Status != engine.Optimal || result.Value != float64(optimum) || result.Bound != result.Value {
		t.Fatalf("%v, %v..%v, error %v; want the optimum %d", result.Status, result.Bound, result.Value, err, optimum)
	}
	sequence, err := m.Sequence(result.X)
	if makespan, _ := in.Makespan(sequence); err != nil || makespan != optimum {
		t.Fatalf("sequence %v has makespan %d, error %v; want %d", sequence, makespan, err, optimum)
	}
}

func TestModelsWithAnyCutsAgainstEnumeration(t *testing.T) {
	highstest.Require(t)
	for _, kind := range []model.Kind{model.KindA, model.KindB, model.KindStrong} {
		for seed := range seeds(36) {
			t.Run(fmt.Sprintf("%s/%d", kind, seed), func(t *testing.T) {
				in := shoptest.Small(seed, map[model.Kind]int{"A": 5, "B": 5, "strong": 7}[kind])
				options := model.Options{Cuts: [][]string{{"all"}, {"none"}, nil}[(seed+seed/9)%3]}
				if seed%4 == 3 {
					_, options.Makespan = shoptest.Optimum(in)
				}
				m := build(t, in, kind, options)
				settings := m.Settings
				settings.Threads, settings.NoHeuristics = []int{1, 2, 1, 5}[seed/2%4], seed%5 != 0
				checkOptimum(t, in, m, settings)
			})
		}
	}
}

func TestCyclesThatTakeNoTimeAreNoSchedules(t *testing.T) {
	highstest.Require(t)
	for _, kind := range paperKinds {
		for jobs := 3; jobs <= 5; jobs++ {
			in := instantShop(t, jobs)
			m := build(t, in, kind, model.Options{Cuts: []string{"none"}})
			checkOptimum(t, in, m, m.Settings)
		}
	}
}

func TestSelectingCuts(t *testing.T) {
	for _, c := range []struct {
		kind  model.Kind
		names []string
		// own are the separators and general the engine's families, or fault is the error.
		own, general, fault string
	}{
		{kind: "A", own: "sec,ubmic"},
		{kind: "B", own: "3sec,ubmic"},
		{kind: "A", names: []string{"none"}},
		{kind: "strong", names: []string{}},
		{kind: "strong", names: []string{"dk", "mir", "dk"}, own: "dk", general: "mir"},
		{kind: "A", names: []string{"all"}, own: "sec,comb,dk,ubmic", general: "gomory,mir,cover,flowcover,clique"},
		{kind: "B", names: []string{"gomory", "4sec"}, own: "4sec", general: "gomory"},
		{kind: "B", names: []string{"sec"}, fault: `model B has no cuts "sec"`},
		{kind: "strong", names: []string{"ubmic"}, fault: `model strong has no cuts "ubmic"`},
		{kind: "A", names: []string{"none", "sec"}, fault: "must stand alone"},
		{kind: "C", fault: "unknown model"},
	} {
		m, err := model.New(t.Context(), paperShop(t, 4, 2, 1), c.kind, model.Options{Cuts: c.names})
		if c.fault != "" || err != nil {
			if c.fault == "" || err == nil || !strings.Contains(err.Error(), c.fault) {
				t.Errorf("%v: error %v", c, err)
			}
			continue
		}
		var own []string
		plugins := m.Problem.NewPlugins()
		for _, separator := range plugins.Separators {
			own = append(own, separator.Name())
		}
		if strings.Join(own, ",") != c.own || strings.Join(m.Settings.Cuts, ",") != c.general || m.Settings.Cuts == nil || len(plugins.Lazy) == 0 {
			t.Errorf("%v: separators %v, general cuts %#v, %d lazy constraints", c, own, m.Settings.Cuts, len(plugins.Lazy))
		}
	}
}

func TestRefusals(t *testing.T) {
	large, err := instance.New(500, 20)
	if err != nil {
		t.Fatal(err)
	}
	huge := shoptest.Random(0, 3, 1)
	huge.Setup(0, 1)[0] = math.MaxInt64 >> 12
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, kind := range paperKinds {
		if _, err := model.New(t.Context(), large, kind, model.Options{}); err == nil || !strings.Contains(err.Error(), "4990000 big-M rows") {
			t.Errorf("a large shop: error %v", err)
		}
		if _, err := model.New(t.Context(), huge, kind, model.Options{}); err == nil || !strings.Contains(err.Error(), "too large") {
			t.Errorf("huge times: error %v", err)
		}
		if _, err := model.New(cancelled, paperShop(t, 4, 2, 1), kind, model.Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled: error %v", err)
		}
	}
}
