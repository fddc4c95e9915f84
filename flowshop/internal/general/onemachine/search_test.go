package onemachine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/incumbent"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// seeds returns how many shops to try.
func seeds(all uint64) uint64 {
	if testing.Short() {
		return all / 16
	}
	return all
}

// randomShop returns one machine under a random mix of the rules that suit the search.
func randomShop(t *testing.T, seed uint64, n int) *timing.Shop {
	t.Helper()
	in, random := shoptest.Random(seed, n, 1), rand.New(rand.NewPCG(seed, 2))
	span, _ := in.Makespan(random.Perm(n))
	sometimes := func() bool { return random.IntN(3) == 0 }
	draw := func(count int, from, to int64) (values []int64) {
		for range count {
			values = append(values, from+random.Int64N(to-from+1))
		}
		return values
	}
	r := instance.Rules{Due: draw(n, 0, span), Weight: draw(n, 0, 9), WeightDecimals: random.IntN(2)}
	r.Flow = []instance.Flow{instance.Buffered, instance.Blocking, instance.NoWait}[random.IntN(3)]
	objectives := []instance.Objective{"makespan", "setup", "makespan+2*setup"}
	// Priorities suit only while their values are small.
	small := in.Horizon() < 1e4
	if small {
		objectives = append(objectives, "makespan,setup", "setup,makespan")
	}
	if random.IntN(2) == 0 {
		objectives = append(objectives, "tardiness", "tardiness", "completion", "2*tardiness+completion+setup", "tardiness+0.5*makespan")
		if small {
			objectives = append(objectives, "tardiness,makespan", "tardiness,completion", "setup,tardiness")
		}
		r.SetupNeedsJob = []bool{sometimes()}
	} else {
		if !sometimes() {
			r.Release = draw(n, 0, span/2)
		}
		if !sometimes() {
			r.Deadline = draw(n, span/3, 3*span/2)
			r.Deadline[random.IntN(n)] = instance.NoDate
		}
	}
	if n > 1 && sometimes() {
		r.Due[0] = instance.NoDate
	}
	if sometimes() {
		r.Available = draw(1, 0, span/4)
	}
	if sometimes() {
		r.Final = [][]int64{draw(n, 0, span/3)}
	}
	if sometimes() {
		r.Frozen = random.Perm(n)[:random.IntN(min(n, 2)+1)]
	}
	for k, order, precedences, forbids := 0, random.Perm(n), sometimes(), sometimes(); k < 2*n; k++ {
		if a, b := random.IntN(n), random.IntN(n); precedences && a < b && !slices.Contains(r.Frozen, order[b]) {
			r.Precedences = append(r.Precedences, instance.Precedence{Before: order[a], After: order[b]})
		}
		if forbids {
			in.Forbid(random.IntN(n+1), random.IntN(n), 0)
		}
	}
	shop := shopOf(t, in, r, objectives[random.IntN(len(objectives))])
	if !Suits(shop) {
		t.Fatalf("seed %d: the shop does not suit", seed)
	}
	return shop
}

func shopOf(t *testing.T, in *instance.Instance, rules instance.Rules, objective instance.Objective) *timing.Shop {
	t.Helper()
	if err := in.SetRules(rules); err != nil {
		t.Fatal(err)
	}
	levels, err := in.Levels(objective)
	if err != nil {
		t.Fatal(err)
	}
	return timing.New(in, levels)
}

// solve runs a deterministic search for an amount of work.
func solve(t *testing.T, shop *timing.Shop, threads int, work time.Duration, suggestion []int) ([]int, timing.Score) {
	t.Helper()
	run := search.NewRun(t.Context(), search.Limits{})
	defer run.Close()
	run.MakeDeterministic()
	best := incumbent.New(run, shop)
	best.Suggest(suggestion)
	ctx, end := search.WithAllowance(run.Context(), work)
	defer end()
	if err := New(shop, best, 1).Run(ctx, threads); err != nil {
		t.Fatal(err)
	}
	return best.Get()
}

func TestPricesAgreeWithThePlainEvaluator(t *testing.T) {
	for seed := range seeds(1500) {
		n := 4 + int(seed%11)
		shop, random := randomShop(t, seed, n), rand.New(rand.NewPCG(seed, 3))
		p := newProblem(shop)
		path := newPath(p)
		path.perWarp, path.perForbidden = float64(p.perMakespan+int64(seed%2)), 7
		path.set(p.orderOf(random.Perm(n)))
		var offsets []int64
		factors, _ := merged(shop)
		for range 40 {
			cuts := []int{1 + random.IntN(p.n+1), 1 + random.IntN(p.n+1), 1 + random.IntN(p.n+1), 1 + random.IntN(p.n+1)}
			slices.Sort(cuts)
			m, before := move{cuts[0], cuts[1], cuts[2], cuts[3]}, slices.Clone(path.order)
			if m.a == m.b || m.c == m.d {
				continue
			}
			length, keeps := change(path, p.length, m), path.keeps(m)
			price := path.price(m, length, math.Inf(1))
			if tight := path.price(m, length, price+1); tight != price || path.price(m, length, price) < price {
				t.Fatalf("seed %d: %v costs %v, but %v under a limit", seed, m, price, tight)
			}
			path.apply(m)
			fresh := newPath(p)
			if fresh.set(path.order); price != path.cost(path.outcome) || fresh.outcome != path.outcome {
				t.Fatalf("seed %d: %v is priced at %v, and comes to %+v; want %+v", seed, m, price, path.outcome, fresh.outcome)
			}
			e, err := shop.In.Evaluate(p.sequenceOf(path.order))
			if err != nil {
				t.Fatal(err)
			}
			broken := map[instance.Rule]int64{}
			for _, v := range e.Violations {
				// No order helps a frozen job, or one whose deadline is before its release.
				if !slices.Contains(p.frozen, v.Job) {
					broken[v.Rule]++
				}
			}
			hopeless := slices.ContainsFunc(p.jobs[:p.n], func(j job) bool { return j.earliest > shop.Rules.Deadline[j.number] })
			if broken[instance.ChangeoverRule] != path.forbidden || !hopeless && (broken[instance.DeadlineRule] > 0) != (path.warp > 0) ||
				keeps && broken[instance.PrecedenceRule] > 0 || !keeps && len(e.Violations) == 0 {
				t.Fatalf("seed %d: %v (keeps: %v) comes to %+v, and breaks %+v", seed, m, keeps, path.outcome, e.Violations)
			}
			if path.warp == 0 {
				offsets = append(offsets, instance.Level{Factors: factors}.Value(e.Measures)-path.value)
			}
			if !keeps {
				path.set(before)
			}
		}
		if len(slices.Compact(offsets)) > 1 {
			t.Fatalf("seed %d: values differ from the evaluator's by %v", seed, offsets)
		}
	}
}

func TestDescentsGainWhatTheyPrice(t *testing.T) {
	gains := 0
	for seed := range uint64(300) {
		p := newProblem(randomShop(t, seed, 15))
		for len(p.near) <= p.n {
			p.listNeighbours()
		}
		w := newWalker(p, p.orderOf(nil), seed, 0)
		for len(w.queue) > 0 {
			if !w.improve() {
				continue
			}
			if gains++; w.cost(w.outcome) != w.lowest {
				t.Fatalf("seed %d: %v is priced at %v, and costs %v", seed, w.chosen, w.lowest, w.cost(w.outcome))
			}
		}
	}
	if gains < 1000 {
		t.Errorf("only %d moves were made", gains)
	}
}

// recorder is a pricer that notes the moves that it is asked about, and turns them down.
type recorder map[move]bool

func (recorder) load(int, int) {}

func (r recorder) price(m move, _ int64, limit float64) float64 {
	r[m] = true
	return limit
}

func TestExchangesMissNoMoveWithinTheSlack(t *testing.T) {
	for seed := range uint64(200) {
		p := newProblem(randomShop(t, seed, 12))
		for len(p.near) <= p.n {
			p.listNeighbours()
		}
		s, tried := descent{path: newPath(p), slack: 1 + int64(float64(seed%4)*p.meanSetup/3)}, recorder{}
		s.set(p.orderOf(nil))
		s.pricer = tried
		for cut := 1; cut <= p.n+1; cut++ {
			s.exchange(cut)
		}
		for a := 1; a < p.n; a++ {
			for b := a + 1; b <= p.n; b++ {
				for d := b + 1; d <= p.n+1; d++ {
					if m := (move{a, b, b, d}); s.keeps(m) && tried[m] != (change(s.path, p.length, m) < s.slack) {
						t.Fatalf("seed %d: %v adds %d with a slack of %d; tried: %v", seed, m, change(s.path, p.length, m), s.slack, tried[m])
					}
				}
			}
		}
	}
}

func TestFindsTheOptimumOfSmallShops(t *testing.T) {
	for seed := range seeds(400) {
		shop := randomShop(t, seed, 7-int(seed%11%7))
		_, want := shoptest.Best(shop.In, shop.Levels)
		sequence, got := solve(t, shop, 1+int(seed%2), 8*stint, nil)
		if sequence == nil || got.Feasible() != (want != nil) || want != nil && !slices.Equal(got.Values[:len(want)], want) {
			t.Errorf("seed %d: %v has %+v; want %v", seed, sequence, got, want)
		}
	}
}

func TestDeterministicRunsRepeat(t *testing.T) {
	for seed := range seeds(16) {
		shop := randomShop(t, seed, 70)
		first, _ := solve(t, shop, 3, 9*stint, nil)
		if second, _ := solve(t, shop, 3, 9*stint, nil); !slices.Equal(first, second) {
			t.Errorf("seed %d: %v, and then %v", seed, first, second)
		}
	}
}

func TestTakesUpASuggestion(t *testing.T) {
	shop := shopOf(t, shoptest.Random(1, 150, 1), instance.Rules{}, "completion")
	good, want := solve(t, shop, 1, 40*stint, nil)
	_, alone := solve(t, shop, 1, 2*stint, nil)
	if _, got := solve(t, shop, 1, 2*stint, good); got.Compare(want) > 0 || alone.Compare(want) <= 0 {
		t.Errorf("%v with a suggestion of %v, and %v without", got, want, alone)
	}
}

func TestNodeLimitEndsFreeThreads(t *testing.T) {
	shop := randomShop(t, 1, 30)
	run := search.NewRun(t.Context(), search.Limits{Nodes: 500})
	defer run.Close()
	best := incumbent.New(run, shop)
	if err := New(shop, best, 1).Run(run.Context(), 3); err != nil {
		t.Fatal(err)
	}
	if sequence, _ := best.Get(); sequence == nil || run.Status() != search.NodeLimit {
		t.Errorf("%v, with the sequence %v", run.Status(), sequence)
	}
}

func TestLeavesWhatItCannotPrice(t *testing.T) {
	dates := []int64{5, 900, 900}
	for name, c := range map[string]struct {
		machines  int
		rules     instance.Rules
		objective instance.Objective
	}{
		"two machines":                 {2, instance.Rules{}, "completion"},
		"breaks":                       {1, instance.Rules{Breaks: [][]instance.Break{{{From: 1, To: 2}}}}, "makespan"},
		"priorities too wide to merge": {1, instance.Rules{Weight: []int64{1e6, 1e6, 1}}, "completion,setup,completion"},
		"tardy jobs":                   {1, instance.Rules{Due: dates}, "tardy-jobs"},
		"largest tardiness":            {1, instance.Rules{Due: dates}, "setup+max-tardiness"},
		"a sum and release dates":      {1, instance.Rules{Release: dates}, "completion"},
		"a sum and deadlines":          {1, instance.Rules{Deadline: dates}, "completion"},
		"setups that wait":             {1, instance.Rules{Release: dates, SetupNeedsJob: []bool{true}}, "makespan"},
	} {
		if Suits(shopOf(t, shoptest.Random(0, 3, c.machines), c.rules, c.objective)) {
			t.Errorf("a shop with %s suits", name)
		}
	}
}
