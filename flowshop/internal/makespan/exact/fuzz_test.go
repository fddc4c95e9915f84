package exact

import (
	"fmt"
	"math"
	"testing"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/boundtest"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// stored is a pass in parts, so that a change to one leaves the lengths and the digest
// around it right.
type stored struct{ header, bounds, nodes, records []byte }

func (p stored) setup() []byte {
	var w wire.Writer
	w.Bytes(p.header)
	return append(w, p.bounds...)
}

func (p stored) packet(digest []byte) []byte {
	var w wire.Writer
	w.Bytes(digest)
	w.Int(0)
	w.Float(math.Inf(1))
	w.Bytes(p.nodes)
	return append(w, p.records...)
}

func (p stored) snapshot(h header) search.Subtrees {
	var w wire.Writer
	h.state.write(&w)
	for k := range bySubset {
		if k == h.kind {
			w.Bytes(p.packet(nil))
		} else {
			w.Bytes(nil)
		}
	}
	if h.kind == bySubset {
		return append(search.Subtrees(w), p.packet(digestOf(p.header))...)
	}
	return search.Subtrees(w)
}

// use takes the pass as a worker's setup and loan, as a checkpoint, and as an answer. What
// is accepted may be untrue, but the search must come to an end without a panic.
func (p stored) use(t *testing.T, in *instance.Instance) (accepted bool) {
	start := func() *Search {
		s := newSearch(t, in, search.Limits{})
		boundtest.Accept(t, s.shop.Best, nil, float64(in.Horizon()))
		s.lendAtOnce = true
		return s
	}
	worker, leader := start(), start()
	if worker.Restore(p.setup(), nil) != nil {
		return false
	}
	_, loanErr := worker.Explore(t.Context(), 1, p.packet(digestOf(p.header)))
	if h, _ := decodeHeader(p.header, in); leader.Restore(p.setup(), p.snapshot(h)) != nil {
		return false
	}
	if loan := leader.Frontier().Lend(1); loan != nil {
		if lent, _ := dfs.DecodePacket(loan.Subtrees); loan.Settle(p.packet(lent.Digest)) != nil {
			loan.Cancel()
		}
	}
	if err := leader.Run(t.Context(), 1); err != nil {
		t.Error(err)
	}
	return loanErr == nil
}

// storedPasses returns a small shop with cuts, and a sound header and pass of each kind.
func storedPasses(t testing.TB) (in *instance.Instance, headers []header, passes []stored) {
	in = shoptest.Random(4, 7, 3)
	tr := newTrial(t, 0, in, math.Inf(1), 0)
	tr.family.Start(boundtest.RoundRobin(in.Jobs(), 3))
	tr.step(byTwoSided)
	tr.tune().step(byOneSided)
	now, view := tr.state(), tr.withTables().subset.View()
	for k := range bySubset + 1 {
		h, n := header{k, now, view.Plan}, dfs.Node{Next: []int16{0, 4}}
		p := stored{header: h.encode()}
		if k == bySubset {
			n.Side, p.bounds, p.records = view.Plan.Side, view.AppendBounds(nil), []byte{1, 0b101, 7, 0, 2, 1}
		}
		n.Ends[n.Side] = []int16{2}
		var w wire.Writer
		w.Float(math.Ceil(1.1 * now.root.Value))
		w.Count(1)
		w.Float(math.Inf(-1))
		w.Float(0)
		p.nodes = dfs.Codec{}.Encode(w, []dfs.Node{n})
		headers, passes = append(headers, h), append(passes, p)
	}
	return in, headers, passes
}

func FuzzStoredPass(f *testing.F) {
	in, _, passes := storedPasses(f)
	for _, p := range passes {
		f.Add(p.header, p.bounds, p.nodes, p.records)
	}
	f.Fuzz(func(t *testing.T, header, bounds, nodes, records []byte) {
		stored{header, bounds, nodes, records}.use(t, in)
	})
}

// A fuzzer seldom hits the extremes of a number, so this tries them in each field in turn.
func TestExtremeNumbersAreRefusedOrHarmless(t *testing.T) {
	if testing.Short() {
		t.Skip("it solves a shop a thousand times")
	}
	in, headers, passes := storedPasses(t)
	for k, h := range headers {
		p, s, plan := passes[k], h.state, &h.plan
		if !p.use(t, in) || s.root.Cuts == nil {
			t.Fatalf("the sound pass of bound %d is refused, or has no cuts", k)
		}
		try := func(name string) {
			p.header = h.encode()
			t.Run(fmt.Sprint(k, name), func(t *testing.T) { p.use(t, in) })
		}
		fields := []*float64{&plan.MaxTime, &plan.Work, &plan.Budget, &plan.Caution, &plan.Forecast, &plan.Weights[0]}
		for _, d := range []*relax.Duals{s.root, s.oneSided.Duals} {
			fields = append(fields, &d.Value, &d.In[0], &d.Out[0], &d.Weights[0])
		}
		for _, schedule := range s.schedules() {
			fields = append(fields, &schedule.Stride, &schedule.Last)
		}
		for at, stats := range s.stats() {
			work := stats.Work
			stats.Work = math.MaxInt64
			try(fmt.Sprint(" work ", at))
			stats.Work, fields = work, append(fields, &stats.Bound)
		}
		for at, field := range fields {
			sound := *field
			for _, *field = range []float64{math.Inf(-1), -1e300, -1e18, -1, 0, 1e-300, 1e18, 1e300, math.Inf(1)} {
				try(fmt.Sprint(" field ", at, " ", *field))
			}
			*field = sound
		}
	}
}
