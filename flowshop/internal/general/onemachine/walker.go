package onemachine

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
)

const (
	// These shares of the mean setup are the descent's slack and sweepSlack.
	slackShare = 0.3
	sweepShare = 1e6
	// The share of worse orders that are kept falls from hot to cold in each cooling.
	hot  = 0.3
	cold = 0.02
	// The first cooling has so many kicks for each job, and each has growth times more.
	firstPeriod = 10.0
	growth      = 1.2
	// freshShare of the coolings start from a random order, and the rest from the best.
	freshShare = 0.5
	// blockShare of the jobs is the longest block of a kick.
	blockShare = 0.3
	// mostKicks is how many may come before one descent.
	mostKicks = 1.0
	// guideShare is what setup time counts for beside the makespan, which waiting makes blind to it.
	guideShare = 0.1
	// The penalties adapt so that feasibleShare of the orders keep the rules.
	feasibleShare = 0.5
)

// walker is one thread's iterated local search: it kicks its order, descends, and
// keeps or drops the result as in annealing. Each cooling is longer than the last.
type walker struct {
	descent
	random *rand.Rand

	// kept is the order that kicks start from.
	kept        []int
	keptOutcome outcome
	// best is the best order that it knows, and news says that it has not been handed in.
	best        []int
	bestOutcome outcome
	news        bool
	// heard is the incumbent's score when it last looked.
	heard timing.Score

	// kicks counts those of this cooling, up to period.
	kicks, period int
	temperature   float64
	// strictness scales the penalties.
	strictness float64
	// descents counts those since it was last read.
	descents int64
}

func newWalker(p *problem, order []int, seed, stream uint64) *walker {
	w := &walker{random: rand.New(rand.NewPCG(seed, stream)), period: int(firstPeriod) * p.n, strictness: 10}
	w.path, w.awake = newPath(p), make([]bool, p.n+1)
	w.slack = 1
	if p.weighsJobs || p.hasWindows {
		w.slack, w.sweepSlack = int64(math.Ceil(slackShare*p.meanSetup)), 1+int64(min(never, sweepShare*p.meanSetup))
	}
	if p.hasWindows {
		w.guide = guideShare * float64(p.perMakespan)
	}
	w.setPenalties()
	w.startFrom(order)
	return w
}

// startFrom begins a cooling.
func (w *walker) startFrom(order []int) {
	w.set(order)
	w.note()
	w.kept, w.kicks = w.kept[:0], 0
	for _, job := range w.order {
		w.wake(job)
	}
}

// learn notes an order from elsewhere, and goes on with its own.
func (w *walker) learn(order []int) {
	own := slices.Clone(w.order)
	w.set(order)
	w.note()
	w.set(own)
}

// advance does about that much work.
func (w *walker) advance(work int64) {
	for w.work = 0; w.work < work; {
		if len(w.queue) > 0 {
			if w.improve() {
				w.note()
			}
			continue
		}
		w.descents++
		w.judge()
		if w.kicks++; w.kicks > w.period {
			w.period = int(float64(w.period)*growth) + 1
			if w.random.Float64() < freshShare {
				for range w.n {
					w.kick()
				}
				w.startFrom(w.order)
			} else {
				w.startFrom(w.best)
			}
			continue
		}
		for range 1 + w.random.IntN(int(mostKicks)) {
			w.kick()
		}
		w.note()
	}
}

// better ranks by the rules that are broken, and then by value.
func (o outcome) better(other outcome) bool {
	if o.forbidden != other.forbidden {
		return o.forbidden < other.forbidden
	}
	return o.warp < other.warp || o.warp == other.warp && o.value < other.value
}

// note keeps the path's order if it is the best so far.
func (w *walker) note() {
	if w.best == nil || w.better(w.bestOutcome) {
		w.best, w.bestOutcome, w.news = append(w.best[:0], w.order...), w.outcome, true
	}
}

// judge keeps the order that a descent has reached, or goes back to the one before.
// The temperature follows a falling share of worse orders to keep, so it needs no scale.
func (w *walker) judge() {
	w.work += 100
	worse := w.cost(w.outcome) - w.cost(w.keptOutcome)
	keep := len(w.kept) == 0 || worse <= 0
	if !keep {
		if w.temperature == 0 {
			w.temperature = worse
		}
		share := hot * math.Pow(cold/hot, float64(w.kicks)/float64(w.period))
		if keep = worse < w.temperature*w.random.ExpFloat64(); keep {
			w.temperature *= 1 - 0.1*(1-share)
		} else {
			w.temperature *= 1 + 0.1*share
		}
	}
	if keep {
		w.kept, w.keptOutcome = append(w.kept[:0], w.order...), w.outcome
	} else {
		w.set(w.kept)
	}
	if w.feasible() {
		w.strictness = max(1, w.strictness*(1-0.02*(1-feasibleShare)))
	} else {
		w.strictness = min(1e6, w.strictness*(1+0.02*feasibleShare))
	}
	w.setPenalties()
}

func (w *walker) setPenalties() {
	w.perWarp = w.strictness * float64(max(1, w.perMakespan+w.perSetup))
	w.perForbidden = w.strictness * max(w.meanStep, float64(w.bestOutcome.value)/float64(w.n))
}

// kick lets two random blocks change places. It tries ever shorter ones until the
// precedences allow it.
func (w *walker) kick() {
	longest := max(3, blockShare*float64(min(w.n, reach)))
	for range 30 {
		w.work += 30
		draw := func() int { u := w.random.Float64(); return int(u * u * longest) }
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
