package exact

import (
	"bytes"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// sharedTables returns a trial on tables that shows every pass, up to the first.
func sharedTables(t *testing.T, seed uint64, in *instance.Instance, optimum, excess float64) trial {
	tr := newTrial(t, seed, in, optimum, excess)
	for tr.startTables().worthLending = 0; tr.sweeps.tables.share == nil && tr.running(); {
		tr.step(tr.sweeps)
	}
	return tr
}

// eachShop calls test on shops that take several passes, with their optima.
func eachShop(t *testing.T, test func(seed uint64, in *instance.Instance, optimum float64)) {
	for seed := range seeds(15) {
		seed = seed/5*9 + seed%5 // not those with times of 10^9 beside 1
		in := shoptest.Random(seed, 10+int(seed%5), 3+int(seed%4))
		test(seed, in, newTrial(t, seed, in, math.Inf(1), 0).byPairs())
	}
}

func TestTablePassesSurviveResumingAndLending(t *testing.T) {
	stages := map[stage]int{}
	eachShop(t, func(seed uint64, in *instance.Instance, optimum float64) {
		rng := rand.New(rand.NewPCG(seed, 4))
		tr := sharedTables(t, seed, in, optimum, 1)
		helper := tr.join(search.Limits{}, nil)
		// A resumed search needs a few steps to get beyond what it was saved at.
		for steps := 0; tr.running(); steps++ {
			if steps > 4 && rng.IntN(3) == 0 {
				stages[tr.sweeps.tables.stage]++
				tr, steps = tr.resumed(), 0
			}
			if rng.IntN(3) == 0 {
				tr.lend(helper, rng.IntN(3) == 0)
			}
			tr.step(tr.sweeps)
		}
		tr.expectProof(tr.run.Bound())
	})
	if len(stages) < 4 && !testing.Short() {
		t.Errorf("resumed only in the stages %v", stages)
	}
}

// longPass returns a trial that is about to begin a summing pass up to the optimum.
// That is its incumbent, so the table that results depends on nothing else.
func longPass(t *testing.T, seed uint64, in *instance.Instance, optimum float64) trial {
	tr := newTrial(t, seed, in, optimum, 0)
	tables := tr.startTables()
	for tables.stage != planning && tr.running() {
		tr.step(tables)
	}
	tables.plan, tables.stage, tables.worthLending = plan{cutoff: optimum - 1, work: 1e12}, clearing, 0
	tables.pass = tables.newPass(tables.plan.cutoff)
	tables.publish()
	return tr
}

// finish ends a long pass, with a call between its turns, and returns its table.
func (tr trial) finish(between func(tr trial, turn int) trial) []byte {
	for turn := 0; tr.sweeps.tables.stage != planning && tr.running(); turn++ {
		tr = between(tr, turn)
		tr.step(tr.sweeps)
	}
	return tr.sweeps.tables.of[back].appendBounds(nil)
}

// A lost record seldom hides the optimum, so this compares the tables themselves.
func TestResumingAndLendingLoseNoRecord(t *testing.T) {
	resumes := 0
	eachShop(t, func(seed uint64, in *instance.Instance, optimum float64) {
		start := func() trial { return longPass(t, seed, in, optimum) }
		plain := start()
		if !plain.running() {
			return
		}
		helper := plain.join(search.Limits{}, nil)
		want := plain.finish(func(tr trial, _ int) trial { return tr })
		for name, got := range map[string][]byte{
			"resumed": start().finish(func(tr trial, turn int) trial {
				if turn&(turn-1) != 0 {
					return tr
				}
				resumes++
				return tr.resumed()
			}),
			"lent": start().finish(func(tr trial, turn int) trial {
				tr.lend(helper, turn%3 == 2)
				return tr
			}),
			"saved while it runs": start().savedMidway().finish(func(tr trial, _ int) trial { return tr }),
		} {
			if !bytes.Equal(got, want) {
				t.Errorf("%s, %s: the table differs", plain.name, name)
			}
		}
	})
	if resumes < int(seeds(45)) {
		t.Errorf("only %d resumes", resumes)
	}
}

// savedMidway resumes from a snapshot that was taken beside two walkers.
func (tr trial) savedMidway() trial {
	tr.step(tr.sweeps)
	tr.step(tr.sweeps)
	ended := make(chan error)
	go func() { ended <- tr.sweeps.advance(tr.t.Context(), 2, 5*millisecond) }()
	snapshot := tr.Frontier().Snapshot()
	if err := <-ended; err != nil {
		tr.t.Fatal(err)
	}
	return tr.join(search.Limits{}, snapshot)
}

func TestEndedPassTakesNoAnswer(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs long passes")
	}
	in := shoptest.Random(1, 12, 6)
	tr := longPass(t, 1, in, newTrial(t, 1, in, math.Inf(1), 0).byPairs())
	tr.step(tr.sweeps)
	old, helper, tables := tr.Frontier(), tr.join(search.Limits{}, nil), tr.sweeps.tables
	loan, saved := old.Lend(1), old.Snapshot()
	late, err := helper.Explore(t.Context(), 1, loan.Subtrees)
	if err != nil {
		t.Fatal(err)
	}
	tables.stage = planning // as after an overrun
	for tables.stage != searching {
		tr.step(tables)
	}
	before := tables.of[back].appendRecords(nil)
	if err := loan.Settle(late); err != nil || old.Snapshot() != nil || old.Open() != 1 {
		t.Errorf("the old pass goes on: %v", err)
	}
	if tr.Frontier().Lend(1).Settle(late) == nil || !bytes.Equal(tables.of[back].appendRecords(nil), before) {
		t.Error("the new pass took the answer")
	}
	if newSearch(t, in, search.Limits{}).Restore(tr.Setup(), saved) == nil {
		t.Error("a snapshot was restored under another pass's setup")
	}
}

func TestTablesThatDoNotFit(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs long passes")
	}
	in, optimum, searches := sharing(t)
	small := search.Limits{Memory: 2*tableBytes(in.Jobs()) - 1}
	summing := longPass(t, 1, in, float64(optimum))
	summing.step(summing.sweeps)
	_, err := summing.join(small, nil).Explore(t.Context(), 1, summing.Frontier().Lend(1).Subtrees)
	if err == nil || !strings.Contains(err.Error(), "need 1 MB") {
		t.Errorf("a helper without tables: %v", err)
	}
	if dropped := summing.join(small, summing.Frontier().Snapshot()); dropped.sweeps.tables != nil || dropped.pairs.pass != nil {
		t.Error("a summing pass was resumed without tables")
	}
	final := trial{Search: searches["tables"], t: t}
	if _, err := final.join(small, nil).Explore(t.Context(), 1, final.Frontier().Lend(1).Subtrees); err == nil {
		t.Error("a helper without tables took part in a final pass")
	}
	final = final.join(small, final.Frontier().Snapshot())
	if final.pairs.pass == nil {
		t.Fatal("the final pass was dropped")
	}
	if err := final.Run(t.Context(), 2); err != nil {
		t.Fatal(err)
	}
	expectOptimum(t, "final pass", final.Search, optimum)
}

func TestStoredRows(t *testing.T) {
	stored := []byte{1, 0b101, 7, 0, 2, 1, 5, 0b010, 9, 0}
	load := func(data []byte) (*table, error) {
		table, err := newTable(3, nil)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(table.free)
		if _, err := table.clear(t.Context(), 1); err != nil {
			t.Fatal(err)
		}
		return table, table.mergeRows(data, simd.Best())
	}
	table, err := load(stored)
	if err != nil || table.rows[1][0] != 7 || table.rows[1][2] != 258 || table.rows[6][1] != 9 || !bytes.Equal(table.appendRecords(nil), stored) {
		t.Errorf("got %v and %v", table.appendRecords(nil), err)
	}
	for fault, data := range map[string][]byte{
		"unknown set": {4, 1, 0, 0, 4, 1, 0, 0}, "unknown job": {1, 8, 0, 0}, "cut short": stored[:5], "no jobs": {1},
	} {
		if _, err := load(data); err == nil {
			t.Errorf("%s: accepted", fault)
		}
	}
}
