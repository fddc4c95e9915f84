// Package descent is an iterated local search in exact arithmetic, for any mix of
// rules and objectives. Its moves keep frozen jobs and precedences. Missed deadlines
// and forbidden changeovers cost a penalty that adapts.
package descent

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/moves"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
)

const (
	// A move usually spans at most reach places, and shifts at most longestBlock jobs.
	reach, longestBlock = 12, 6
	// heat is the temperature as a share of the usual rise from one local optimum to the next.
	heat = 0.15
	// The penalty changes by this factor at each local optimum.
	penaltyStep = 1.3
)

// Search is one thread's search.
type Search struct {
	line
	random *rand.Rand
	found  func(sequence []int)

	// awake lists the jobs whose moves are still to be tried.
	awake   []int
	isAwake []bool
	scan    scan

	base    []int // the local optimum that is kicked
	baseEnd outcome
	rise    float64
	stale   int // kicks since the record fell
	record  timing.Score
}

// New returns a search that must be given a start by [Search.Adopt]. It calls found
// with each sequence that is its best since then.
func New(shop *timing.Shop, rules *moves.Rules, random *rand.Rand, found func(sequence []int)) *Search {
	s := &Search{random: random, found: found, isAwake: make([]bool, shop.Jobs)}
	s.shop, s.order, s.heads = shop, moves.NewOrder(rules), make([]timing.State, shop.Jobs+1)
	s.heads[0] = shop.Start()
	return s
}

// Adopt goes on from a sequence that keeps frozen jobs and precedences.
func (s *Search) Adopt(sequence []int) {
	s.order.Set(sequence)
	s.refresh(0)
	s.base, s.stale, s.record, s.scan = nil, 0, s.score(), scan{}
	if s.penalty == 0 {
		jobs := float64(s.shop.Jobs)
		s.pace = 1 + float64(slices.Max(s.heads[s.shop.Jobs].Free))/jobs
		s.penalty = 1 + 4*float64(s.record.Values[0])/jobs
	}
	s.wake(0, s.shop.Jobs)
}

// Stale returns the number of kicks since it last found its best.
func (s *Search) Stale() int { return s.stale }

func (s *Search) score() timing.Score {
	return timing.Score{Broken: s.end.forbidden + min(1, s.end.overdue), Overdue: s.end.overdue, Values: s.shop.Values(s.end.measures)}
}

// Step tries a few moves, or kicks a local optimum. It returns its work.
func (s *Search) Step() time.Duration {
	switch s.steps = 1; {
	case s.scan.distance > 0:
		s.widen()
	case len(s.awake) > 0:
		k, last := s.random.IntN(len(s.awake)), len(s.awake)-1
		job := s.awake[k]
		s.awake[k], s.isAwake[job] = s.awake[last], false
		s.awake, s.scan = s.awake[:last], scan{place: s.order.Place[job], distance: 1, limit: s.key(&s.end)}
	default:
		s.settle()
		s.kick()
	}
	return time.Duration(s.steps) * time.Duration(30+10*s.shop.Machines)
}

// wake has the jobs at the places [from, to) tried again.
func (s *Search) wake(from, to int) {
	for place := max(from, s.order.First()); place < min(to, s.shop.Jobs); place++ {
		if job := s.order.Jobs[place]; !s.isAwake[job] {
			s.awake, s.isAwake[job] = append(s.awake, job), true
		}
	}
}

// scan is the search for the best move of the job at a place.
type scan struct {
	place, distance int // the distance is 0 if there is no scan
	best            moves.Move
	limit           key
}

// widen tries the scan's moves over one distance. After the last it makes the best, if
// that is a gain.
func (s *Search) widen() {
	n, place, distance := s.shop.Jobs, s.scan.place, s.scan.distance
	for _, other := range [...]int{place - distance, place + distance} {
		if other < s.order.First() || other >= n {
			continue
		}
		for _, length := range [...]int{1, 2 + s.random.IntN(longestBlock-1)} {
			if other > place {
				s.try(moves.Shift(place, place+length, other+length))
			} else {
				s.try(moves.Shift(place, place+length, other))
			}
		}
		if distance > 1 {
			s.try(moves.Swap(place, other))
		}
	}
	// Places beyond the reach are sampled, more thinly the further off they are.
	if s.scan.distance += 1 + s.random.IntN(1+distance/reach*distance/4); s.scan.distance >= n {
		if s.scan.distance = 0; s.scan.best != (moves.Move{}) {
			s.apply(s.scan.best)
		}
	}
}

func (s *Search) try(m moves.Move) {
	if m.D <= s.shop.Jobs && s.order.Allows(m) {
		if k, ok := s.price(m, &s.scan.limit); ok {
			s.scan.best, s.scan.limit = m, k
		}
	}
}

func (s *Search) apply(m moves.Move) {
	s.order.Apply(m)
	s.refresh(m.A)
	for _, seam := range [...]int{m.A, m.A + m.D - m.C, m.D - (m.B - m.A), m.D} {
		s.wake(seam-2, seam+2)
	}
	if score := s.score(); score.Compare(s.record) < 0 {
		s.record, s.stale = score, 0
		s.found(s.order.Jobs)
	}
}

// settle adapts the penalty to a local optimum, and keeps that or returns to the base.
func (s *Search) settle() {
	if s.end.feasible() {
		s.penalty = max(s.penalty/penaltyStep, 1e-3)
	} else {
		s.penalty = min(s.penalty*penaltyStep, 1e18)
	}
	s.stale++
	if s.base != nil && s.stale%(4*s.shop.Jobs) != 0 {
		now, before := s.key(&s.end), s.key(&s.baseEnd)
		rise := now.cost - before.cost
		if rise > 0 {
			s.rise += (rise - s.rise) / 16
		}
		if before.less(&now) && (rise == 0 || rise > heat*s.rise*s.random.ExpFloat64()) {
			s.order.Set(s.base)
			s.refresh(0)
			return
		}
	}
	s.base, s.baseEnd = append(s.base[:0], s.order.Jobs...), s.end
}

// kick makes a few random moves near one place.
func (s *Search) kick() {
	first, n := s.order.First(), s.shop.Jobs
	if n-first < 2 {
		return
	}
	span := min(n-first, 2*reach)
	first += s.random.IntN(n - first - span + 1)
	for range 2 + s.random.IntN(4) {
		from := first + s.random.IntN(span)
		to := min(n, from+1+s.random.IntN(2)*s.random.IntN(longestBlock))
		lowest, highest := s.order.Gaps(from, to)
		lowest, highest = max(lowest, from-reach), min(highest, to+reach)
		if gaps := from - lowest + highest - to; gaps > 0 {
			gap := lowest + s.random.IntN(gaps)
			if gap >= from {
				gap += to - from + 1
			}
			s.apply(moves.Shift(from, to, gap))
		}
	}
}
