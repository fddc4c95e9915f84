package heuristic_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/heuristic"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// rig is a search, and the sources of the schedules that improved its incumbent.
type rig struct {
	*heuristic.Search
	run     *search.Run
	best    *search.Incumbent[int]
	sources map[string]bool
}

func newRig(t *testing.T, in *instance.Instance, limits search.Limits) *rig {
	t.Helper()
	r := &rig{run: search.NewRun(t.Context(), limits), sources: map[string]bool{}}
	r.run.Watch(time.Hour, func(p search.Progress) { r.sources[p.Source] = true })
	r.best = search.NewIncumbent(r.run, func(sequence []int) (float64, error) {
		makespan, err := in.Makespan(sequence)
		return float64(makespan), err
	})
	r.Search = heuristic.New(in, r.best, 1)
	t.Cleanup(func() {
		r.Close()
		r.run.Close()
		if budget := r.run.Budget(); budget.Free() != budget.Limit() {
			t.Errorf("%d bytes were not given back", budget.Limit()-budget.Free())
		}
	})
	return r
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func families(t *testing.T, jobs, count int) *instance.Instance {
	t.Helper()
	in, err := instance.Generate(instance.Class{
		Jobs: jobs, Machines: 4, Families: count, Seed: 1,
		Processing: instance.Range{Low: 1, High: 99}, Setup: instance.Range{Low: 30, High: 200},
	})
	check(t, err)
	return in
}

func TestPolishFindsTheOptimumOfSmallShops(t *testing.T) {
	for seed := range shoptest.Seeds(63) {
		in := shoptest.Small(seed, 7)
		r := newRig(t, in, search.Limits{})
		check(t, r.Polish(t.Context(), 1+int(seed%4), 1_000_000))
		if _, want := shoptest.Optimum(in); r.run.Value() != float64(want) {
			t.Errorf("seed %d: makespan %v, want %d", seed, r.run.Value(), want)
		}
	}
}

func TestAwkwardShopsOfEverySizeImprove(t *testing.T) {
	for seed := range uint64(9) {
		for k, size := range [][2]int{{40, 1}, {30, 70}, {270, 2}} {
			if testing.Short() && k != []int{0, 1, 0, 1, 0, 1, 2, 0, 1}[seed] {
				continue
			}
			r := newRig(t, shoptest.Random(seed, size[0], size[1]), search.Limits{})
			_, err := r.best.Offer(rand.New(rand.NewPCG(seed, 0)).Perm(size[0]), "start")
			check(t, err)
			start := r.run.Value()
			check(t, r.Polish(t.Context(), 2, int64(size[0])*150_000))
			if noChoice := seed == 3 && size[1] == 1; r.run.Value() >= start && !noChoice {
				t.Errorf("seed %d, size %v: still at %v", seed, size, start)
			}
		}
	}
}

func TestCancellingCutsFirstShortOnlyInALargeShop(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for jobs, wantSame := range map[int]bool{30: true, 640: false} {
		in, _ := instance.New(jobs, 1)
		for job := 1; job < jobs; job++ { // the jobs' own order is the worst
			in.Setup(job-1, job)[0] = 1
		}
		hurried, patient := newRig(t, in, search.Limits{}), newRig(t, in, search.Limits{})
		check(t, hurried.First(cancelled))
		check(t, patient.First(t.Context()))
		got, want := hurried.run.Value(), patient.run.Value()
		if got >= float64(jobs) || (got == want) != wantSame {
			t.Errorf("%d jobs: makespan %v, and %v with time", jobs, got, want)
		}
	}
}

// sparse returns a shop in which nine changeovers in ten take that long.
func sparse(forbidden int64) *instance.Instance {
	in, rng := shoptest.Random(1, 100, 3), rand.New(rand.NewPCG(0, 0))
	for from := range in.Jobs() {
		for to := range in.Jobs() {
			if from != to && rng.IntN(10) > 0 {
				copy(in.Setup(from, to), slices.Repeat([]int64{forbidden}, in.Machines()))
			}
		}
	}
	return in
}

func TestTheSizeOfForbiddenSetupsHardlyMatters(t *testing.T) {
	solve := func(forbidden int64) float64 {
		r := newRig(t, sparse(forbidden), search.Limits{})
		check(t, r.Polish(t.Context(), 1, 40_000_000))
		return r.run.Value()
	}
	if got, want := solve(1e9), solve(1000); got > 1.04*want {
		t.Errorf("makespan %v, and %v with milder setups", got, want)
	}
}

func TestABeamPassOutlastsShortTimeSlices(t *testing.T) {
	const bestKnown = 7450
	r := newRig(t, shoptest.Benchmark(t, "SDST50_ta071"), search.Limits{Time: time.Minute})
	r.Expect(time.Second)
	for slice := 0; r.run.Value() > bestKnown && r.run.Context().Err() == nil; slice++ {
		ctx, cancel := context.WithTimeout(t.Context(), 500*time.Microsecond)
		check(t, r.Run(ctx, 1+slice%3))
		cancel()
	}
	if r.run.Value() > bestKnown || !r.sources["beam"] {
		t.Errorf("makespan %v, from %v", r.run.Value(), r.sources)
	}
}

func TestFamiliesStayTogether(t *testing.T) {
	const jobs, count = 300, 12
	in := families(t, jobs, count)
	r := newRig(t, in, search.Limits{})
	check(t, r.Polish(t.Context(), 1, 60_000_000))
	sequence, _ := r.best.Best()
	changes := 0
	for place, job := range sequence[1:] {
		if in.Setup(sequence[place], job)[0] > 0 {
			changes++
		}
	}
	if changes > count || !r.sources["families"] {
		t.Errorf("%d changes between %d families, from %v", changes, count, r.sources)
	}
}

func TestLittleMemoryLeavesIteratedGreedy(t *testing.T) {
	for _, in := range []*instance.Instance{shoptest.Benchmark(t, "SDST50_ta041"), families(t, 60, 6)} {
		r := newRig(t, in, search.Limits{Memory: 1000})
		check(t, r.Polish(t.Context(), 2, 10_000_000))
		if !r.sources["greedy"] || r.sources["beam"] || r.sources["families"] {
			t.Errorf("schedules came from %v", r.sources)
		}
	}
}

func TestOnlyRunCountsIterations(t *testing.T) {
	for _, jobs := range []int{1, 20} {
		r := newRig(t, shoptest.Random(1, jobs, 3), search.Limits{Nodes: 2000})
		r.CountIterations()
		check(t, r.Polish(t.Context(), 2, 1_000_000))
		if nodes := r.run.Progress().Nodes; nodes != 0 {
			t.Errorf("Polish counted %d nodes", nodes)
		}
		check(t, r.Run(t.Context(), 16))
		if status := r.run.Status(); status != search.NodeLimit {
			t.Errorf("the status is %v", status)
		}
	}
}

func TestADeterministicRunRepeatsItself(t *testing.T) {
	for _, in := range []*instance.Instance{shoptest.Benchmark(t, "SDST50_ta051"), families(t, 270, 20)} {
		solve := func() (trace []int) {
			r := newRig(t, in, search.Limits{})
			r.run.MakeDeterministic()
			r.CountIterations()
			for slice := range 6 {
				ctx, spent := search.WithAllowance(t.Context(), 10*time.Millisecond)
				r.Expect(time.Duration(rand.IntN(1e8)))
				check(t, r.Run(ctx, 3-slice%2))
				sequence, _ := r.best.Best()
				trace = append(append(trace, sequence...), int(spent()), int(r.run.Progress().Nodes))
			}
			if !r.sources["beam"] && !r.sources["families"] {
				t.Errorf("schedules came only from %v", r.sources)
			}
			return trace
		}
		if first, second := solve(), solve(); !slices.Equal(first, second) {
			t.Errorf("two runs differ:\n%v\n%v", first, second)
		}
	}
}

func TestAFailedOfferEndsTheSearch(t *testing.T) {
	runtime.LockOSThread() // as a caller's main goroutine may be
	defer runtime.UnlockOSThread()
	in, failure := shoptest.Benchmark(t, "SDST50_ta041"), errors.New("refused")
	for _, allowed := range []int{0, 1, 8} {
		run := search.NewRun(t.Context(), search.Limits{})
		best := search.NewIncumbent(run, func(sequence []int) (float64, error) {
			if allowed--; allowed < 0 {
				return 0, failure
			}
			makespan, err := in.Makespan(sequence)
			return float64(makespan), err
		})
		s := heuristic.New(in, best, 1)
		if err := s.Run(t.Context(), 1); !errors.Is(err, failure) {
			t.Errorf("the error is %v", err)
		}
		s.Close()
		run.Close()
	}
}

func TestImproveReturnsATrueMakespanThatIsNoLonger(t *testing.T) {
	for seed := range shoptest.Seeds(18) {
		in := shoptest.Random(seed, []int{1, 2, 25, 300}[seed%4], 3)
		improver, rng := heuristic.NewImprover(in, seed), rand.New(rand.NewPCG(seed, 0))
		for _, work := range []int64{0, 4_000_000, 10_000} {
			sequence := rng.Perm(in.Jobs())
			before, _ := in.Makespan(sequence)
			got := improver.Improve(t.Context(), sequence, work)
			after, err := in.Makespan(sequence)
			check(t, err)
			if got != after || after > before || (after == before && work > 1e6 && in.Jobs() > 2) {
				t.Errorf("seed %d, work %d: from %d to %d, but reported %d", seed, work, before, after, got)
			}
		}
	}
}
