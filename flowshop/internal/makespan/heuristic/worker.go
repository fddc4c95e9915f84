package heuristic

import "math"

const (
	// patience is the number of iterations, for each job, that an episode goes on
	// without finding anything.
	patience = 60
	// cool is the heat that keeps a chain near a sequence that is already good.
	cool = 0.5
)

// worker is one thread's iterated greedy. It runs in episodes, each from the
// incumbent, a beam's result or a random order. Workers of even number leave an
// episode for any new incumbent, while the others keep the search wide.
type worker struct {
	*Improver
	number   int
	value    int64   // the episode's best makespan
	seen     float64 // the incumbent's value when the worker last looked
	deadline int64   // the iteration at which the episode ends
}

// polish does a quantum of iterated greedy, and returns its work.
func (s *Search) polish(w *worker) (work int64, err error) {
	s.steer(w)
	iterations := w.chain.Iterations()
	work = w.advance(quantum)
	s.greedyWork.Add(work)
	if makespan := w.makespan(); makespan < w.value {
		w.note(makespan)
		if _, best := s.best.Best(); float64(makespan) < best {
			w.seen = float64(makespan)
			_, err = s.best.Offer(w.sequence(), "greedy")
		}
	}
	if s.counting {
		s.best.Run().Count(w.chain.Iterations() - iterations)
	}
	return work, err
}

// note records the episode's best makespan, and gives the episode more time.
func (w *worker) note(makespan int64) {
	w.value, w.deadline = makespan, w.chain.Iterations()+int64(patience*w.in.Jobs())
}

func (w *worker) beginEpisode(sequence []int, heat float64) {
	w.begin(sequence, heat)
	w.note(w.makespan())
}

// steer begins another episode if that is due.
func (s *Search) steer(w *worker) {
	if w.number == 0 && s.fresh.Load() != nil {
		w.beginEpisode(*s.fresh.Swap(nil), cool)
		w.seen = s.best.Run().Value()
		return
	}
	over := w.part == nil || w.chain.Iterations() >= w.deadline || w.value < w.scaledAt/2
	// A turn on a window is short, and what it gains can be kept.
	heeds := w.betweenTurns() || (!w.windowed() && w.number%2 == 0)
	if !over && (!heeds || s.best.Run().Value() >= w.seen) {
		return
	}
	incumbent, best := s.best.Best()
	w.seen = min(best, s.best.Run().Value())
	switch {
	case w.part == nil:
		w.beginEpisode(incumbent, 1)
	case !over && w.windowed():
		w.follow(incumbent, int64(best))
	case !over:
		w.beginEpisode(incumbent, cool)
	case !w.windowed() && w.rng.IntN(3) == 0:
		w.beginEpisode(w.rng.Perm(len(incumbent)), 1)
	default:
		w.beginEpisode(incumbent, cool*math.Exp2(2*w.rng.Float64()))
	}
}

// follow takes up an incumbent that another thread has found, most often in
// another window. What this thread has gained in its own is then kept too.
func (w *worker) follow(incumbent []int, makespan int64) {
	order, _ := w.chain.Best()
	if moved := w.part.Within(incumbent); moved != nil && moved.Makespan(order) < moved.Makespan(moved.Order()) {
		incumbent = moved.Sequence(order)
	}
	w.begin(incumbent, w.heat)
	w.note(makespan)
}
