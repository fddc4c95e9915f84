package heuristic

import (
	"math"

	"github.com/sdstpar/sdstpar/engine/search"
)

const (
	// patience is the number of iterations, for each job, after which a worker that
	// has found nothing restarts.
	patience = 60
	// cool is the factor of the temperature that keeps the search near a good sequence.
	cool = 0.5
)

// worker is one thread's iterated greedy, with restarts: from the incumbent, a
// beam's result or a random order.
type worker struct {
	*Improver
	best *search.Incumbent[int]
	// eager workers restart from any new incumbent. The others keep the search wide.
	eager     bool
	value     int64   // the best makespan since the last restart
	seen      float64 // the incumbent's value when the worker last looked
	restartAt int64   // an iteration
}

// step does a quantum of work, from start if that is not nil.
func (w *worker) step(start *[]int) (work, iterations int64, err error) {
	if start != nil {
		w.restart(*start, cool)
		w.seen = w.best.Run().Value()
	} else {
		w.restartIfDue()
	}
	before := w.greedy.Iterations()
	work = w.advance(quantum)
	if makespan := w.makespan(); makespan < w.value {
		w.note(makespan)
		if _, best := w.best.Best(); float64(makespan) < best {
			w.seen = float64(makespan)
			_, err = w.best.Offer(w.sequence(), "greedy")
		}
	}
	return work, w.greedy.Iterations() - before, err
}

// note records the worker's best makespan, and puts off the restart.
func (w *worker) note(makespan int64) {
	w.value, w.restartAt = makespan, w.greedy.Iterations()+int64(patience*w.in.Jobs())
}

func (w *worker) restart(sequence []int, temperatureFactor float64) {
	w.begin(sequence, temperatureFactor)
	w.note(w.makespan())
}

func (w *worker) restartIfDue() {
	over := w.current == nil || w.greedy.Iterations() >= w.restartAt || w.value < w.scaledAt/2
	// A visit to a window is short, and what it gains can be kept.
	heeds := w.betweenVisits() || (!w.windowed() && w.eager)
	if !over && (!heeds || w.best.Run().Value() >= w.seen) {
		return
	}
	incumbent, best := w.best.Best()
	w.seen = min(best, w.best.Run().Value())
	switch {
	case w.current == nil:
		w.restart(incumbent, 1)
	case !over && w.windowed():
		w.follow(incumbent, int64(best))
	case !over:
		w.restart(incumbent, cool)
	case !w.windowed() && w.rng.IntN(3) == 0:
		w.restart(w.rng.Perm(len(incumbent)), 1)
	default:
		w.restart(incumbent, cool*math.Exp2(2*w.rng.Float64()))
	}
}

// follow takes up an incumbent that another thread has found, most often in
// another window. What this thread has gained in its own is then kept too.
func (w *worker) follow(incumbent []int, makespan int64) {
	order, _ := w.greedy.Best()
	if moved := w.current.Within(incumbent); moved != nil && moved.Makespan(order) < moved.Makespan(moved.Order()) {
		incumbent = moved.Sequence(order)
	}
	w.begin(incumbent, w.temperatureFactor)
	w.note(makespan)
}
