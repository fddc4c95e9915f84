package bound_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/bound"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func allMeasures(t *testing.T, in *instance.Instance) *timing.Shop {
	t.Helper()
	levels, err := in.Levels("makespan,tardiness,tardy-jobs,max-tardiness,completion,setup")
	if err != nil {
		t.Fatal(err)
	}
	return timing.New(in, levels)
}

// checkPrefixes compares a feasible sequence with the bounds of all its starts.
func checkPrefixes(t *testing.T, seed uint64, shop *timing.Shop, b *bound.Bounder, sequence []int, actual instance.Measures) {
	t.Helper()
	state := shop.Start()
	for k := 0; k <= len(sequence); k++ {
		got, feasible := b.After(&state, sequence[k:])
		for m := range got {
			if !feasible || got[m] > actual[m] || k == len(sequence) && got != actual {
				t.Fatalf("seed %d: %v has %v, and after %d jobs the bounds %v, %v", seed, sequence, actual, k, got, feasible)
			}
		}
		if k < len(sequence) {
			shop.Append(&state, sequence[k])
		}
	}
}

func TestBoundsHoldAndComeNearTheOptima(t *testing.T) {
	var reached, counted [len(instance.Measures{})]float64
	for seed := range uint64(1200) {
		in, _ := shoptest.WithRules(seed, 5)
		shop := allMeasures(t, in)
		b := bound.New(shop)
		var least *instance.Measures
		for sequence := range shoptest.Permutations(in.Jobs()) {
			if e, _ := in.Evaluate(sequence); len(e.Violations) == 0 {
				if checkPrefixes(t, seed, shop, b, sequence, e.Measures); least == nil {
					least = &e.Measures
				}
				for m, value := range e.Measures {
					least[m] = min(least[m], value)
				}
			}
		}
		if least == nil {
			continue
		}
		root, feasible := b.Root()
		for m, value := range least {
			if !feasible || root[m] > value {
				t.Fatalf("seed %d: the bounds %v, %v exclude %v", seed, root, feasible, *least)
			} else if value > 0 {
				reached[m], counted[m] = reached[m]+float64(root[m])/float64(value), counted[m]+1
			}
		}
	}
	for m := range reached {
		if share := reached[m] / counted[m]; !(share > 0.6) {
			t.Errorf("the bound on %s reaches only %.2f of the optimum", instance.Measure(m), share)
		}
	}
}

// Large shops take their least setups from a table.
func TestBoundsHoldInLargerShops(t *testing.T) {
	large := 0
	for seed := range uint64(400) {
		in, _ := shoptest.WithRules(seed, 24)
		shop, sequence := allMeasures(t, in), rand.New(rand.NewPCG(seed, 0)).Perm(in.Jobs())
		e, _ := in.Evaluate(sequence)
		if !slices.ContainsFunc(e.Violations, func(v instance.Violation) bool {
			return v.Rule == instance.DeadlineRule || v.Rule == instance.ChangeoverRule
		}) {
			checkPrefixes(t, seed, shop, bound.New(shop), sequence, e.Measures)
			large += in.Jobs() / 17
		}
	}
	if large < 50 {
		t.Errorf("only %d large shops were tried", large)
	}
}
