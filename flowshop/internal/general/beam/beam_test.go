package beam

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/lanes"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/moves"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// reorder runs a pass over the places [from, to) of a line, in the smallest steps.
func reorder(l *lanes.Line, rules *moves.Rules, start []int, from, to, width int, memory int64) {
	rates, prices, p := lanes.NewTariff(l, start).Rates(), &Prices{}, New(l, rules)
	l.Set(start, rates)
	prices.Learn(l, &rates, 1)
	p.Fit(to-from, width, memory)
	p.Start(from, to, width, rates, prices, Style{Waste: 1, Foresight: 1})
	for ended := false; !ended; {
		_, ended = p.Step(1)
	}
}

func lineOf(in *instance.Instance, levels []instance.Level) (*lanes.Line, *moves.Rules) {
	shop := timing.New(in, levels)
	model, rules := lanes.NewModel(shop, simd.Best()), moves.NewRules(shop)
	for ready := false; !ready; {
		ready = model.Fill()
	}
	return lanes.NewLine(model, rules), rules
}

func TestPassKeepsTheRulesAndDoesNotDependOnItsMemory(t *testing.T) {
	for seed := range uint64(400) {
		in, objective := shoptest.WithRules(seed, 30)
		levels, err := in.Levels(objective)
		random, n, first := rand.New(rand.NewPCG(seed, 0)), in.Jobs(), len(in.Rules().Frozen)
		if err != nil || first == n {
			continue
		}
		l, rules := lineOf(in, levels)
		start, from, width := rules.Repair(random.Perm(n)), first+random.IntN(n-first)/2, 1+random.IntN(20)
		to := n - random.IntN(n-from)/2
		reorder(l, rules, start, from, to, width, 1<<30)
		got := slices.Clone(l.Order.Jobs)
		if !slices.Equal(got, rules.Repair(got)) || !slices.Equal(got[:from], start[:from]) || !slices.Equal(got[to:], start[to:]) {
			t.Fatalf("seed %d: %v from %v in [%d, %d), under %+v", seed, got, start, from, to, rules)
		}
		if reorder(l, rules, start, from, to, width, 0); !slices.Equal(got, l.Order.Jobs) {
			t.Fatalf("seed %d: %v with one table of rows; want %v", seed, l.Order.Jobs, got)
		}
	}
}

func TestPassComesCloseToTheOptimumOfAPublicShop(t *testing.T) {
	const optimum = 14033 // of the completion time
	in, err := instance.Benchmark("ta001")
	if err != nil {
		t.Fatal(err)
	}
	levels, _ := in.Levels("completion")
	l, rules := lineOf(in, levels)
	reorder(l, rules, rand.New(rand.NewPCG(1, 1)).Perm(20), 0, 20, 2000, 1<<30)
	if got := l.Outcome().Values[0]; got < optimum || got > optimum*101/100 {
		t.Fatalf("completion time %d; want within 1%% of %d", got, optimum)
	}
}

func TestPoolKeepsTheBestOfEachHash(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		p, least := pool{}, map[uint32]float32{}
		p.reset(1+random.IntN(50), true)
		for range random.IntN(1000) + 1 {
			c := child{guide: float32(math.Pow(float64(random.IntN(1+int(seed))), float64(1+seed%5))), hash: random.Uint32N(300)}
			if old, ok := least[c.hash]; !ok || c.guide < old {
				least[c.hash] = c.guide
			}
			p.add(c)
		}
		var guides []float32
		for _, guide := range least {
			guides = append(guides, guide)
		}
		slices.Sort(guides)
		kept := p.best(p.width)
		if len(kept) != min(p.width, len(least)) {
			t.Fatalf("seed %d: %d of %d kept at width %d", seed, len(kept), len(least), p.width)
		}
		// Only the last few may be other than the very best.
		for k, c := range kept[:max(0, len(kept)-2*(1+p.width/8))] {
			if c.guide != guides[k] || c.guide != least[c.hash] {
				t.Fatalf("seed %d: child %d is %+v; want the guide %v", seed, k, c, guides[k])
			}
		}
	}
}
