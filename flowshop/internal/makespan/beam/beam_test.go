package beam_test

import (
	"slices"
	"sync"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/beam"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func inOrder(tasks int, do func(int)) bool {
	for task := range tasks {
		do(task)
	}
	return true
}

func atOnce(tasks int, do func(int)) bool {
	var group sync.WaitGroup
	for task := range tasks {
		group.Go(func() { do(tasks - 1 - task) })
	}
	group.Wait()
	return true
}

func settingsFor(p *window.Window, seed uint64) beam.Settings {
	return beam.Settings{Scale: p.Scale(), Softness: 1, Lead: kernel.Direction(seed % 2)}
}

func width(states int) func(int) int { return func(int) int { return states } }

func makespan(t *testing.T, in *instance.Instance, sequence []int) int64 {
	t.Helper()
	value, err := in.Makespan(sequence)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func TestAWideBeamFindsTheOptimumOfSmallShops(t *testing.T) {
	var b beam.Beam
	for seed := range uint64(150) {
		in := shoptest.Small(seed, 6)
		whole := window.Whole(in)
		got := makespan(t, in, b.Pass(whole, settingsFor(whole, seed), width(1000), inOrder))
		if _, want := shoptest.Optimum(in); float64(got) > float64(want)*(1+1e-6) {
			t.Errorf("seed %d: makespan %d, want %d", seed, got, want)
		}
	}
}

func TestEveryPassGivesAnOrderWithinItsWidth(t *testing.T) {
	var b beam.Beam
	seeds := uint64(45)
	if testing.Short() {
		seeds = 12
	}
	for seed := range seeds {
		in := shoptest.Random(seed, []int{63, 64, 9, 150, 33}[seed%5], 1+int(seed%7))
		if seed%11 == 0 { // nothing but ties
			in, _ = instance.New(in.Jobs(), in.Machines())
		}
		p := window.New(in, window.Whole(in).Order(), int(seed%3), in.Jobs())
		states := []int{1, 7, 100, 700}[seed%4]
		makespan(t, in, p.Sequence(b.Pass(p, settingsFor(p, seed), width(states), inOrder)))
		if b.Peak() > states*5/4 {
			t.Errorf("seed %d: %d states for a width of %d", seed, b.Peak(), states)
		}
	}
}

func TestPassIsGoodAndDependsOnNeitherThreadsNorUnit(t *testing.T) {
	const bestKnown = 3250
	in, finer := shoptest.Benchmark(t, "SDST50_ta031"), shoptest.Benchmark(t, "SDST50_ta031")
	for from := range finer.Jobs() {
		for i := range finer.Machines() {
			finer.Processing(from)[i] <<= 20
			for to := range finer.Jobs() {
				finer.Setup(from, to)[i] <<= 20
			}
		}
	}
	pass := func(in *instance.Instance, each beam.Each) []int {
		whole := window.Whole(in)
		return new(beam.Beam).Pass(whole, settingsFor(whole, 0), width(5000), each)
	}
	want := pass(in, inOrder)
	if got := makespan(t, in, want); got > bestKnown*101/100 {
		t.Errorf("makespan %d, want about %d", got, bestKnown)
	}
	if got := pass(in, atOnce); !slices.Equal(got, want) {
		t.Errorf("on threads: %v, want %v", got, want)
	}
	if got := pass(finer, inOrder); !slices.Equal(got, want) {
		t.Errorf("in a finer unit: %v, want %v", got, want)
	}
}

func TestJobsStayInTheirBatches(t *testing.T) {
	starts := []int{0, 1, 9, 10, 31, 38, 40}
	for seed := range uint64(18) {
		whole := window.Whole(shoptest.Random(seed, 40, 4))
		settings := settingsFor(whole, seed)
		settings.Batches = starts
		order := new(beam.Beam).Pass(whole, settings, width(30), inOrder)
		for batch, end := range starts[1:] {
			slices.Sort(order[starts[batch]:end])
		}
		if !slices.Equal(order, whole.Order()) {
			t.Errorf("seed %d: the batches hold %v", seed, order)
		}
	}
}

func TestAPassCanBeGivenUpAtAnyStep(t *testing.T) {
	in := shoptest.Random(1, 10, 3)
	whole := window.Whole(in)
	var b beam.Beam
	for allowed := 0; ; allowed++ {
		calls := 0
		order := b.Pass(whole, settingsFor(whole, 0), width(20), func(tasks int, do func(int)) bool {
			calls++
			return calls <= allowed && inOrder(tasks, do)
		})
		if (order != nil) != (calls <= allowed) {
			t.Fatalf("%d of %d calls gave %v", allowed, calls, order)
		}
		if order != nil {
			makespan(t, in, order)
			return
		}
	}
}
