package relax_test

import (
	"context"
	"reflect"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
	"github.com/sdstpar/sdstpar/internal/wire"
)

func TestBoundAndReducedCostsHoldForEverySchedule(t *testing.T) {
	for seed := range uint64(300) {
		in := shoptest.Small(seed, 6)
		r := relax.New(in)
		if !r.Improve(t.Context(), 1<<30) {
			t.Fatalf("seed %d: not converged", seed)
		}
		quick := relax.Quick(in)
		if float64(r.Bound()) < 0.999*float64(quick) {
			t.Errorf("seed %d: bound %d is below the quick bound %d", seed, r.Bound(), quick)
		}
		for order := range shoptest.Permutations(in.Jobs()) {
			makespan, _ := in.Makespan(order)
			bound, last := r.Duals().Value, in.Dummy()
			for _, job := range order {
				bound, last = bound+r.Duals().ReducedCost(last, job), job
			}
			bound += r.Duals().ReducedCost(last, in.Dummy())
			if quick > makespan || r.Bound() > makespan || bound > float64(makespan)*(1+1e-12) {
				t.Fatalf("seed %d, %v: makespan %d, bounds %d, %d, %v", seed, order, makespan, quick, r.Bound(), bound)
			}
		}
	}
}

func TestCancellationLosesNothing(t *testing.T) {
	in := shoptest.Random(1, 30, 5)
	whole, pieces := relax.New(in), relax.New(in)
	whole.Improve(t.Context(), 1<<30)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if pieces.Improve(cancelled, 5) || pieces.Bound() != 0 {
		t.Fatal("work was done after cancellation")
	}
	for !pieces.Improve(t.Context(), 1) {
		pieces.Improve(cancelled, 1)
	}
	if whole.Duals().Value != pieces.Duals().Value {
		t.Errorf("got %v in pieces, %v at once", pieces.Duals().Value, whole.Duals().Value)
	}
}

func TestCutsChargeForEachChangeOfFamily(t *testing.T) {
	const jobs, families, change = 24, 6, 50
	in, err := instance.Generate(instance.Class{
		Jobs: jobs, Machines: 1, Families: families,
		Processing: instance.Range{Low: 10, High: 10}, Setup: instance.Range{Low: change, High: change},
	})
	if err != nil {
		t.Fatal(err)
	}
	r := relax.New(in)
	r.Improve(t.Context(), 1<<30)
	if want := int64(jobs*10 + (families-1)*change); r.Bound() != want {
		t.Errorf("got %v, want %d", r.Duals().Value, want)
	}
}

// Duals that are read must be safe to ask about every arc, and be written as they were read.
func FuzzReadDuals(f *testing.F) {
	in := shoptest.Random(4, 7, 3)
	r := relax.New(in)
	r.Improve(f.Context(), 1<<30)
	var sound wire.Writer
	r.Duals().Write(&sound)
	f.Add([]byte(sound))
	f.Fuzz(func(t *testing.T, data []byte) {
		reader := wire.NewReader(data)
		d := relax.ReadDuals(reader, in)
		if reader.Close() != nil || d == nil {
			return
		}
		for from := range in.Jobs() + 1 {
			for to := range in.Jobs() + 1 {
				if cost := d.ReducedCost(from, to); !(cost >= 0) {
					t.Errorf("the arc from %d to %d has the reduced cost %v", from, to, cost)
				}
			}
		}
		var w wire.Writer
		if d.Write(&w); !reflect.DeepEqual(relax.ReadDuals(wire.NewReader(w), in), d) {
			t.Errorf("%+v is read back otherwise", d)
		}
	})
}
