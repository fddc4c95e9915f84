package exact

import (
	"context"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func benchmark(t testing.TB, name string) *instance.Instance {
	in, err := instance.Benchmark(name)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func expectOptimum(t *testing.T, name any, s *Search, optimum int64) {
	t.Helper()
	sequence, _ := s.best.Best()
	makespan, err := s.in.Makespan(sequence)
	if status := s.run.Status(); status != search.Optimal || err != nil || makespan != optimum {
		t.Fatalf("%v: %v with makespan %d (%v), and the optimum is %d", name, status, makespan, err, optimum)
	}
}

func TestRunFindsAndProvesTheOptimum(t *testing.T) {
	for seed := range seeds(300) {
		in := shoptest.Small(seed, 7)
		_, optimum := shoptest.Optimum(in)
		s := newSearch(t, in, search.Limits{})
		if err := s.Run(t.Context(), 1+int(seed%4)); err != nil {
			t.Fatal(err)
		}
		expectOptimum(t, seed, s, optimum)
	}
}

func TestRunGoesOnAfterEachCancellation(t *testing.T) {
	s := newSearch(t, benchmark(t, "SDST100_ta001"), search.Limits{})
	for call := 0; s.run.Context().Err() == nil; call++ {
		ctx, cancel := context.WithTimeout(t.Context(), 300*time.Microsecond)
		err := s.Run(ctx, 1+call%3)
		if cancel(); err != nil {
			t.Fatal(err)
		}
	}
	expectOptimum(t, "in slices", s, 1891)
}

func TestMemoryStaysInTheBudgetAndComesBack(t *testing.T) {
	for memory, wantTables := range map[int64]bool{16 << 20: false, 256 << 20: true} {
		s := newSearch(t, benchmark(t, "SDST50_ta021"), search.Limits{Memory: memory, Nodes: 500_000})
		if err := s.Run(t.Context(), 2); err != nil {
			t.Fatal(err)
		}
		budget := s.run.Budget()
		if got := s.sweeps.tables != nil; got != wantTables || budget.Free() < 0 || s.run.Status() != search.NodeLimit {
			t.Errorf("%d bytes: tables %v, %d bytes free, status %v", memory, got, budget.Free(), s.run.Status())
		}
		if s.Close(); budget.Free() != memory {
			t.Errorf("%d bytes: %d are free after Close", memory, budget.Free())
		}
	}
}

func TestFamiliesAreFoundAndRaiseTheBound(t *testing.T) {
	in, err := instance.Generate(instance.Class{
		Jobs: 60, Machines: 5, Families: 6, Seed: 1,
		Processing: instance.Range{Low: 1, High: 99}, Setup: instance.Range{Low: 30, High: 200},
	})
	if err != nil {
		t.Fatal(err)
	}
	s := newSearch(t, in, search.Limits{Nodes: 10_000})
	if err := s.Run(t.Context(), 1); err != nil {
		t.Fatal(err)
	}
	if found, bound := len(s.batches.families), s.batches.bound; found != 6 || bound < 1.005*s.root.Value {
		t.Errorf("%d families, and a bound of %v over the root's %v", found, bound, s.root.Value)
	}
	if families := findFamilies(benchmark(t, "SDST50_ta031")); families != nil {
		t.Errorf("uniform setups have the families %v", families)
	}
}

func TestOutlookSeesAProofOnlyWhereThereIsOne(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs a million nodes")
	}
	for name, incumbent := range map[string]float64{"SDST50_ta021": 2754, "SDST50_ta051": 4900} {
		s := newSearch(t, benchmark(t, name), search.Limits{Nodes: 1_000_000})
		accept(t, s, nil, incumbent)
		want := s.in.Jobs() == 20
		if err := s.Run(t.Context(), 1); err != nil {
			t.Fatal(err)
		}
		if o := s.Outlook(); o.InSight != want || (want && (o.Done <= 0 || o.Done > 0.5 || o.Left <= 0)) {
			t.Errorf("%s: %+v", name, o)
		}
	}
}
