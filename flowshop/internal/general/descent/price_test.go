package descent

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/moves"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func TestEarlyExitLosesNoMove(t *testing.T) {
	for seed := range uint64(1000) {
		in, objective := shoptest.WithRules(seed, 20)
		levels, err := in.Levels(objective)
		if err != nil || in.Jobs() < 2 {
			continue
		}
		shop, random, n := timing.New(in, levels), rand.New(rand.NewPCG(seed, 0)), in.Jobs()
		s := New(shop, moves.NewRules(shop), random, nil)
		s.Adopt(random.Perm(n))
		for range 10 {
			from := random.IntN(n - 1)
			m := moves.Swap(from, min(n-1, from+1+random.IntN(3)))
			s.order.Apply(m)
			s.refresh(m.A)
			want := s.key(&s.end)
			s.order.Apply(m)
			s.refresh(m.A)
			if got, ok := s.price(m, &key{cost: math.Nextafter(want.cost, math.Inf(1))}); !ok || got != want {
				t.Fatalf("seed %d, %v: %v, %v; want %v", seed, m, got, ok, want)
			}
		}
	}
}
