package descent

import (
	"cmp"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/moves"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
)

// outcome is what a sequence comes to, or at least comes to.
type outcome struct {
	measures           instance.Measures
	overdue, forbidden int64
}

func outcomeOf(t *timing.State) outcome { return outcome{t.Measures, t.Overdue, t.Forbidden} }

func (o *outcome) feasible() bool { return o.overdue == 0 && o.forbidden == 0 }

// key ranks outcomes: by the first level plus the penalty, and then by all levels.
type key struct {
	cost   float64
	values timing.Values
}

func (k *key) less(other *key) bool {
	return cmp.Or(cmp.Compare(k.cost, other.cost), k.values.Compare(other.values)) < 0
}

// line is a sequence with the state after each of its prefixes.
type line struct {
	shop  *timing.Shop
	order *moves.Order
	heads []timing.State
	end   outcome

	// penalty is the cost of a forbidden changeover, and of being a pace past deadlines.
	penalty, pace float64

	trial timing.State
	steps int64 // the jobs appended so far
}

func (l *line) key(o *outcome) key {
	values, broken := l.shop.Values(o.measures), float64(o.forbidden)
	if o.overdue > 0 {
		// The constant makes even one tick matter where times are huge.
		broken += 0.1 + float64(o.overdue)/l.pace
	}
	return key{float64(values[0]) + l.penalty*broken, values}
}

func (l *line) closed(t *timing.State) outcome {
	return outcome{l.shop.Close(t), t.Overdue, t.Forbidden}
}

// refresh works out the states after a place.
func (l *line) refresh(from int) {
	for place, job := range l.order.Jobs[from:] {
		next := &l.heads[from+place+1]
		next.Set(&l.heads[from+place])
		l.shop.Append(next, job)
	}
	l.steps += int64(2 * (l.shop.Jobs - from))
	l.end = l.closed(&l.heads[l.shop.Jobs])
}

// price returns the key after a move, if that is less than the limit.
func (l *line) price(m moves.Move, limit *key) (key, bool) {
	t, jobs := &l.trial, l.order.Jobs
	t.Set(&l.heads[m.A])
	for _, block := range [...][]int{jobs[m.C:m.D], jobs[m.B:m.C], jobs[m.A:m.B]} {
		for _, job := range block {
			l.shop.Append(t, job)
		}
	}
	l.steps += int64(m.D - m.A + 2)
	for place := m.D; place < len(jobs); place++ {
		l.shop.Append(t, jobs[place])
		if l.steps++; (place-m.D)%4 == 0 {
			least := l.atLeast(t, &l.heads[place+1])
			if k := l.key(&least); !k.less(limit) {
				return k, false
			}
		}
	}
	end := l.closed(t)
	k := l.key(&end)
	return k, k.less(limit)
}

// atLeast bounds the outcome of a state that has the same jobs to come as an old one.
// If no machine is free sooner than it was, those jobs cost no less than they did.
func (l *line) atLeast(t, old *timing.State) outcome {
	o := outcomeOf(t)
	for machine, free := range t.Free {
		if free < old.Free[machine] {
			return o
		}
	}
	if !slices.Equal(t.Last, old.Last) {
		return o
	}
	for m, end := range l.end.measures {
		if m := instance.Measure(m); m != instance.Makespan && m != instance.MaxTardiness {
			o.measures[m] += end - old.Measures[m]
		} else if end > old.Measures[m] {
			o.measures[m] = max(o.measures[m], end)
		}
	}
	o.overdue += l.end.overdue - old.Overdue
	o.forbidden += l.end.forbidden - old.Forbidden
	return o
}
