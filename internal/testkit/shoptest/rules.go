package shoptest

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/sdstpar/sdstpar/instance"
)

// WithRules returns a [Small] shop under a random mix of all rules, and an objective
// that it accepts. Some weights are 0 or decimals, and some shops are infeasible.
func WithRules(seed uint64, maxJobs int) (*instance.Instance, instance.Objective) {
	in, random := Small(seed, maxJobs), rand.New(rand.NewPCG(seed, 16))
	n, m, rarity := in.Jobs(), in.Machines(), 2+random.IntN(5)
	sometimes := func() bool { return random.IntN(rarity) == 0 }
	span, _ := in.Makespan(random.Perm(n))
	times := func(count int, from, to int64) []int64 {
		if !sometimes() {
			return nil
		}
		values := make([]int64, count)
		for k := range values {
			values[k] = from + random.Int64N(to-from+1)*int64(min(1, random.IntN(4)))
		}
		return values
	}
	r := instance.Rules{Release: times(n, 0, span/2), Available: times(m, 0, span/3), Deadline: times(n, span/2, 2*span), Weight: times(n, 0, 25)}
	r.WeightDecimals = random.IntN(2)
	for job := range n {
		if r.Due = append(r.Due, random.Int64N(span+1)); job > 0 && random.IntN(6) == 0 {
			r.Due[job] = instance.NoDate
		}
		if r.Deadline != nil && random.IntN(2) == 0 {
			r.Deadline[job] = instance.NoDate
		}
	}
	if sometimes() {
		r.Flow = []instance.Flow{instance.Blocking, instance.NoWait}[random.IntN(2)]
	}
	if sometimes() {
		r.Frozen = random.Perm(n)[:random.IntN(min(n, 3)+1)]
	}
	order, precedences, breaks, final, needsJob := random.Perm(n), sometimes(), sometimes() && r.Flow != instance.NoWait, sometimes(), sometimes()
	for k := 0; precedences && k < n; k++ {
		if a, b := random.IntN(n), random.IntN(n); a < b {
			r.Precedences = append(r.Precedences, instance.Precedence{Before: order[a], After: order[b]})
		}
	}
	for machine := range m {
		r.SetupNeedsJob = append(r.SetupNeedsJob, needsJob && random.IntN(3) > 0)
		r.Breaks = append(r.Breaks, nil)
		for k := 0; breaks && k < 3; k++ {
			from := random.Int64N(span + 1)
			r.Breaks[machine] = append(r.Breaks[machine], instance.Break{From: from, To: from + random.Int64N(span/4+2)})
		}
		if final {
			r.Final = append(r.Final, append(times(n, 0, span/3), make([]int64, n)...)[:n])
		}
	}
	for k, skips, forbids := 0, sometimes(), sometimes(); k < n*m/2; k++ {
		if job, machine := random.IntN(n), random.IntN(m); skips && machine != job%m {
			in.Skip(job, machine)
		}
		if forbids && k < n {
			in.Forbid(random.IntN(n+1), random.IntN(n), random.IntN(m))
		}
	}
	if err := in.SetRules(r); err != nil {
		panic(err)
	}
	return in, randomObjective(random)
}

func randomObjective(random *rand.Rand) instance.Objective {
	var levels []string
	for range 1 + random.IntN(2)*random.IntN(3) {
		level := instance.Measure(random.IntN(len(instance.Measures{}))).String()
		if random.IntN(4) == 0 {
			level += []string{"+", "+2*", "+0.5*"}[random.IntN(3)] + instance.Measure(random.IntN(len(instance.Measures{}))).String()
		}
		levels = append(levels, level)
	}
	return instance.Objective(strings.Join(levels, ","))
}

// Best returns a best sequence and its value at each level, by trying every sequence.
// Both are nil if the shop is infeasible.
func Best(in *instance.Instance, levels []instance.Level) (sequence []int, values []int64) {
	for order := range Permutations(in.Jobs()) {
		e, err := in.Evaluate(order)
		if err != nil || len(e.Violations) > 0 {
			continue
		}
		var own []int64
		for _, level := range levels {
			own = append(own, level.Value(e.Measures))
		}
		if sequence == nil || slices.Compare(own, values) < 0 {
			sequence, values = slices.Clone(order), own
		}
	}
	return sequence, values
}
