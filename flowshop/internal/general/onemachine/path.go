package onemachine

import "cmp"

// move lets the jobs at the places [a, b) and [c, d) change places. With b == c it
// is an exchange of two adjacent blocks, of which moving one job is a special case.
type move struct{ a, b, c, d int }

// outcome is what an order comes to.
type outcome struct {
	value, setups int64
	// warp is the time by which the clock must be put back to meet the deadlines, and
	// forbidden counts such changeovers.
	warp, forbidden int64
}

func (o outcome) feasible() bool { return o.warp == 0 && o.forbidden == 0 }

// compare ranks by the rules that are broken, and then by value.
func (o outcome) compare(other outcome) int {
	return cmp.Or(cmp.Compare(o.forbidden, other.forbidden), cmp.Compare(o.warp, other.warp), cmp.Compare(o.value, other.value))
}

// pricer values a path and its moves, for one kind of shop.
type pricer interface {
	// load takes in the path's order, which has changed at the places [from, to), and
	// sets the value and warp of its outcome.
	load(from, to int)
	// price returns the cost after a move, which changes the setup time by so much. If
	// that is not below the limit, it may return any number that is not either. It
	// leaves forbidden changeovers out.
	price(m move, setups int64, limit float64) float64
}

// path is an order, with what it takes to price its moves.
type path struct {
	*problem
	pricer pricer
	// order has the dummy at the places 0 and n+1, and place is its inverse, with n+1
	// for the dummy. into has the changeover before each place.
	order, place []int
	into         []changeover
	// hash adds up those of the changeovers.
	hash uint64
	outcome

	// The cost is the value plus these for each tick of warp, each forbidden
	// changeover and each tick of setup time.
	perWarp, perForbidden, guide float64
	// work counts steps of about two nanoseconds.
	work    int64
	scratch []int
}

type changeover struct {
	setup, length int64
	hash          uint64
}

func newPath(p *problem) *path {
	t := &path{problem: p, order: make([]int, p.n+2), place: make([]int, p.n+1), into: make([]changeover, p.n+2)}
	switch {
	case p.weighsJobs:
		t.pricer = newSums(t)
	case p.hasWindows:
		t.pricer = newWindows(t)
	default:
		t.pricer = tour{t}
	}
	return t
}

func (t *path) cost(o outcome) float64 {
	return t.allowedCost(o.value, o.setups, o.warp) + t.perForbidden*float64(o.forbidden)
}

func (t *path) allowedCost(value, setups, warp int64) float64 {
	return float64(value) + t.guide*float64(setups) + t.perWarp*float64(warp)
}

// arc returns the index of the changeover between the jobs at two places.
func (t *path) arc(from, to int) int { return t.order[from]*(t.n+1) + t.order[to] }

// set makes the path a copy of an order.
func (t *path) set(order []int) {
	from, to := 1, t.n+1
	if t.order[0] == t.n { // It has been set before.
		for from < to && order[from] == t.order[from] {
			from++
		}
		for from < to && order[to-1] == t.order[to-1] {
			to--
		}
	}
	copy(t.order, order)
	t.load(from, to)
}

func (t *path) apply(m move) {
	t.scratch = append(append(append(t.scratch[:0], t.order[m.c:m.d]...), t.order[m.b:m.c]...), t.order[m.a:m.b]...)
	copy(t.order[m.a:], t.scratch)
	t.load(m.a, m.d)
}

func (t *path) load(from, to int) {
	for k := from; k <= to; k++ {
		arc := t.arc(k-1, k)
		mixed := uint64(arc) * 0x9e3779b97f4a7c15
		now := changeover{t.setup[arc], t.length[arc], (mixed ^ mixed>>29) * mixed}
		t.setups, t.hash = t.setups+now.setup-t.into[k].setup, t.hash+now.hash-t.into[k].hash
		t.place[t.order[k]], t.into[k] = k, now
	}
	if t.barred != nil {
		t.forbidden = 0
		for k := range t.n {
			t.forbidden += int64(t.barred[t.arc(k, k+1)])
		}
	}
	t.work += int64(20 + 3*(to-from) + t.n/4)
	t.pricer.load(from, to)
}

// change returns by how much a move changes the sum of a table over the changeovers.
func change[T int8 | int64](t *path, table []T, m move) T {
	sum := table[t.arc(m.a-1, m.c)] + table[t.arc(m.b-1, m.d)] - table[t.arc(m.a-1, m.a)] - table[t.arc(m.b-1, m.b)] - table[t.arc(m.d-1, m.d)]
	if m.b == m.c {
		return sum + table[t.arc(m.d-1, m.a)]
	}
	return sum + table[t.arc(m.d-1, m.b)] + table[t.arc(m.c-1, m.a)] - table[t.arc(m.c-1, m.c)]
}

// price is that of the pricer, with forbidden changeovers. The move changes the
// path's length by so much.
func (t *path) price(m move, length int64, limit float64) float64 {
	if t.barred == nil {
		return t.pricer.price(m, length, limit)
	}
	penalty := t.perForbidden * float64(t.forbidden+int64(change(t, t.barred, m)))
	if cost := t.pricer.price(m, change(t, t.setup, m), limit-penalty); cost < limit-penalty {
		return cost + penalty
	}
	return limit
}

// keeps reports whether a move keeps the precedences.
func (t *path) keeps(m move) bool {
	if t.before == nil {
		return true
	}
	for k := m.b; k < m.d; k++ {
		passed := m.b // The job moves ahead of those at [m.a, passed).
		if k >= m.c {
			passed = m.c
		}
		direct := t.before.direct[t.order[k]]
		t.work += int64(2 + len(direct))
		for _, other := range direct {
			if uint(t.place[other]-m.a) < uint(passed-m.a) {
				return false
			}
		}
	}
	return true
}

// tour prices a shop whose value depends on its setup time alone.
type tour struct{ *path }

func (t tour) load(int, int) { t.value = (t.perMakespan + t.perSetup) * t.setups }

func (t tour) price(_ move, setups int64, _ float64) float64 {
	return t.allowedCost(t.value+(t.perMakespan+t.perSetup)*setups, t.setups+setups, 0)
}
