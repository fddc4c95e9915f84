package exact

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func newSearch(t testing.TB, in *instance.Instance, limits search.Limits) *Search {
	run := search.NewRun(t.Context(), limits)
	s := New(in, relax.New(in), search.NewIncumbent(run, func(sequence []int) (float64, error) {
		makespan, err := in.Makespan(sequence)
		return float64(makespan), err
	}), 1)
	t.Cleanup(func() { s.Close(); run.Close() })
	return s
}

// seeds returns how many random shops a test tries.
func seeds(count uint64) uint64 {
	if testing.Short() {
		return count / 5
	}
	return count
}

// accept makes a sequence the incumbent, unchecked; it may be nil.
func accept(t *testing.T, s *Search, sequence []int, value float64) {
	if _, err := s.best.Accept(sequence, value, "test"); err != nil {
		t.Fatal(err)
	}
}

// trial runs one method alone, in turns so short that nodes are given back all
// the time, and fails at the first bound above the optimum.
type trial struct {
	*Search
	t       *testing.T
	name    string
	optimum float64 // +Inf if unknown
	threads int
}

// newTrial starts from an incumbent that is above the optimum by excess, and is
// no real schedule, so that the method must find one itself.
func newTrial(t *testing.T, seed uint64, in *instance.Instance, optimum, excess float64) trial {
	name := fmt.Sprintf("seed %d, %d x %d, excess %v", seed, in.Jobs(), in.Machines(), excess)
	tr := trial{newSearch(t, in, search.Limits{}), t, name, optimum, 1 + rand.New(rand.NewPCG(seed, 2)).IntN(3)}
	tr.kernels = simd.Set(int(seed/9) % int(simd.Best()+1))
	accept(t, tr.Search, nil, min(optimum+excess, float64(in.Horizon()+1)))
	for !tr.relaxed {
		tr.relax(t.Context())
	}
	tr.lendFrom = 0
	tr.publish()
	return tr
}

func (tr trial) step(m method) {
	tr.t.Helper()
	if err := m.advance(tr.t.Context(), tr.threads, int64(tr.threads-1)*threadWork); err != nil {
		tr.t.Fatalf("%s: %v", tr.name, err)
	}
	if bound := max(tr.run.Bound(), min(m.standing().bound, tr.run.Value())); bound > tr.optimum {
		tr.t.Fatalf("%s: bound %v is above the optimum %v", tr.name, bound, tr.optimum)
	}
}

func (tr trial) drive(m method) float64 {
	tr.t.Helper()
	for tr.run.Context().Err() == nil && !m.standing().retired {
		tr.step(m)
	}
	return tr.run.Bound()
}

func (tr trial) byPairs() float64 { return tr.drive(tr.pairs) }

func (tr trial) byFloors() { tr.drive(tr.sweeps) }

func (tr trial) byTables() float64 { return tr.drive(tr.startTables()) }

// startTables starts with passes of a few nodes, so that there are many.
func (tr trial) startTables() *tables {
	for tr.sweeps.duals == nil {
		tr.sweeps.prepare(tr.t.Context())
	}
	tr.sweeps.considerTables(math.MaxInt64)
	tr.sweeps.tables.budget = 100
	return tr.sweeps.tables
}

// expectProof checks that the optimum is proven. Tables retire when it is beyond their
// range, which takes an optimum far above the root bound.
func (tr trial) expectProof(bound float64) {
	tr.t.Helper()
	if bound != tr.optimum && !(tr.sweeps.retired && tr.optimum > 1.9*tr.root.Value) {
		tr.t.Fatalf("%s: proved %v, and the optimum is %v", tr.name, bound, tr.optimum)
	}
}

func TestEachMethodAgreesWithEnumeration(t *testing.T) {
	for seed := range seeds(450) {
		in := shoptest.Small(seed, 7)
		_, makespan := shoptest.Optimum(in)
		for _, excess := range []float64{1, math.Inf(1)} {
			tr := newTrial(t, seed, in, float64(makespan), excess)
			tr.expectProof(tr.byPairs())
			if in.Jobs() > 1 {
				newTrial(t, seed, in, float64(makespan), excess).byFloors()
				tr = newTrial(t, seed, in, float64(makespan), excess)
				tr.expectProof(tr.byTables())
			}
		}
	}
}

func TestMethodsAgreeBeyondEnumeration(t *testing.T) {
	for seed := range seeds(36) {
		jobs := 10 + int(seed%5)
		if seed%9 >= 6 { // times of 10^9 beside 1 leave the tables little to prune with
			jobs = 9
		}
		in := shoptest.Random(seed, jobs, 2+int(seed%4))
		optimum := newTrial(t, seed, in, math.Inf(1), 0).byPairs()
		for _, excess := range []float64{1, math.Inf(1)} {
			newTrial(t, seed, in, optimum, excess).byFloors()
			tr := newTrial(t, seed, in, optimum, excess)
			tr.expectProof(tr.byTables())
		}
		tr := newTrial(t, seed, in, optimum, 1)
		tr.expectProof(tr.byPairs())
	}
}

// Any partition of the jobs must give a valid bound, and one job a family makes the
// relaxation exact.
func TestBatchesAgreeWithEnumeration(t *testing.T) {
	for seed := range seeds(400) {
		in := shoptest.Small(seed, 7)
		_, makespan := shoptest.Optimum(in)
		for _, count := range []int{min(3, in.Jobs()), in.Jobs()} {
			families := make([][]int, count)
			for job := range in.Jobs() {
				families[job%count] = append(families[job%count], job)
			}
			tr := newTrial(t, seed, in, float64(makespan), math.Inf(1))
			tr.batches.start(families)
			if bound := tr.drive(tr.batches); count == in.Jobs() {
				tr.expectProof(bound)
			}
		}
	}
}

// Near the largest horizon, one tick is far below the precision of any sum.
func TestTimesUpToTheLimit(t *testing.T) {
	for seed := range seeds(90) {
		in := shoptest.Random(seed, 6, 1+int(seed%4))
		rng, factor := rand.New(rand.NewPCG(seed, 3)), instance.MaxHorizon/(in.Horizon()+1)-200
		enlarge := func(times []int64) {
			for k, time := range times {
				times[k] = time*factor + min(time, rng.Int64N(3))
			}
		}
		for from := range in.Jobs() + 1 {
			enlarge(in.Processing(from))
			for to := range in.Jobs() {
				enlarge(in.Setup(from, to))
			}
		}
		if err := in.Validate(); err != nil {
			t.Fatal(err)
		}
		_, makespan := shoptest.Optimum(in)
		newTrial(t, seed, in, float64(makespan), 1).byFloors()
		for _, prove := range []func(trial) float64{trial.byPairs, trial.byTables} {
			tr := newTrial(t, seed, in, float64(makespan), 1)
			tr.expectProof(prove(tr))
		}
	}
}
