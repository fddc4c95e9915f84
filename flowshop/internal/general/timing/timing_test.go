package timing_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func TestAgreesWithThePlainEvaluator(t *testing.T) {
	for seed := range uint64(3000) {
		in, objective := shoptest.WithRules(seed, 8)
		levels, err := in.Levels(objective)
		if err != nil || in.Validate() != nil {
			t.Fatalf("seed %d: %v, %v", seed, err, in.Validate())
		}
		shop, sequence := timing.New(in, levels), rand.New(rand.NewPCG(seed, 0)).Perm(in.Jobs())
		want, _ := in.Evaluate(sequence)
		state := shop.Start()
		for _, job := range sequence {
			if got := shop.Append(&state, job); got != want.Completions[job] {
				t.Fatalf("seed %d: job %d is complete at %d; want %d", seed, job, got, want.Completions[job])
			}
		}
		timed := func(v instance.Violation) bool {
			return v.Rule == instance.DeadlineRule || v.Rule == instance.ChangeoverRule
		}
		if got := shop.Close(&state); got != want.Measures || state.Feasible() == slices.ContainsFunc(want.Violations, timed) || got[instance.Makespan] > in.Horizon() {
			t.Fatalf("seed %d: %v, feasible %v; want %+v within %d", seed, got, state.Feasible(), want, in.Horizon())
		}
	}
}
