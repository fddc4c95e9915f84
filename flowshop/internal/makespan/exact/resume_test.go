package exact

import (
	"bytes"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/boundtest"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// disturbances counts how often a trial has gone on in a new search, and settled a loan.
type disturbances struct{ resumes, loans int }

// disturb drives one bound to its end. On the way the trial is resumed and lends nodes,
// to a worker whose answers may be lost.
func (tr trial) disturb(seed uint64, k kind, made *disturbances) trial {
	rng, worker := rand.New(rand.NewPCG(seed, 5)), tr.joined(search.Limits{}, nil)
	for tr.running(k) {
		if tr.step(k); tr.lend(worker, rng.IntN(4) == 0) {
			made.loans++
		}
		if rng.IntN(2+made.resumes/10) == 0 && tr.Shop.Run.Context().Err() == nil {
			before := tr
			if tr = tr.resumed(); !bytes.Equal(stateOf(tr), stateOf(before)) {
				tr.T.Fatalf("%s: the resumed search knows other things", tr.Name)
			}
			made.resumes++
		}
	}
	return tr
}

// stateOf leaves out the work of setting up, which a resumed search does again.
func stateOf(tr trial) []byte {
	var w wire.Writer
	now := tr.state()
	now.oneSided.Work = 0
	now.write(&w)
	for _, pass := range now.passes() {
		if w.Bool(*pass != nil); *pass != nil {
			w.Float((*pass).Cutoff())
			w.Int((*pass).Work())
		}
	}
	return w
}

func (d disturbances) expectMany(t *testing.T) {
	if want := int(boundtest.Seeds(25)); d.resumes < want || d.loans < want {
		t.Errorf("only %+v", d)
	}
}

func TestTwoSidedSurvivesResumingAndLending(t *testing.T) {
	var made disturbances
	eachShop(t, func(seed uint64, in *instance.Instance, optimum float64) {
		newTrial(t, seed, in, optimum, 1).disturb(seed, byTwoSided, &made).ExpectProof()
	})
	made.expectMany(t)
}

// A lost node would let an end's bound rise above the cheapest half of a schedule, which
// an undisturbed search stops just short of.
func TestOneSidedSurvivesResumingAndLending(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs long passes")
	}
	var made disturbances
	for seed := range uint64(10) {
		in := shoptest.Random(seed, 23+int(seed%4), 8+int(seed%5))
		if seed%2 == 0 { // most of those have passes too short to lend from
			in = boundtest.Generated(t, instance.PaperClass(24, 12, seed))
		}
		start := func() trial {
			tr := newTrial(t, seed, in, math.Inf(1), 0)
			tr.Threads = 1 + int(seed%2) // one thread's time slices are the shortest
			return tr.tune()
		}
		plain := start()
		plain.Drive(plain.oneSided)
		got, want := start().disturb(seed, byOneSided, &made).oneSided.Stats().Bound, plain.oneSided.Stats().Bound
		if duals := plain.oneSided.State().Duals.Value; math.Abs(got-want) > 2*max(1, plain.TimeScale()/100) || want <= duals {
			t.Errorf("%s: the bound is %v, undisturbed %v, and the duals' %v", plain.Name, got, want, duals)
		}
	}
	made.expectMany(t)
}

func TestFamiliesSurviveResumingAndLending(t *testing.T) {
	var made disturbances
	for seed := range boundtest.Seeds(10) {
		in := shoptest.Random(seed/5*9+seed%5, 12, 4+int(seed%3))
		start := func() trial {
			tr := newTrial(t, seed, in, math.Inf(1), 0)
			tr.family.Start(boundtest.RoundRobin(in.Jobs(), 9+int(seed%4)))
			return tr
		}
		plain := start()
		plain.Drive(plain.family)
		if got, want := start().disturb(seed, byFamily, &made).family.Stats().Bound, plain.family.Stats().Bound; got != want || want < plain.Shop.Root.Value {
			t.Errorf("%s: the bound is %v, undisturbed %v, and the root's %v", plain.Name, got, want, plain.Shop.Root.Value)
		}
	}
	made.expectMany(t)
}

// busy returns a search of a shop with families, in which three bounds have a pass.
func busy(t *testing.T) trial {
	tr := newTrial(t, 0, boundtest.WithFamilies(t, 30, 8), math.Inf(1), 0)
	tr.Threads = 1
	for k := range bySubset {
		for *tr.state().passes()[k] == nil {
			if tr.step(k); !tr.running(k) {
				t.Fatalf("bound %d has finished", k)
			}
		}
	}
	return tr
}

func TestSnapshotHoldsEveryBound(t *testing.T) {
	tr := busy(t)
	resumed := tr.resumed()
	if !bytes.Equal(stateOf(resumed), stateOf(tr)) || !reflect.DeepEqual(resumed.shop.Root, tr.shop.Root) || tr.shop.Root.Cuts == nil {
		t.Error("the resumed search knows other things")
	}
	for k, before := range tr.state().passes() {
		if got, want := (*resumed.state().passes()[k]).Frontier().Open(), (*before).Frontier().Open(); got != want || want == 0 {
			t.Errorf("pass %d has %d open nodes of %d", k, got, want)
		}
	}
}

func TestSearchIsSavedBetweenPasses(t *testing.T) {
	tr := busy(t)
	now := tr.state()
	for _, pass := range now.passes() {
		*pass = nil
	}
	tr.twoSided.Restore(now.twoSided)
	tr.oneSided.Restore(now.oneSided)
	tr.family.Restore(now.family)
	tr.publish()
	again := tr.resumed()
	if again.Frontier() == nil || again.Frontier().Lend(1) != nil || !bytes.Equal(stateOf(again.resumed()), stateOf(tr)) {
		t.Error("the state did not survive two resumes, or a node was lent")
	}
}

func TestResumedOneSidedBoundTurnsToTables(t *testing.T) {
	eachShop(t, func(seed uint64, in *instance.Instance, optimum float64) {
		tr := newTrial(t, seed, in, optimum, 1).tune().resumed()
		tr.Shop.Run.Prove(tr.shop.Root.Value) // as a checkpoint would
		tr.considerSubset(math.MaxInt64)
		tr.Drive(tr.subset)
		tr.ExpectProof()
	})
}

func TestStateThatIsCutShortOrOfAnotherShopIsRefused(t *testing.T) {
	tr := busy(t)
	setup, snapshot := tr.Setup(), tr.Frontier().Snapshot()
	for size := 0; size < len(snapshot); size += 7 {
		if newSearch(t, tr.Instance, search.Limits{}).Restore(setup, snapshot[:size]) == nil {
			t.Fatalf("a snapshot cut to %d of %d bytes was accepted", size, len(snapshot))
		}
	}
	if newSearch(t, shoptest.Random(1, 29, 5), search.Limits{}).Restore(setup, snapshot) == nil {
		t.Error("another shop's snapshot was accepted")
	}
}
