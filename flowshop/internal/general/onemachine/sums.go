package onemachine

// sums prices weighted tardiness and completion on a machine that never waits.
//
// A move shifts up to four blocks in time. A block's tardiness is convex in its
// shift, so the tangent at no shift bounds it in constant time. Only the few moves
// that pass this bound are priced job by job.
type sums struct {
	*path
	at   []running
	jobs []lateness
}

// running is what holds before a place.
type running struct {
	// free is when the machine is done with the jobs before, and starts when it has
	// been set up for this one.
	free, starts int64
	// These add up the jobs before: weighted tardiness, the weights of those that are
	// tardy, weighted completion and its weights.
	tardiness, tardyWeight, completion, weight int64
}

// lateness is by how much a place's job is past its due date, which may be negative.
type lateness struct{ by, weight int64 }

func newSums(t *path) *sums {
	s := &sums{t, make([]running, t.n+2), make([]lateness, t.n+2)}
	s.at[1].free = t.start
	return s
}

func (s *sums) load(from, _ int) {
	r := s.at[from]
	for k := from; k <= s.n; k++ {
		job := &s.problem.jobs[s.order[k]]
		r.starts = r.free + s.into[k].setup
		s.at[k] = r
		r.free = r.starts + job.processing
		late := r.free - job.due
		s.jobs[k] = lateness{late, job.tardinessWeight}
		if late > 0 {
			r.tardiness += late * job.tardinessWeight
			r.tardyWeight += job.tardinessWeight
		}
		r.completion += r.free * job.completionWeight
		r.weight += job.completionWeight
	}
	r.starts = r.free + s.into[s.n+1].setup
	s.at[s.n+1] = r
	s.value = r.tardiness + r.completion + s.perMakespan*r.starts + s.perSetup*s.setups
	s.work += int64(4 * (s.n - from))
}

// tangent bounds the change in tardiness when the jobs between two places shift.
func tangent(from, to *running, shift int64) int64 {
	return max(shift*(to.tardyWeight-from.tardyWeight), from.tardiness-to.tardiness)
}

// excess returns by how much the true change exceeds the tangent.
func (s *sums) excess(from, to int, shift int64) int64 {
	sum := s.at[from].tardiness - s.at[to].tardiness - tangent(&s.at[from], &s.at[to], shift)
	for _, job := range s.jobs[from:to] {
		sum += max(0, job.by+shift) * job.weight
	}
	s.work += int64(4 + to - from)
	return sum
}

func (s *sums) price(m move, setups int64, limit float64) float64 {
	t := s.path
	a, b, c, d, end := &s.at[m.a], &s.at[m.b], &s.at[m.c], &s.at[m.d], &s.at[t.n+1]
	// The shifts of the blocks; those after the move shift by the change in setups.
	ahead := a.free + t.setup[t.arc(m.a-1, m.c)] - c.starts
	back := d.starts + setups - t.setup[t.arc(m.b-1, m.d)] - b.free
	value := t.value + setups*(t.perMakespan+t.perSetup+end.weight-d.weight) + tangent(d, end, setups) +
		ahead*(d.weight-c.weight) + tangent(c, d, ahead) + back*(b.weight-a.weight) + tangent(a, b, back)
	var middle int64
	if m.b < m.c {
		middle = d.free + ahead + t.setup[t.arc(m.d-1, m.b)] - b.starts
		value += middle*(c.weight-b.weight) + tangent(b, c, middle)
	}
	t.work += 8
	if float64(value) >= limit {
		return limit
	}
	// The shorter block shifts further, so its tangent is the weaker.
	if m.b-m.a <= m.d-m.c {
		if value += s.excess(m.a, m.b, back); float64(value) >= limit {
			return limit
		}
		value += s.excess(m.c, m.d, ahead)
	} else {
		if value += s.excess(m.c, m.d, ahead); float64(value) >= limit {
			return limit
		}
		value += s.excess(m.a, m.b, back)
	}
	if float64(value) >= limit {
		return limit
	}
	return float64(value + s.excess(m.b, m.c, middle) + s.excess(m.d, t.n+1, setups))
}
