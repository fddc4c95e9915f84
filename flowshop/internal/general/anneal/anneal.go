// Package anneal is simulated annealing on block moves and swaps, eight at a time. It
// cools again and again, each time for longer.
package anneal

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/lanes"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/moves"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
)

const (
	// The temperature is steered so that a share of the batches goes uphill. A cooling starts
	// at a share between hottest and mildest, and ends at coldest.
	hottest, mildest, coldest = 0.2, 0.04, 0.005
	// A cooling has at first so many batches for each job, and then grows by a factor.
	firstCooling, growth = 400, 1.25
	// These are the shares of the batches that swap, that move several jobs together, and
	// that do not start beside the job. The last pass over about reach places.
	swaps, blocks, far, reach = 0.45, 0.4, 0.5, 12
	// These are the most jobs in a block that is shifted, and in one that is swapped.
	longestShift, longestSwap = 7, 3
)

// step is the number of batches between two adjustments of temperature and penalties.
const step = 64

// Search is one thread's search.
type Search struct {
	line   *lanes.Line
	tariff *lanes.Tariff
	random *rand.Rand
	found  func(sequence []int)

	record     timing.Score
	best       []int
	unreported bool

	temperature  float64
	done, length float64 // of this cooling, in batches
	start        float64 // the share that goes uphill at its start
	place        int
	batch        []moves.Move
}

// New returns a search that must be given a start by [Search.Restart]. It calls found
// with sequences that seem better than any that it knows.
func New(model *lanes.Model, rules *moves.Rules, random *rand.Rand, found func(sequence []int)) *Search {
	return &Search{line: lanes.NewLine(model, rules), random: random, found: found}
}

// Cold reports whether the cooling has ended.
func (s *Search) Cold() bool { return s.done >= s.length }

// Sequence returns the current one, which must not be changed.
func (s *Search) Sequence() []int { return s.line.Order.Jobs }

// Restart begins a cooling from a sequence that keeps frozen jobs and precedences.
func (s *Search) Restart(sequence []int) {
	if s.tariff == nil {
		s.tariff = lanes.NewTariff(s.line, sequence)
		s.temperature = 1
	}
	s.line.Set(sequence, s.tariff.Rates())
	s.record = s.line.Outcome().Score
	s.tariff.Refocus(s.record, s.random)
	s.line.Set(sequence, s.tariff.Rates())
	s.done, s.length = 0, max(s.length*growth, firstCooling*float64(len(sequence)))
	s.start = hottest * math.Pow(mildest/hottest, s.random.Float64())
}

// Step tries some batches of moves, and returns its work.
func (s *Search) Step() time.Duration {
	l, uphill := s.line, 0.0
	l.Work += step * 150
	for range step {
		if s.draw(); len(s.batch) == 0 {
			continue
		}
		best, rise := l.Best(s.batch, float32(s.temperature*s.random.ExpFloat64()))
		if best < 0 {
			continue
		}
		if l.Apply(s.batch[best]); rise > 0 && float64(rise) > s.temperature/100 {
			uphill++
		} else if score := l.Outcome().Score; score.Compare(s.record) < 0 {
			s.record, s.best, s.unreported = score, append(s.best[:0], l.Order.Jobs...), true
		}
	}
	s.done += step
	wanted := step * s.start * math.Pow(coldest/s.start, min(1, s.done/s.length))
	pace := min(0.3, max(0.01, 100*step/s.length))
	s.temperature = min(max(s.temperature*math.Exp(pace*max(-2, 1-uphill/wanted)), 1e-9), 1e9)
	if s.tariff.Adapts() {
		s.tariff.Adapt(l.Outcome(), s.record, 1)
		l.Set(l.Order.Jobs, s.tariff.Rates())
	}
	if s.unreported {
		s.unreported = false
		s.found(s.best)
	}
	return l.TakeWork()
}

// draw fills the batch with moves of one job or block to neighbouring places.
func (s *Search) draw() {
	o := s.line.Order
	first, n := o.First(), len(o.Jobs)
	if s.batch = s.batch[:0]; n-first < 2 {
		return
	}
	// Going down the line lets the slopes be worked out only as they are needed.
	if s.place--; s.place < first {
		s.place = n - 1
	}
	from, to, other := s.place, s.place+1, 1
	swap, forward := s.random.Float64() < swaps, s.random.IntN(2) == 0
	if block := s.random.Float64() < blocks; block && swap {
		to, other = min(n, to+s.random.IntN(longestSwap)), 1+s.random.IntN(longestSwap)
	} else if block {
		to = min(n, to+1+s.random.IntN(1+s.random.IntN(longestShift-1)))
	}
	lowest, highest := o.Gaps(from, to)
	if from == lowest || to == highest {
		forward = from == lowest
	}
	room, skip := from-lowest, 0
	if forward {
		room = highest - to
	}
	if room > kernel.Lanes && s.random.Float64() < far {
		skip = int(reach*s.random.ExpFloat64()+4) % (room - kernel.Lanes + 1)
	}
	for distance := skip + 1; distance <= min(room, skip+kernel.Lanes); distance++ {
		m := moves.Move{A: from - distance, B: from, C: from, D: to}
		if forward {
			m = moves.Move{A: from, B: to, C: to, D: to + distance}
		}
		if swap && forward {
			m.C = max(m.B, m.D-other)
		} else if swap {
			m.B = min(m.C, m.A+other)
		}
		if !swap || o.Allows(m) {
			s.batch = append(s.batch, m)
		}
	}
}
