package exact

import (
	"bytes"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// moves counts how often a trial has gone on in a new search, and settled a loan.
type moves struct{ resumes, loans int }

// roam drives one method to its end. On the way the trial is resumed and lends nodes,
// to a helper whose answers may be lost.
func (tr trial) roam(seed uint64, of func(trial) method, made *moves) trial {
	rng := rand.New(rand.NewPCG(seed, 5))
	var helper trial
	for tr.run.Context().Err() == nil && !of(tr).standing().retired {
		tr.step(of(tr))
		if tr.publish(); helper.Search == nil {
			helper = tr.join(search.Limits{}, nil)
		}
		if tr.lend(helper, rng.IntN(4) == 0) {
			made.loans++
		}
		if rng.IntN(2+made.resumes/10) == 0 && tr.run.Context().Err() == nil {
			before := tr
			if tr = tr.resumed(); !bytes.Equal(stateOf(tr), stateOf(before)) {
				tr.t.Fatalf("%s: the resumed search knows other things", tr.name)
			}
			made.resumes++
		}
	}
	return tr
}

// stateOf leaves out the work of setting up, which a resumed search does again.
func stateOf(tr trial) []byte {
	var w wire.Writer
	p := tr.progress()
	p.sweeps.work = 0
	p.write(&w)
	for k := range byTables {
		at, _ := p.passOf(k)
		if w.Bool(*at != nil); *at != nil {
			w.Float((*at).cutoff)
			w.Int((*at).totalWork())
		}
	}
	return w
}

func (m moves) expectMany(t *testing.T) {
	if want := int(seeds(25)); m.resumes < want || m.loans < want {
		t.Errorf("only %+v", m)
	}
}

func TestPairsSurviveResumingAndLending(t *testing.T) {
	var made moves
	eachShop(t, func(seed uint64, in *instance.Instance, optimum float64) {
		tr := newTrial(t, seed, in, optimum, 1).roam(seed, func(tr trial) method { return tr.pairs }, &made)
		tr.expectProof(tr.run.Bound())
	})
	made.expectMany(t)
}

// A lost node would let a floor rise above the cheapest half of a schedule, which
// an undisturbed search stops just short of.
func TestFloorsSurviveResumingAndLending(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs long passes")
	}
	var made moves
	for seed := range seeds(10) {
		in := shoptest.Random(seed, 23+int(seed%4), 8+int(seed%5))
		if seed%2 == 0 { // most of those have passes too short to lend from
			in = generated(t, instance.PaperClass(24, 12, seed))
		}
		start := func() trial {
			tr := newTrial(t, seed, in, math.Inf(1), 0)
			tr.threads = 1 + int(seed%2) // one thread's turns are the shortest
			for tr.sweeps.duals == nil {
				tr.step(tr.sweeps)
			}
			return tr
		}
		plain := start()
		plain.byFloors()
		roamed := start().roam(seed, func(tr trial) method { return tr.sweeps }, &made)
		for _, side := range sides {
			got, want := roamed.sweeps.floors.floor[side], plain.sweeps.floors.floor[side]
			if math.Abs(got-want) > 1+max(1, plain.grain()/100) {
				t.Errorf("%s: the floor is %v, and undisturbed %v", plain.name, got, want)
			}
		}
	}
	made.expectMany(t)
}

func TestBatchesSurviveResumingAndLending(t *testing.T) {
	var made moves
	for seed := range seeds(10) {
		in := shoptest.Random(seed/5*9+seed%5, 12, 4+int(seed%3))
		families := make([][]int, 9+seed%4)
		for job := range in.Jobs() {
			families[job%len(families)] = append(families[job%len(families)], job)
		}
		start := func() trial {
			tr := newTrial(t, seed, in, math.Inf(1), 0)
			tr.batches.start(families)
			return tr
		}
		plain := start()
		plain.drive(plain.batches)
		if roamed := start().roam(seed, func(tr trial) method { return tr.batches }, &made); roamed.batches.bound != plain.batches.bound {
			t.Errorf("%s: the bound is %v, and undisturbed %v", plain.name, roamed.batches.bound, plain.batches.bound)
		}
	}
	made.expectMany(t)
}

func generated(t *testing.T, class instance.Class) *instance.Instance {
	in, err := instance.Generate(class)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// busy returns a search of a shop with families, in which all three bounds have a pass.
func busy(t *testing.T) trial {
	in := generated(t, instance.Class{
		Jobs: 30, Machines: 5, Families: 8, Processing: instance.Range{Low: 1, High: 99}, Setup: instance.Range{Low: 30, High: 200}, Seed: 1,
	})
	tr := newTrial(t, 0, in, math.Inf(1), 0)
	tr.threads = 1
	for k, m := range []method{byPairs: tr.pairs, byFloors: tr.sweeps, byBatches: tr.batches} {
		for at := new(*pass); *at == nil; at, _ = tr.progress().passOf(kind(k)) {
			if tr.step(m); m.standing().retired {
				t.Fatalf("method %d has retired", k)
			}
		}
	}
	tr.publish()
	return tr
}

func TestSnapshotHoldsEveryBound(t *testing.T) {
	tr := busy(t)
	resumed := tr.resumed()
	if !bytes.Equal(stateOf(resumed), stateOf(tr)) || !reflect.DeepEqual(resumed.root, tr.root) || tr.root.Cuts == nil {
		t.Error("the resumed search knows other things")
	}
	for k := range byTables {
		before, c := tr.progress().passOf(k)
		after, _ := resumed.progress().passOf(k)
		if got, want := (*after).tree.Frontier(c).Open(), (*before).tree.Frontier(c).Open(); got != want || want == 0 {
			t.Errorf("pass %d has %d open nodes of %d", k, got, want)
		}
	}
}

func TestSearchIsSavedBetweenPasses(t *testing.T) {
	tr := busy(t)
	tr.pairs.pass, tr.sweeps.floors.pass, tr.batches.pass = nil, nil, nil
	tr.publish()
	again := tr.resumed()
	if again.Frontier() == nil || again.Frontier().Lend(1) != nil || !bytes.Equal(stateOf(again.resumed()), stateOf(tr)) {
		t.Error("the state did not survive two resumes, or a node was lent")
	}
}

func TestResumedFloorsTurnToTables(t *testing.T) {
	eachShop(t, func(seed uint64, in *instance.Instance, optimum float64) {
		tr := newTrial(t, seed, in, optimum, 1)
		for tr.sweeps.duals == nil {
			tr.step(tr.sweeps)
		}
		tr.publish()
		tr = tr.resumed()
		tr.run.Prove(tr.root.Value) // as a checkpoint would
		tr.sweeps.considerTables(math.MaxInt64)
		tr.expectProof(tr.drive(tr.sweeps))
	})
}

func TestDamagedStateIsRefused(t *testing.T) {
	tr := busy(t)
	setup, snapshot := tr.Setup(), tr.Frontier().Snapshot()
	for size := 0; size < len(snapshot); size += 7 {
		if newSearch(t, tr.in, search.Limits{}).Restore(setup, snapshot[:size]) == nil {
			t.Fatalf("a snapshot cut to %d of %d bytes was accepted", size, len(snapshot))
		}
	}
	if newSearch(t, shoptest.Random(1, 29, 5), search.Limits{}).Restore(setup, snapshot) == nil {
		t.Error("another shop's snapshot was accepted")
	}
}

func TestStoredMoves(t *testing.T) {
	c := moveCodec{[][]int{{0, 1}, {2}}}
	stored, want := []byte{1, 0, 2, 1, 2, 0, 1, 0}, []node{{Ends: [2][]int16{{1, 2}}, Next: []int16{0}}}
	if got, _, err := c.Decode(stored); err != nil || !reflect.DeepEqual(got, want) || !bytes.Equal(c.Encode(nil, want), stored) {
		t.Errorf("got %v, %v and %v", got, err, c.Encode(nil, want))
	}
	for fault, data := range map[string][]byte{
		"unknown family":           {1, 0, 1, 4, 0, 0},
		"a family twice in a row":  {1, 0, 2, 1, 0, 0, 0},
		"a closed family":          {1, 0, 2, 0, 2, 0, 1, 0},
		"more batches than jobs":   {1, 0, 1, 3, 0, 0},
		"a batch at the other end": {1, 0, 0, 1, 0, 0},
	} {
		if _, _, err := c.Decode(data); err == nil {
			t.Errorf("%s: accepted", fault)
		}
	}
}
