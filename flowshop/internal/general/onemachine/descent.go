package onemachine

import "math"

// descent improves a path, one job's moves at a time. It looks only at the jobs
// that are awake: those beside a changeover that is new.
type descent struct {
	*path
	// slack is the most by which an exchange may lengthen the path, and sweepSlack the
	// same for a sweep, which is left out if it is 0.
	slack, sweepSlack int64
	awake             []bool
	queue             []int

	// The best move so far, and the cost after it.
	chosen move
	lowest float64
}

// reach is over how many places a sweep takes a job.
const reach = 128

func (s *descent) wake(job int) {
	if !s.awake[job] {
		s.awake[job], s.queue = true, append(s.queue, job)
	}
}

// rest ends the descent.
func (s *descent) rest() {
	clear(s.awake)
	s.queue = s.queue[:0]
}

// perform applies a move, and wakes the jobs beside its cuts.
func (s *descent) perform(m move) {
	for _, cut := range [...]int{m.a, m.b, m.c, m.d} {
		s.wake(s.order[cut-1])
		s.wake(s.order[cut])
	}
	s.apply(m)
}

// improve makes the best move of the next job that is awake, if one lowers the cost.
func (s *descent) improve() bool {
	job := s.queue[0]
	s.queue, s.awake[job] = s.queue[1:], false
	place, cost := s.place[job]%(s.n+1), s.cost(s.outcome)
	// The margin keeps rounding in the penalties from passing for a gain.
	s.chosen, s.lowest = move{}, cost-cost*0x1p-51
	if s.slack > 0 {
		s.exchange(place + 1)
	}
	if s.sweepSlack > 0 && place > 0 && (s.chosen == move{}) {
		s.sweep(place)
	}
	if (s.chosen == move{}) {
		return false
	}
	s.perform(s.chosen)
	return true
}

func (s *descent) try(m move, length int64) {
	if cost := s.price(m, length, s.lowest); cost < s.lowest && s.keeps(m) {
		s.chosen, s.lowest = m, cost
	}
}

// exchange tries the exchanges of two adjacent blocks, of any lengths, that cut
// before the place u. If three new changeovers add less than the slack, then from one
// of the cuts on the first adds less than a third, and the first two less than two
// thirds. So the lists of neighbours can be left early.
func (s *descent) exchange(u int) {
	t, size := s.path, s.n+1
	third, order, place, into, work := (s.slack+2)/3, t.order, t.place, t.into, 10
	twoThirds := 2*(s.slack-1)/3 + 1
	column := t.length[order[u]:]
	for _, first := range t.near[order[u-1]] {
		one, v := first.length-into[u].length, place[first.job]
		if one >= third {
			break
		}
		if v == u {
			continue
		}
		one -= into[v].length
		longest, slack, room := twoThirds-one, s.slack-one, uint(u-v)-1
		for _, second := range t.near[order[v-1]] {
			if work += 3; second.length >= longest {
				break
			}
			w := place[second.job]
			rest := second.length - into[w].length + column[order[w-1]*size]
			// The cuts must follow each other around the tour: w lies between v and u.
			if uint(w-v-1) >= room {
				rest = never
			}
			if rest < slack {
				a, d := min(u, v, w), max(u, v, w)
				s.try(move{a, u + v + w - a - d, u + v + w - a - d, d}, one+rest)
			}
		}
	}
	t.work += int64(work)
}

// sweep tries to put the job at a place elsewhere, and to swap it with another.
func (s *descent) sweep(place int) {
	t, size := s.path, s.n+1
	order, into, length := t.order, t.into, t.length
	previous, job, next := order[place-1], order[place], order[place+1]
	first, last := max(1, place-reach), min(s.n, place+reach)
	if s.before != nil {
		first, last = s.room(place, first, last)
	}
	from, fromPrevious, removed := length[job*size:][:size], length[previous*size:][:size], into[place].length+into[place+1].length
	for k := first; k <= last+1; k++ {
		if k == place || k == place+1 {
			continue
		}
		other := order[k]
		entering := length[order[k-1]*size+job] - into[k].length - removed
		if inserted := entering + from[other] + fromPrevious[next]; inserted < s.sweepSlack && k < place {
			s.try(move{k, place, place, place + 1}, inserted)
		} else if inserted < s.sweepSlack {
			s.try(move{place, place + 1, place + 1, k}, inserted)
		}
		if k == place-1 || k > last {
			continue
		}
		if swapped := entering + from[order[k+1]] - into[k+1].length + fromPrevious[other] + length[other*size+next]; swapped < s.sweepSlack {
			a, c := min(k, place), max(k, place)
			s.try(move{a, a + 1, c, c + 1}, swapped)
		}
	}
	t.work += int64(3 * (last - first))
}

// room narrows a range of places to those that the precedences leave a place's job.
func (s *descent) room(place, first, last int) (from, to int) {
	job, all := s.order[place], s.before.all
	for from = place; from > first && !all[job].has(s.order[from-1]); {
		from--
	}
	for to = place; to < last && !all[s.order[to+1]].has(job); {
		to++
	}
	return from, to
}

// tidy puts neighbours in the order of their due dates where that costs nothing. Without
// setups the early jobs drift into any order, and would leave no room to a late one.
func (s *descent) tidy() {
	for k, left := 1, 4*s.n; k < s.n && left > 0; k, left = k+1, left-1 {
		if s.jobs[s.order[k]].due <= s.jobs[s.order[k+1]].due {
			continue
		}
		m, limit := move{k, k + 1, k + 1, k + 2}, math.Nextafter(s.cost(s.outcome), math.Inf(1))
		if s.price(m, change(s.path, s.length, m), limit) < limit && s.keeps(m) {
			s.apply(m)
			k = max(0, k-2)
		}
	}
}
