package onemachine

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
	third, order, work := (s.slack+2)/3, t.order, 10
	removed := t.length[t.arc(u-1, u)]
	for _, first := range t.near[order[u-1]] {
		one, v := first.length-removed, t.place[first.job]
		if one >= third {
			break
		}
		if v == u {
			continue
		}
		one -= t.length[t.arc(v-1, v)]
		room := uint(u - v)
		for _, second := range t.near[order[v-1]] {
			two, w := one+second.length, t.place[second.job]
			if work += 4; two >= 2*third-1 {
				break
			}
			// The cuts must follow each other around the tour: w is between v and u.
			if uint(w-v-1) >= room-1 {
				continue
			}
			row := t.length[order[w-1]*size:]
			three := two + row[order[u]] - row[second.job]
			if three >= s.slack {
				continue
			}
			switch {
			case w < u && u < v:
				s.try(move{w, u, u, v}, three)
			case u < v:
				s.try(move{u, v, v, w}, three)
			default:
				s.try(move{v, w, w, u}, three)
			}
		}
	}
	t.work += int64(work)
}

// sweep tries to put the job at a place elsewhere, and to swap it with another.
func (s *descent) sweep(place int) {
	job := s.order[place]
	for k := place + 1; k <= min(s.n, place+reach) && (s.before == nil || !s.before.all[s.order[k]].has(job)); k++ {
		s.filter(move{place, place + 1, place + 1, k + 1})
		s.filter(move{place, place + 1, k, k + 1})
	}
	for k := place - 1; k >= max(1, place-reach) && (s.before == nil || !s.before.all[job].has(s.order[k])); k-- {
		s.filter(move{k, place, place, place + 1})
		s.filter(move{k, k + 1, place, place + 1})
	}
}

func (s *descent) filter(m move) {
	s.work += 6
	if length := change(s.path, s.length, m); length < s.sweepSlack {
		s.try(m, length)
	}
}
