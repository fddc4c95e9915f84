package exact

import (
	"context"
	"reflect"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/boundtest"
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

func expectOptimum(t testing.TB, name any, s *Search, optimum int64) {
	t.Helper()
	sequence, _ := s.shop.Best.Best()
	makespan, err := s.shop.Makespan(sequence)
	if status := s.shop.Run.Status(); status != search.Optimal || err != nil || makespan != optimum {
		t.Fatalf("%v: %v with makespan %d (%v), and the optimum is %d", name, status, makespan, err, optimum)
	}
}

func TestRunFindsAndProvesTheOptimum(t *testing.T) {
	for seed := range boundtest.Seeds(300) {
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
	for call := 0; s.shop.Run.Context().Err() == nil; call++ {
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
		budget := s.shop.Run.Budget()
		if got := s.subset != nil; got != wantTables || budget.Free() < 0 || s.shop.Run.Status() != search.NodeLimit {
			t.Errorf("%d bytes: tables %v, %d bytes free, status %v", memory, got, budget.Free(), s.shop.Run.Status())
		}
		if s.Close(); budget.Free() != memory {
			t.Errorf("%d bytes: %d are free after Close", memory, budget.Free())
		}
	}
}

func TestFamiliesRaiseTheBound(t *testing.T) {
	s := newSearch(t, boundtest.WithFamilies(t, 60, 6), search.Limits{Nodes: 10_000})
	if err := s.Run(t.Context(), 1); err != nil {
		t.Fatal(err)
	}
	if got := s.family.State(); len(got.Partition) != 6 || got.Bound < 1.005*s.shop.Root.Value {
		t.Errorf("%d families, and a bound of %v over the root's %v", len(got.Partition), got.Bound, s.shop.Root.Value)
	}
}

func TestOutlookSeesAProofOnlyWhereThereIsOne(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs a million nodes")
	}
	for name, incumbent := range map[string]float64{"SDST50_ta021": 2754, "SDST50_ta051": 4900} {
		s := newSearch(t, benchmark(t, name), search.Limits{Nodes: 1_000_000})
		boundtest.Accept(t, s.shop.Best, nil, incumbent)
		want := s.shop.Jobs() == 20
		if err := s.Run(t.Context(), 1); err != nil {
			t.Fatal(err)
		}
		if o := s.Outlook(); o.InSight != want || (want && (o.Done <= 0 || o.Done > 0.5 || o.Left <= 0)) {
			t.Errorf("%s: %+v", name, o)
		}
	}
}

func TestDeterministicRunsAgree(t *testing.T) {
	for _, in := range []*instance.Instance{shoptest.Random(1, 14, 8), shoptest.Random(1, 40, 10)} {
		var first []any
		for range 3 {
			s := newSearch(t, in, search.Limits{Nodes: 300_000})
			s.shop.Run.MakeDeterministic()
			for s.shop.Run.Context().Err() == nil {
				ctx, release := search.WithAllowance(t.Context(), 5*time.Millisecond)
				err := s.Run(ctx, 3)
				if release(); err != nil {
					t.Fatal(err)
				}
			}
			if root := s.Root().Value; s.shop.Run.Bound() < root+1 {
				t.Fatalf("the bound %v has not left the root's %v", s.shop.Run.Bound(), root)
			}
			sequence, _ := s.shop.Best.Best()
			if got := []any{sequence, s.shop.Run.Bound(), s.shop.Run.Progress().Nodes}; first == nil {
				first = got
			} else if !reflect.DeepEqual(got, first) {
				t.Fatalf("got %v, and before %v", got, first)
			}
		}
	}
}
