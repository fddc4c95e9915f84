package exact

import (
	"bytes"
	"context"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/boundtest"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/subset"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

func searchFor(t testing.TB, in *instance.Instance, best *search.Incumbent[int]) *Search {
	s := New(in, relax.New(in), best, 1)
	t.Cleanup(s.Close)
	return s
}

func newSearch(t testing.TB, in *instance.Instance, limits search.Limits) *Search {
	return searchFor(t, in, boundtest.NewIncumbent(t, in, limits))
}

// trial is a [boundtest.Trial] within a search, which can be saved and lends every pass.
type trial struct {
	boundtest.Trial
	*Search
}

func newTrial(t testing.TB, seed uint64, in *instance.Instance, optimum, excess float64) trial {
	tr := trial{Trial: boundtest.New(t, seed, in, optimum, excess)}
	tr.Search = searchFor(t, in, tr.Best)
	tr.start(*tr.Shop)
	tr.relaxed, tr.lendAtOnce = true, true
	tr.publish()
	return tr
}

// eachShop calls test on shops that take several passes, with their optima.
func eachShop(t *testing.T, test func(seed uint64, in *instance.Instance, optimum float64)) {
	for seed := range boundtest.Seeds(15) {
		seed = seed/5*9 + seed%5 // not those with times of 10^9 beside 1
		in := shoptest.Random(seed, 10+int(seed%5), 3+int(seed%4))
		test(seed, in, boundtest.Solve(t, seed, in))
	}
}

func (tr trial) running(k kind) bool { return tr.Running(tr.bound(k)) }

func (tr trial) step(k kind) {
	tr.T.Helper()
	tr.Step(tr.bound(k))
	tr.publish()
}

func (tr trial) tune() trial {
	for tr.oneSided.State().Duals == nil {
		tr.step(byOneSided)
	}
	return tr
}

// withTables goes on to the first pass on subset tables that is shown. The passes begin
// with a few nodes, so that there are many.
func (tr trial) withTables() trial {
	plan := subset.FirstPlan(tr.Shop, tr.tune().oneSided.State().Duals.Weights)
	plan.Budget = 100
	tr.subset = subset.New(tr.Shop, tr.layout, tr.oneSided.Stats(), plan)
	for tr.subset.View() == nil {
		tr.step(byOneSided)
	}
	return tr
}

// withTablePass begins a pass from the back up to that cutoff, which is given up only when it
// has cost many times that work.
func (tr trial) withTablePass(cutoff, work float64, final bool) trial {
	view := tr.withTables().subset.View()
	plan, pass := view.Plan, tr.NewPass(cutoff, tr.subset.Codec()).Snapshot(nil)
	plan.Work, plan.Final = work, final
	if _, err := tr.restoreSubset(plan, view.AppendBounds(nil), &pass); err != nil {
		tr.T.Fatal(err)
	}
	tr.publish()
	return tr
}

// joined returns a new search that has the trial's incumbent and setup. Without a snapshot
// it is a remote worker.
func (tr trial) joined(limits search.Limits, snapshot search.Subtrees) trial {
	tr.T.Helper()
	other := trial{tr.Trial, newSearch(tr.T, tr.Instance, limits)}
	other.shop.Kernels, other.lendAtOnce = tr.Kernels, true // other kernels round differently
	sequence, value := tr.Best.Best()
	boundtest.Accept(tr.T, other.shop.Best, sequence, value)
	if err := other.Restore(tr.Setup(), snapshot); err != nil {
		tr.T.Fatalf("%s: %v", tr.Name, err)
	}
	other.Shop = other.shop
	return other
}

func (tr trial) resumed() trial { return tr.joined(search.Limits{}, tr.Frontier().Snapshot()) }

// lend has the worker search some nodes, and settles them unless the answer is lost.
func (tr trial) lend(worker trial, lost bool) (settled bool) {
	tr.T.Helper()
	loan := tr.Frontier().Lend(2)
	if loan == nil {
		return false
	}
	if lent, _ := dfs.DecodePacket(loan.Subtrees); !bytes.Equal(lent.Digest, worker.remote.digest) {
		if rest, err := worker.Explore(tr.T.Context(), 1, loan.Subtrees); err != nil || !bytes.Equal(rest, loan.Subtrees) {
			tr.T.Fatalf("%s: a loan of another pass was searched: %v", tr.Name, err)
		}
		if err := worker.Restore(tr.Setup(), nil); err != nil {
			tr.T.Fatal(err)
		}
	}
	ctx, cancel := context.WithTimeout(tr.T.Context(), 200*time.Microsecond)
	defer cancel()
	rest, err := worker.Explore(ctx, tr.Threads, loan.Subtrees)
	if err != nil {
		tr.T.Fatal(err)
	}
	sequence, value := worker.Best.Best()
	if boundtest.Accept(tr.T, tr.Best, sequence, value); lost {
		loan.Cancel()
	} else if err := loan.Settle(rest); err != nil {
		tr.T.Fatal(err)
	}
	return !lost
}
