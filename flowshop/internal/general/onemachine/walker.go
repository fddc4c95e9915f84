package onemachine

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
)

const (
	// These shares of the mean setup are the descent's slack, and its sweepSlack while it breeds.
	slackShare = 0.3
	sweepShare = 0.5
	// annealShare of the work goes to long walks from the best order.
	annealShare = 0.25
	// These are a walk's kicks for each job: from a child of the pool, from a random
	// order, and in the first long walk. Each long walk has a fifth more.
	childKicks  = 0.2
	randomKicks = 0.5
	longKicks   = 5.0
	// The share of worse orders that a walk keeps falls to cold: from hot in a long
	// one, and else from warm.
	hot  = 0.25
	warm = 0.1
	cold = 0.02
	// blockShare of the jobs is the longest block of a kick.
	blockShare = 0.3
	// guideShare is what setup time counts for beside the makespan, which is blind to
	// the setups before a wait.
	guideShare = 0.02
)

// walker is one thread's search, a series of walks. A walk is an iterated local
// search: it kicks its order, descends, and keeps or drops the result as in annealing.
// Short walks breed a pool of orders, and long ones start from the best that is known.
type walker struct {
	descent
	random *rand.Rand
	pool   pool

	// kept is the order that kicks start from, and found the best of this walk.
	kept, found solution
	// best is the best of all, and news says that it has not been handed in.
	best solution
	news bool
	// heard is the incumbent's score when the walker last looked.
	heard timing.Score

	// ends has the hashes of orders at which descents have ended.
	ends [1 << 12]uint64

	// long and first say which walk this is, and kicks counts up to its period.
	long, first               bool
	kicks, period, longPeriod int
	// credit is the work that long walks have earned and not used.
	credit      float64
	temperature float64
	// strictness scales the penalties.
	strictness float64
	// descents counts those since it was last read.
	descents int64
}

func newWalker(p *problem, order []int, seed, stream uint64) *walker {
	w := &walker{random: rand.New(rand.NewPCG(seed, stream)), pool: pool{size: firstPoolSize}, strictness: 10, first: true}
	w.path, w.awake, w.longPeriod = newPath(p), make([]bool, p.n+1), int(longKicks*float64(p.n))
	if p.hasWindows {
		w.guide = guideShare * float64(p.perMakespan)
	}
	w.startLong(order)
	w.setPenalties()
	return w
}

func (w *walker) startLong(order []int) {
	w.start(order, true, w.longPeriod)
	w.longPeriod += w.longPeriod / 5
}

// start begins a walk.
func (w *walker) start(order []int, long bool, period int) {
	if long {
		clear(w.ends[:]) // It tries more moves.
	}
	w.long, w.kicks, w.period = long, 0, max(1, period)
	w.kept.order, w.found.order = w.kept.order[:0], nil
	w.set(order)
	w.note()
	for _, job := range w.order {
		w.wake(job)
	}
	// In a tour no move gains that does not shorten it, and the exchanges find all that do.
	if w.slack = 1; w.weighsJobs || w.hasWindows {
		w.slack, w.sweepSlack = int64(math.Ceil(slackShare*w.meanSetup)), never
	}
	if w.weighsJobs && !long {
		w.sweepSlack = 1 + int64(sweepShare*w.meanSetup)
	}
}

// turn ends a walk, and begins the next.
func (w *walker) turn() {
	if w.first = false; !w.long {
		w.work += w.pool.add(w.found)
	}
	switch n := float64(w.n); {
	case w.credit > 0:
		w.startLong(w.best.order)
	case w.pool.full():
		w.start(w.repaired(w.pool.cross(w.random)), false, int(childKicks*n))
	default:
		for range min(w.n, reach) {
			w.kick()
		}
		w.start(w.order, false, int(randomKicks*n))
	}
}

// advance does about that much work.
func (w *walker) advance(work int64) {
	for w.work = 0; w.work < work; {
		before := w.work
		w.step()
		if spent := float64(w.work - before); w.long {
			w.credit -= (1 - annealShare) * spent
		} else {
			w.credit += annealShare * spent
		}
	}
}

func (w *walker) step() {
	if len(w.queue) > 0 {
		if w.improve() {
			w.note()
			// Most descents lead to an order at which one has ended before.
			if w.ends[w.hash%uint64(len(w.ends))] == w.hash {
				w.rest()
			}
		}
		return
	}
	if w.weighsJobs && w.meanSetup == 0 {
		w.tidy()
		w.note()
	}
	w.descents++
	w.ends[w.hash%uint64(len(w.ends))] = w.hash
	w.judge()
	if w.kicks++; w.kicks > w.period {
		w.turn()
		return
	}
	w.kick()
	w.note()
}

func (w *walker) note() {
	if w.found.take(w.path) && w.best.take(w.path) {
		w.news = true
	}
}

// learn keeps an order from elsewhere if it is the best, and goes on with its own.
func (w *walker) learn(order []int) {
	own := slices.Clone(w.order)
	w.set(order)
	w.news = w.best.take(w.path)
	w.set(own)
}

// judge keeps the order that a descent has reached, or goes back to the one before.
func (w *walker) judge() {
	w.work += 100
	if worse := w.cost(w.outcome) - w.cost(w.kept.outcome); len(w.kept.order) == 0 || worse <= 0 || w.tolerates(worse) {
		w.kept = solution{append(w.kept.order[:0], w.order...), w.outcome}
	} else {
		w.set(w.kept.order)
	}
	// The penalties settle where half of the orders keep the rules.
	if w.feasible() {
		w.strictness = max(1, w.strictness/1.01)
	} else {
		w.strictness = min(1e15, w.strictness*1.01)
	}
	w.setPenalties()
}

// tolerates draws whether to keep an order that is worse by so much. The temperature
// follows the share that should be kept, so it needs no scale.
func (w *walker) tolerates(worse float64) bool {
	// A large shop may have time for one walk only, and no use for a cooling that is cut short.
	if w.first {
		return false
	}
	if w.temperature == 0 {
		w.temperature = worse / 4
	}
	first := warm
	if w.long {
		first = hot
	}
	share := first * math.Pow(cold/first, float64(w.kicks)/float64(w.period))
	if worse < w.temperature*w.random.ExpFloat64() {
		w.temperature *= 1 - 0.1*(1-share)
		return true
	}
	w.temperature *= 1 + 0.1*share
	return false
}

func (w *walker) setPenalties() {
	w.perWarp = w.strictness * float64(max(1, w.perMakespan+w.perSetup))
	w.perForbidden = w.strictness * max(w.meanStep, float64(w.best.value)/float64(w.n))
}

// kick lets two random blocks change places. It tries ever shorter ones until the
// precedences allow it.
func (w *walker) kick() {
	longest := max(3, blockShare*float64(min(w.n, reach)))
	draw := func() int {
		u := w.random.Float64()
		return int(u * u * longest)
	}
	for range 30 {
		w.work += 30
		first, middle, second := 1+draw(), draw(), 1+draw()
		if room := w.n - first - middle - second; room >= 0 {
			a := 1 + w.random.IntN(room+1)
			if m := (move{a, a + first, a + first + middle, a + first + middle + second}); w.keeps(m) {
				w.perform(m)
				return
			}
		}
		longest = max(2, longest*0.9)
	}
}
