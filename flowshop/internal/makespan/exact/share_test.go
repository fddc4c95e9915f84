package exact

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/boundtest"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/subset"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// patience is more work than any pass of these tests takes.
const patience = 1e12

var twelveJobsOptimum float64 // found once

func twelveJobs(t *testing.T, excess float64) trial {
	in := shoptest.Random(1, 12, 6)
	if twelveJobsOptimum == 0 {
		twelveJobsOptimum = boundtest.Solve(t, 18, in)
	}
	tr := newTrial(t, 18, in, twelveJobsOptimum, excess)
	tr.Threads = 1
	return tr
}

// lastPasses returns trials in the middle of a last pass, from just above the optimum.
func lastPasses(t *testing.T) map[kind]trial {
	tables, two := twelveJobs(t, 1), twelveJobs(t, 1)
	tables.withTablePass(tables.Optimum+1, patience, true).step(byOneSided)

	two.twoSided.Workers(t.Context())
	state := two.twoSided.State()
	// A tiny stride expects so much work that the pass is never given up.
	state.Pass, state.Schedule = two.NewPass(two.Optimum+1, dfs.JobCodec(two.Jobs())), dfs.Schedule{Stride: 1e-3, Last: 1}
	two.twoSided.Restore(state)
	two.step(byTwoSided)
	return map[kind]trial{bySubset: tables, byTwoSided: two}
}

func (tr trial) runToOptimum() {
	tr.T.Helper()
	if err := tr.Run(tr.T.Context(), 2); err != nil {
		tr.T.Fatal(err)
	}
	expectOptimum(tr.T, tr.Name, tr.Search, int64(tr.Optimum))
}

func TestRestoredSearchFindsTheOptimum(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs long passes")
	}
	for k, saved := range lastPasses(t) {
		tr := saved.resumed()
		if onTables := tr.subset != nil; onTables != (k == bySubset) || onTables == (tr.twoSided.State().Pass != nil) {
			t.Errorf("bound %d: on tables: %v", k, onTables)
		}
		tr.runToOptimum()
	}
}

func TestWorkerAloneSettlesAllLoans(t *testing.T) {
	for k, leader := range lastPasses(t) {
		worker := leader.joined(search.Limits{}, nil)
		for leader.Threads = 2; leader.Shop.Run.Context().Err() == nil; {
			if !leader.lend(worker, false) {
				t.Fatalf("bound %d: there is nothing to lend", k)
			}
		}
		expectOptimum(t, k, leader.Search, int64(leader.Optimum))
	}
}

func TestTablePassesSurviveResumingAndLending(t *testing.T) {
	stages := map[string]int{}
	eachShop(t, func(seed uint64, in *instance.Instance, optimum float64) {
		rng := rand.New(rand.NewPCG(seed, 4))
		tr := newTrial(t, seed, in, optimum, 1).withTables()
		worker, stage := tr.joined(search.Limits{}, nil), "clearing"
		// A resumed search needs a few steps to get beyond what it was saved at.
		for steps := 0; tr.running(byOneSided); steps++ {
			if steps > 4 && rng.IntN(3) == 0 {
				stages[stage]++
				tr, steps, stage = tr.resumed(), 0, "searching"
			}
			if rng.IntN(3) == 0 {
				tr.lend(worker, rng.IntN(3) == 0)
			}
			switch tr.step(byOneSided); {
			case !tr.subset.View().Begun():
				stage = "clearing"
			case tr.Frontier().Open() > 0:
				stage = "searching"
			case stage == "searching":
				stage = "spreading"
			default:
				stage = "planning"
			}
		}
		tr.ExpectProof()
	})
	if len(stages) < 4 && !testing.Short() {
		t.Errorf("resumed only in the stages %v", stages)
	}
}

// finish ends a pass from the back, with a call between its time slices, and returns its table.
func (tr trial) finish(between func(tr trial, slice int) trial) []byte {
	for slice := 0; tr.subset.View().Plan.Side == dfs.Back; slice++ {
		tr = between(tr, slice)
		tr.step(byOneSided)
	}
	return tr.subset.View().AppendBounds(nil)
}

// A lost record seldom hides the optimum, so this compares the tables themselves. The
// incumbent is the optimum, so that they depend on nothing else.
func TestResumingAndLendingLoseNoRecord(t *testing.T) {
	resumes, undisturbed := 0, func(tr trial, _ int) trial { return tr }
	eachShop(t, func(seed uint64, in *instance.Instance, optimum float64) {
		start := func() trial { return newTrial(t, seed, in, optimum, 0).withTablePass(optimum-1, patience, false) }
		if !newTrial(t, seed, in, optimum, 0).running(byOneSided) {
			return
		}
		plain := start()
		worker, want := plain.joined(search.Limits{}, nil), plain.finish(undisturbed)
		for name, got := range map[string][]byte{
			"resumed": start().finish(func(tr trial, slice int) trial {
				if slice&(slice-1) != 0 {
					return tr
				}
				resumes++
				return tr.resumed()
			}),
			"lent": start().finish(func(tr trial, slice int) trial {
				tr.lend(worker, slice%3 == 2)
				return tr
			}),
			"saved while it runs": start().savedMidway().finish(undisturbed),
		} {
			if !bytes.Equal(got, want) {
				t.Errorf("%s, %s: the table differs", plain.Name, name)
			}
		}
	})
	if resumes < int(boundtest.Seeds(45)) {
		t.Errorf("only %d resumes", resumes)
	}
}

// savedMidway resumes from a snapshot that was taken beside two threads.
func (tr trial) savedMidway() trial {
	tr.step(byOneSided)
	ended := make(chan error)
	go func() { ended <- tr.subset.Advance(tr.T.Context(), 2, 5*dfs.Millisecond) }()
	snapshot := tr.Frontier().Snapshot()
	if err := <-ended; err != nil {
		tr.T.Fatal(err)
	}
	return tr.joined(search.Limits{}, snapshot)
}

func TestEndedPassTakesNoAnswer(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs long passes")
	}
	tr := twelveJobs(t, 0)
	// The pass is given up after a few time slices.
	tr.withTablePass(tr.Optimum-1, 5*dfs.Microsecond, false).step(byOneSided)
	old, worker := tr.Frontier(), tr.joined(search.Limits{}, nil)
	loan, saved := old.Lend(1), old.Snapshot()
	late, err := worker.Explore(t.Context(), 1, loan.Subtrees)
	if err != nil {
		t.Fatal(err)
	}
	for tr.Frontier() == old || !tr.subset.View().Begun() {
		tr.step(byOneSided)
	}
	open, before := old.Open(), tr.subset.View().AppendRecords(nil)
	if err := loan.Settle(late); err != nil || old.Snapshot() != nil || old.Open() != open+1 {
		t.Errorf("the old pass goes on: %v", err)
	}
	if tr.Frontier().Lend(1).Settle(late) == nil || !bytes.Equal(tr.subset.View().AppendRecords(nil), before) {
		t.Error("the new pass took the answer")
	}
	if newSearch(t, tr.Instance, search.Limits{}).Restore(tr.Setup(), saved) == nil {
		t.Error("a snapshot was restored under another pass's setup")
	}
}

func TestTablesThatDoNotFit(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs long passes")
	}
	recording, final := twelveJobs(t, 0), lastPasses(t)[bySubset]
	recording.withTablePass(recording.Optimum-1, patience, false).step(byOneSided)
	small := search.Limits{Memory: subset.Bytes(final.Jobs()) - 1}
	for _, tr := range []trial{recording, final} {
		_, err := tr.joined(small, nil).Explore(t.Context(), 1, tr.Frontier().Lend(1).Subtrees)
		if err == nil || !strings.Contains(err.Error(), "need 1 MB") {
			t.Errorf("a worker without tables: %v", err)
		}
	}
	if dropped := recording.joined(small, recording.Frontier().Snapshot()); dropped.subset != nil || dropped.twoSided.State().Pass != nil {
		t.Error("a recording pass was resumed without tables")
	}
	if final = final.joined(small, final.Frontier().Snapshot()); final.twoSided.State().Pass == nil {
		t.Fatal("the final pass was dropped")
	}
	final.runToOptimum()
}
