package reduce_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/flowshop/internal/reduce"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func TestStandInNeverHasALongerMakespan(t *testing.T) {
	exact := 0
	for seed := range uint64(4000) {
		in, _ := shoptest.WithRules(seed, 7)
		// Most rules add slack, which would hide a fault in the others.
		if r := in.Rules(); seed%2 == 0 {
			flow := []instance.Flow{instance.Buffered, instance.NoWait}[seed/2%2]
			if err := in.SetRules(instance.Rules{Flow: flow, Frozen: r.Frozen, Available: r.Available}); err != nil {
				t.Fatal(err)
			}
		}
		plain, isExact, random := reduce.ToPlain(timing.New(in, nil)), reduce.Exact(in), rand.New(rand.NewPCG(seed, 0))
		if plain == nil || !plain.In.Plain() {
			t.Fatalf("seed %d: the stand-in is %+v", seed, plain)
		}
		if isExact && !in.Plain() {
			exact++
		}
		for range 10 {
			sequence := random.Perm(plain.In.Jobs())
			relaxed, _ := plain.In.Makespan(sequence)
			e, err := in.Evaluate(plain.Expand(sequence))
			actual, feasible := e.Measures[instance.Makespan], len(e.Violations) == 0
			if err != nil || feasible && relaxed > actual || isExact && (!feasible || relaxed != actual) || !slices.Equal(plain.Restrict(plain.Expand(sequence)), sequence) {
				t.Fatalf("seed %d: %v takes %d in the stand-in, and comes to %+v (%v)", seed, sequence, relaxed, e, err)
			}
		}
	}
	if exact < 500 {
		t.Errorf("only %d shops with rules were reduced exactly", exact)
	}
}

func TestDivisionKeepsRules(t *testing.T) {
	in, _ := instance.New(1, 1)
	in.Processing(0)[0] = 10
	if err := in.SetRules(instance.Rules{Release: []int64{3}}); err != nil {
		t.Fatal(err)
	}
	reduced, divisor := reduce.ByCommonDivisor(in)
	if makespan, _ := reduced.Makespan([]int{0}); makespan*divisor != 13 {
		t.Errorf("the makespan became %d × %d, want 13", makespan, divisor)
	}
}
