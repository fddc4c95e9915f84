package lanes_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/lanes"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/moves"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/simd"
	"github.com/sdstpar/sdstpar/internal/testkit/shoptest"
)

// eachLine tries lines of faithful models, at random rates. The cost that it passes on is
// the plain evaluator's.
func eachLine(t *testing.T, try func(seed uint64, l *lanes.Line, random *rand.Rand, cost func(sequence []int) float64)) {
	t.Helper()
	tried := 0
	for seed := range uint64(1500) {
		in, objective := shoptest.WithRules(seed, 24)
		levels, err := in.Levels(objective)
		if err != nil {
			continue // its values are too large
		}
		shop, random := timing.New(in, levels), rand.New(rand.NewPCG(seed, 0))
		model, rules := lanes.NewModel(shop, min(simd.Set(seed%2), simd.Best())), moves.NewRules(shop)
		for ready := false; !ready; {
			ready = model.Fill()
		}
		if !model.Faithful() || in.Horizon() > 1<<20 || in.Jobs() < len(rules.Frozen)+2 {
			continue
		}
		var factors [len(instance.Measures{})]float64
		for range 1 + random.IntN(2) {
			// The projection only guesses at tardy jobs.
			if m := instance.Measure(random.IntN(len(factors))); m != instance.TardyJobs || in.Jobs() <= 2 {
				factors[m] = 1
			}
		}
		penalty := float64(random.IntN(3))
		l := lanes.NewLine(model, rules)
		l.Set(rules.Repair(random.Perm(in.Jobs())), model.Rates(factors, penalty, 7*penalty))
		tried++
		try(seed, l, random, func(sequence []int) (cost float64) {
			e, _ := in.Evaluate(sequence)
			for m, factor := range factors {
				cost += factor * float64(e.Measures[m])
			}
			for _, v := range e.Violations {
				if cost += penalty * float64(v.By); v.Rule == instance.ChangeoverRule {
					cost += 7 * penalty
				}
			}
			return cost
		})
	}
	if tried < 300 {
		t.Fatalf("only %d shops were tried", tried)
	}
}

func randomMove(o *moves.Order, random *rand.Rand) moves.Move {
	for {
		var cuts [4]int
		for k := range cuts {
			cuts[k] = o.First() + random.IntN(len(o.Jobs)-o.First()+1)
		}
		if slices.Sort(cuts[:]); cuts[0] < cuts[1] && cuts[2] < cuts[3] {
			return moves.Move{A: cuts[0], B: cuts[1], C: cuts[2], D: cuts[3]}
		}
	}
}

func TestBestFindsTheCheapestMoveBelowItsLimit(t *testing.T) {
	eachLine(t, func(seed uint64, l *lanes.Line, random *rand.Rand, cost func([]int) float64) {
		for range 6 {
			jobs := l.Order.Jobs
			var batch []moves.Move
			var rises []float64
			for range 1 + random.IntN(2)*random.IntN(kernel.Lanes) {
				m := randomMove(l.Order, random)
				batch = append(batch, m)
				rises = append(rises, cost(slices.Concat(jobs[:m.A], jobs[m.C:m.D], jobs[m.B:m.C], jobs[m.A:m.B], jobs[m.D:]))-cost(jobs))
			}
			least, noise := slices.Min(rises), 0.25+1e-6*cost(jobs)
			best, rise := l.Best(batch, float32(least+2*noise))
			if best < 0 || math.Abs(float64(rise)-least) > noise || rises[best] > least+2*noise {
				t.Fatalf("seed %d: move %d of %v rises by %v; want the least of %v", seed, best, batch, rise, rises)
			}
			if lane, _ := l.Best(batch, float32(least-2*noise)); lane >= 0 {
				t.Fatalf("seed %d: move %d of %v passes a limit below all of %v", seed, lane, batch, rises)
			}
			l.Apply(batch[best])
		}
	})
}

func TestLineAgreesWithThePlainEvaluator(t *testing.T) {
	eachLine(t, func(seed uint64, l *lanes.Line, random *rand.Rand, cost func([]int) float64) {
		l.Apply(randomMove(l.Order, random))
		e, _ := l.Shop.In.Evaluate(l.Order.Jobs)
		timed := slices.DeleteFunc(e.Violations, func(v instance.Violation) bool { return v.Rule == instance.PrecedenceRule })
		got, want := l.Outcome(), cost(l.Order.Jobs)
		if got.Values != l.Shop.Values(e.Measures) || got.Broken != int64(len(timed)) || math.Abs(l.Cost()-want) > 1e-6*want {
			t.Fatalf("seed %d: %+v at cost %v; want %+v at %v", seed, got, l.Cost(), e, want)
		}
	})
}
