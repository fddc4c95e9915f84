package greedy_test

import (
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/greedy"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func start(t *testing.T, in *instance.Instance, set simd.Set, descents bool) *greedy.Search {
	t.Helper()
	whole, search := window.Whole(in), greedy.New(rand.New(rand.NewPCG(1, 2)), set)
	search.Reset(whole, greedy.NEH(t.Context(), whole), whole.Scale(), descents)
	return search
}

func TestSearchKnowsItsTrueMakespan(t *testing.T) {
	for set := range simd.Best() + 1 {
		for seed := range shoptest.Seeds(54) {
			in := shoptest.Random(seed, 1+int(seed*7%45), 1+int(seed%7))
			search := start(t, in, set, seed%4 > 0)
			for range 30 {
				search.Advance(5000)
				order, value := search.Best()
				if makespan, err := in.Makespan(order); err != nil || makespan != value {
					t.Fatalf("set %d, seed %d: makespan %d, want %d (%v)", set, seed, value, makespan, err)
				}
			}
		}
	}
}

func TestSearchFindsTheOptimumOfSmallShops(t *testing.T) {
	for seed := range shoptest.Seeds(60) {
		in := shoptest.Small(seed, 7)
		_, want := shoptest.Optimum(in)
		for set := range simd.Best() + 1 {
			search := start(t, in, set, true)
			search.Advance(300_000)
			if _, value := search.Best(); value != want {
				t.Errorf("set %d, seed %d: makespan %d, want %d", set, seed, value, want)
			}
		}
	}
}

func TestSearchDoesNotAllocate(t *testing.T) {
	const families = 4
	for set := range simd.Best() + 1 {
		search := start(t, shoptest.Random(families, 40, 5), set, true)
		if allocations := testing.AllocsPerRun(1, func() { search.Advance(3_000_000) }); allocations > 0 {
			t.Errorf("set %d: %v allocations", set, allocations)
		}
	}
}
