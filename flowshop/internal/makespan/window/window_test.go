package window_test

import (
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func TestAWindowsMakespansAreTheShopsLessAConstant(t *testing.T) {
	for seed := range uint64(200) {
		in, rng := shoptest.Small(seed, 12), rand.New(rand.NewPCG(seed, 0))
		low := rng.IntN(in.Jobs())
		p := window.New(in, rng.Perm(in.Jobs()), low, low+1+rng.IntN(in.Jobs()-low))
		var offset int64
		for k := range 5 {
			order := rng.Perm(p.Jobs())
			makespan, err := in.Makespan(p.Sequence(order))
			if err != nil {
				t.Fatal(err)
			}
			if k == 0 && p.Jobs() < in.Jobs() {
				offset = makespan - p.Makespan(order)
			}
			if got := p.Makespan(order) + offset; got != makespan {
				t.Fatalf("seed %d: makespan %d, want %d", seed, got, makespan)
			}
		}
	}
}
