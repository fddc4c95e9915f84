package flowshop_test

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/dataset"
	"github.com/sdstpar/sdstpar/internal/testkit/highstest"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// tourAsShop writes a TSPLIB matrix as one machine. The first city is split: it
// gives the initial setups, and is a job that pays to be last.
func tourAsShop(t *testing.T, path string, cities int) *instance.Instance {
	t.Helper()
	const forbidden = 1_000_000
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(text), "EDGE_WEIGHT_SECTION")
	in, err := instance.New(cities, 1)
	if err != nil {
		t.Fatal(err)
	}
	in.Setup(in.Dummy(), 0)[0] = forbidden
	for k, field := range strings.Fields(section)[:cities*cities] {
		distance, err := strconv.ParseInt(field, 10, 64)
		switch from, to := k/cities, k%cities; {
		case err != nil:
			t.Fatal(err)
		case from == 0 && to != 0:
			in.Setup(in.Dummy(), to)[0], in.Setup(0, to)[0] = distance, forbidden
		case from != to:
			in.Setup(from, to)[0] = distance
		}
	}
	return in
}

func TestPublishedTours(t *testing.T) {
	if testing.Short() {
		t.Skip("it solves large LPs")
	}
	highstest.Require(t)
	for name, c := range map[string]struct {
		cities  int
		optimum int64
	}{"ftv70": {71, 1950}, "kro124p": {100, 36230}} {
		in := tourAsShop(t, dataset.Path(t, "atsp", name+".atsp"), c.cities)
		for _, off := range []bool{false, true} {
			result := solveChecked(t.Context(), t, in, flowshop.Settings{Method: flowshop.BranchAndCut, Threads: 2, NoHeuristics: off})
			if result.Status != search.Optimal || result.Makespan != c.optimum {
				t.Errorf("%s, heuristics off %v: %+v, want %d", name, off, result, c.optimum)
			}
			t.Logf("%s, heuristics off %v: %v", name, off, result.Elapsed)
		}
	}
}

func TestPublishedOptimum(t *testing.T) {
	highstest.Require(t)
	if testing.Short() {
		t.Skip("proofs of 20 jobs")
	}
	for _, method := range provingMethods {
		result := solveChecked(t.Context(), t, shoptest.Benchmark(t, "SDST10_ta001"), flowshop.Settings{Method: method, Threads: 2, NoHeuristics: true})
		if result.Status != search.Optimal || result.Makespan != 1330 {
			t.Errorf("%s: %+v, want 1330", method, result)
		}
	}
}
