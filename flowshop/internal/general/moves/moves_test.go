package moves_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/moves"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func TestAllowsJustTheMovesThatKeepTheRules(t *testing.T) {
	for seed := range uint64(500) {
		in, _ := shoptest.WithRules(seed, 9)
		rules, random, n := moves.NewRules(timing.New(in, nil)), rand.New(rand.NewPCG(seed, 0)), in.Jobs()
		keeps := func(sequence []int) bool {
			e, err := in.Evaluate(sequence)
			return err == nil && !slices.ContainsFunc(e.Violations, func(v instance.Violation) bool {
				// No order mends a precedence against a frozen job.
				return v.Rule == instance.FrozenRule || (v.Rule == instance.PrecedenceRule && !slices.Contains(rules.Frozen, v.Job))
			})
		}
		o, start := moves.NewOrder(rules), rules.Repair(random.Perm(n))
		if !keeps(start) || !slices.Equal(rules.Repair(start), start) {
			t.Fatalf("seed %d: repaired to %v, under %+v", seed, start, rules)
		}
		for range 30 {
			cuts := []int{random.IntN(n + 1), random.IntN(n + 1), random.IntN(n + 1), random.IntN(n + 1)}
			if slices.Sort(cuts); cuts[0] < o.First() || cuts[0] == cuts[1] || cuts[2] == cuts[3] {
				continue
			}
			o.Set(start)
			m := moves.Move{A: cuts[0], B: cuts[1], C: cuts[2], D: cuts[3]}
			allowed := o.Allows(m)
			if o.Apply(m); allowed != keeps(o.Jobs) {
				t.Fatalf("seed %d: %v on %v is allowed: %v, under %+v", seed, m, start, allowed, rules)
			}
		}
	}
}
