package report

import (
	"cmp"
	"slices"
	"sort"

	"github.com/sdstpar/sdstpar/instance"
)

// stretch is a part of the time axis.
type stretch struct{ from, to float64 }

func (s stretch) length() float64 { return s.to - s.from }

// without returns the pieces into which the stops, which are in order, cut work that
// starts and ends outside them. Work of no time stays one piece.
func (s stretch) without(stops []stretch) (pieces []stretch) {
	for _, stop := range stops[sort.Search(len(stops), func(k int) bool { return stops[k].from > s.from }):] {
		if stop.from >= s.to {
			break
		}
		pieces, s.from = append(pieces, stretch{s.from, stop.from}), stop.to
	}
	return append(pieces, s)
}

// stops returns when the machine stands still before the makespan: until it is
// available, and in its breaks.
func (p plan) stops(machine int) (stops []stretch) {
	add := func(from, to int64) {
		stop := stretch{p.shop.Time(from), min(p.shop.Time(to), p.makespan)}
		if last := len(stops) - 1; last >= 0 && stop.from <= stops[last].to {
			stops[last].to = max(stops[last].to, stop.to)
		} else if stop.length() > 0 {
			stops = append(stops, stop)
		}
	}
	rules := p.shop.Rules()
	if rules.Available != nil {
		add(0, rules.Available[machine])
	}
	if rules.Breaks != nil {
		for _, b := range rules.Breaks[machine] {
			add(b.From, b.To)
		}
	}
	return stops
}

// cleaningAfter returns a stretch of no length if no cleaning follows the operation.
func (p plan) cleaningAfter(t instance.Timing) stretch {
	cleanings := p.evaluation.Cleanings
	at, found := slices.BinarySearchFunc(cleanings, t.Machine, func(c instance.Cleaning, machine int) int { return cmp.Compare(c.Machine, machine) })
	if !found || cleanings[at].Job != t.Job {
		return stretch{}
	}
	return stretch{p.shop.Time(cleanings[at].Start), p.shop.Time(cleanings[at].End)}
}
