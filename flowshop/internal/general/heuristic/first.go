package heuristic

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
	"github.com/sdstpar/sdstpar/instance"
)

// lookahead is how many jobs of a list compete for the next place.
const lookahead = 12

// First offers a first sequence, even if ctx is already done, and then a few more
// that are quick to build.
func (s *Search) First(ctx context.Context) error {
	s.started = true
	for _, priority := range priorities(s.shop) {
		keys, list := make([]float64, s.shop.Jobs), make([]int, s.shop.Jobs)
		for job := range list {
			keys[job], list[job] = priority(job), job
		}
		slices.SortStableFunc(list, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
		list = s.rules.Repair(list)
		if _, err := s.best.Offer(list, "dispatch"); err != nil || ctx.Err() != nil {
			return err
		}
		if _, err := s.best.Offer(s.dispatch(list), "dispatch"); err != nil {
			return err
		}
		search.Spend(ctx, time.Duration(s.shop.Jobs*s.shop.Machines*(lookahead+4)*8))
	}
	return nil
}

// priorities returns the keys by which to list the jobs: the earliest date, the least
// work for its weight, and the earliest release.
func priorities(shop *timing.Shop) []func(job int) float64 {
	r := &shop.Rules
	keys := []func(int) float64{
		func(job int) float64 { return float64(min(r.Due[job], r.Deadline[job])) },
		func(job int) float64 { return float64(workOf(shop, job)) / (float64(r.Weight[job]) + 1e-9) },
	}
	if slices.Min(r.Deadline) != instance.NoDate {
		keys = append(keys, func(job int) float64 { return float64(r.Deadline[job]) })
	}
	if slices.Max(r.Release) > 0 {
		keys = append(keys, func(job int) float64 { return float64(r.Release[job]) })
	}
	return keys
}

func workOf(shop *timing.Shop, job int) (work int64) {
	for _, t := range shop.In.Processing(job) {
		work += t
	}
	return work
}

// dispatch gives each place to that one of the list's next jobs which loses the
// machines the least time. It looks further if all their changeovers are forbidden.
func (s *Search) dispatch(list []int) []int {
	sequence, placed, state := slices.Clone(list), make([]bool, len(list)), s.shop.Start()
	var trial timing.State
	for place := range sequence {
		chosen, least := place, math.Inf(1)
		for k := place; place >= len(s.rules.Frozen) && k < len(sequence); k++ {
			if k-place >= lookahead && (!math.IsInf(least, 1) || k-place >= 16*lookahead) {
				break
			}
			job := sequence[k]
			if slices.ContainsFunc(s.rules.Before[job], func(other int) bool { return !placed[other] }) {
				continue
			}
			trial.Set(&state)
			s.shop.Append(&trial, job)
			lost := -float64(workOf(s.shop, job))
			for machine, free := range trial.Free {
				lost += float64(free - state.Free[machine])
			}
			if lost *= float64(lookahead + k - place); lost < least && trial.Forbidden == state.Forbidden {
				chosen, least = k, lost
			}
		}
		job := sequence[chosen]
		copy(sequence[place+1:], sequence[place:chosen])
		sequence[place], placed[job] = job, true
		s.shop.Append(&state, job)
	}
	return sequence
}
