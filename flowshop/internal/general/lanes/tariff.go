package lanes

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
)

const (
	// A penalty rises while its rule is broken, and falls otherwise, within limits.
	rise, fall, leastPenalty, mostPenalty = 1.06, 1.04, 1e-2, 1e6
	// faint is the weight of a level against the one before it, after the focus.
	faint = 0.02
)

// Tariff turns the levels of an objective and the rules that may be broken into one
// cost. One level is the focus. Those before it are kept like rules, by penalties that
// adapt. The unit of cost is about what a small move changes.
type Tariff struct {
	model *Model
	pace  float64   // the time from one job to the next
	units []float64 // by level

	focus              int
	levels             []float64 // the penalties
	overdue, forbidden float64   // 0 where the shop has no such rule
}

// NewTariff takes its scales from a sequence, to which it sets the line.
func NewTariff(l *Line, sequence []int) *Tariff {
	l.Set(sequence, kernel.Rates{})
	shop, n := l.Shop, float64(len(sequence))
	pace, weight := 1+float64(l.makespan)*float64(l.Tick)/n, 1+float64(total(shop.Rules.Weight))
	t := &Tariff{model: l.Model, pace: pace}
	changes := [...]float64{
		instance.Makespan: pace / 8, instance.Tardiness: pace * weight / 32, instance.TardyJobs: weight / n,
		instance.MaxTardiness: pace / 8, instance.Completion: pace * weight / 16, instance.SetupTime: pace * float64(l.Machines) / 16,
	}
	for _, level := range shop.Levels {
		unit := 1e-9
		for m, factor := range level.Factors {
			unit += float64(factor) * changes[m]
		}
		t.units, t.levels = append(t.units, unit), append(t.levels, 10)
	}
	if slices.Min(shop.Rules.Deadline) != instance.NoDate {
		t.overdue = 10
	}
	if shop.In.HasForbidden() {
		t.forbidden = 10
	}
	return t
}

// Rates returns the costs as they are now.
func (t *Tariff) Rates() kernel.Rates {
	var factors [len(instance.Measures{})]float64
	share := 1.0
	for k, level := range t.model.Shop.Levels {
		weight := share
		if k < t.focus {
			weight = t.levels[k]
		} else {
			share *= faint
		}
		for m, factor := range level.Factors {
			factors[m] += weight * float64(factor) / t.units[k]
		}
	}
	return t.model.Rates(factors, t.overdue/t.pace, t.forbidden)
}

// Refocus draws the level to work on. One at which the record is 0 cannot improve.
func (t *Tariff) Refocus(record timing.Score, random *rand.Rand) {
	for t.focus = 0; t.focus < len(t.levels)-1 && record.Feasible(); t.focus++ {
		if record.Values[t.focus] > 0 && random.IntN(2) == 0 {
			break
		}
	}
}

// Adapts reports whether there is any penalty.
func (t *Tariff) Adapts() bool { return t.focus > 0 || t.overdue+t.forbidden > 0 }

// Adapt raises the penalties of the rules that an outcome breaks, and of the levels at
// which it is worse than the record. It lowers the others, each by so many steps.
func (t *Tariff) Adapt(o Outcome, record timing.Score, steps float64) {
	adapt := func(penalty *float64, broken bool) {
		if broken {
			*penalty = min(*penalty*math.Pow(rise, steps), mostPenalty)
		} else if *penalty > 0 {
			*penalty = max(*penalty/math.Pow(fall, steps), leastPenalty)
		}
	}
	adapt(&t.overdue, o.Overdue > 0)
	adapt(&t.forbidden, o.Forbidden > 0)
	for k := range t.focus {
		adapt(&t.levels[k], o.Values[k] > record.Values[k])
	}
}
