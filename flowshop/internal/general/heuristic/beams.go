package heuristic

import (
	"math"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/beam"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/lanes"
	"github.com/sdstpar/sdstpar/instance"
)

// beamer is what the two uses of the beam have in common.
type beamer struct {
	*worker
	line   *lanes.Line
	pass   *beam.Pass
	memory int64
	tariff *lanes.Tariff
	rates  kernel.Rates
	prices beam.Prices
	// busy says that a pass is under way.
	busy bool
}

func newBeamer(w *worker, model *lanes.Model, memory int64) beamer {
	line := lanes.NewLine(model, w.rules)
	return beamer{worker: w, line: line, pass: beam.New(line, w.rules), memory: memory}
}

// load sets the line to a sequence, at today's penalties.
func (b *beamer) load(sequence []int) {
	if b.tariff == nil {
		b.tariff = lanes.NewTariff(b.line, sequence)
	}
	b.rates = b.tariff.Rates()
	b.line.Set(sequence, b.rates)
}

// start begins a pass, of the width or of what fits in memory.
func (b *beamer) start(from, to int, width float64, style beam.Style) {
	b.pass.Start(from, to, b.pass.Fit(to-from, int(width), b.memory), b.rates, &b.prices, style)
	b.busy = true
}

// advance goes on with the pass. Its work includes all that was done on the line.
func (b *beamer) advance() (work time.Duration) {
	work, ended := b.pass.Step(shortestTurn / 4)
	if b.busy = !ended; ended && b.tariff.Adapts() {
		b.tariff.Adapt(b.line.Outcome(), b.score, 8)
	}
	return work + b.line.TakeWork()
}

// firstStyle returns the one that did best on the public shops with such an objective.
func (b *beamer) firstStyle() beam.Style {
	switch factors := b.shop.Levels[0].Factors; {
	case factors[instance.Completion] > 0 && slices.Min(b.shop.Rules.Weight) == slices.Max(b.shop.Rules.Weight):
		return beam.Style{Waste: 1, Tilt: 0.3, Foresight: 0.3, Misfit: 0.4}
	case factors[instance.Completion]+factors[instance.Tardiness]+factors[instance.TardyJobs]+factors[instance.MaxTardiness] > 0:
		return beam.Style{Waste: 1, Tilt: 0.2, Foresight: 1, Recall: 0.1, Misfit: 0.4, Lean: 0.1}
	}
	return beam.Style{Waste: 1, Foresight: 1, Recall: 0.35, Misfit: 0.7, Lean: 0.2}
}

// vary returns a style near another.
func (b *beamer) vary(s beam.Style, by float64) beam.Style {
	noise := func(spread float64) float64 { return by * spread * b.random.NormFloat64() }
	share := func(x, spread float64) float64 { return min(1, max(0, x+noise(spread))) }
	return beam.Style{
		Waste: s.Waste * math.Exp(noise(0.2)), Tilt: s.Tilt + noise(0.25), Foresight: max(0, s.Foresight+noise(0.1)),
		Recall: share(s.Recall, 0.1), Misfit: max(0, s.Misfit+noise(0.2)), Lean: share(s.Lean, 0.1),
	}
}

const (
	// A round has so many trials, each that many times narrower than its last pass.
	trials, narrower = 12, 24
	// widening is the growth of the width from round to round.
	widening = 2.5
	// learning is the share by which each pass moves the prices.
	learning = 0.1
)

// sweeper orders all jobs anew, in rounds. A round tries some styles on narrow beams,
// moves towards the best of them, and ends with a wide beam.
type sweeper struct {
	beamer
	width float64
	tried int
	// centre is the style of the wide beam, and trying that of the pass under way.
	centre, trying, winner beam.Style
	least                  float64 // the winner's cost
}

func newSweeper(w *worker, model *lanes.Model, memory int64) *sweeper {
	s := &sweeper{beamer: newBeamer(w, model, memory), width: 16, least: math.Inf(1)}
	s.centre = s.firstStyle()
	return s
}

func (s *sweeper) step() time.Duration {
	if !s.busy {
		s.begin()
	}
	work := s.advance()
	if s.busy {
		return work
	}
	if s.tried++; s.tried > trials {
		s.propose(s.line.Order.Jobs, "beam")
		s.tried, s.least = 0, math.Inf(1)
		s.width = max(s.width, float64(s.pass.Fit(s.shop.Jobs, int(s.width*widening), s.memory)))
		s.tariff.Refocus(s.score, s.random)
		return work
	}
	if s.note(s.line.Order.Jobs, "beam"); s.line.Cost() < s.least {
		s.least, s.winner = s.line.Cost(), s.trying
	}
	return work
}

func (s *sweeper) begin() {
	if s.tried == 0 {
		s.load(s.lead)
	}
	s.prices.Learn(s.line, &s.rates, max(learning, 4/s.width))
	s.prices.Urge(s.line, &s.rates)
	width := s.width
	if s.tried < trials {
		s.trying, width = s.vary(s.centre, 1), width/narrower
	} else {
		s.centre = s.centre.Towards(s.winner, 0.5)
		s.trying = s.centre
	}
	s.start(s.line.Order.First(), s.shop.Jobs, width, s.trying)
}

const (
	// A window has from shortest to longest jobs.
	shortestWindow, longestWindow = 10, 50
	// The width starts at firstWidth, and grows once each place has been in so many
	// windows without a gain.
	firstWidth, covers = 16, 4
	// windowVariety is how far their styles spread, compared with those of a sweeper's trials.
	windowVariety = 1.5
)

// windows orders the jobs of one stretch of a sequence anew, again and again.
type windows struct {
	beamer
	current   []int
	cost      float64 // of current, as the pass began
	led, seen []int   // the last lead and rival that it knew
	// width is that of the passes, and widest the most that the lead has been given.
	width, widest float64
	failed        float64 // the windows' lengths since the last gain
	length        int
}

func newWindows(w *worker, model *lanes.Model, memory int64) *windows {
	return &windows{beamer: newBeamer(w, model, memory), width: firstWidth, widest: firstWidth}
}

func (w *windows) step() time.Duration {
	if !w.busy {
		w.choose()
		w.begin()
	}
	work := w.advance()
	if w.busy {
		return work
	}
	w.failed += float64(w.length)
	if cost := w.line.Cost(); cost <= w.cost {
		if w.current = slices.Clone(w.line.Order.Jobs); cost < w.cost {
			w.failed = 0
		}
		if w.note(w.current, "window") {
			w.led = w.lead
		}
	}
	return work
}

// choose takes up a new lead at once. Once all widths so far have failed, it turns to a
// new rival, or else back to the lead at twice the width.
func (w *windows) choose() {
	switch {
	case !same(w.led, w.lead):
		w.current, w.led, w.width, w.failed = w.lead, w.lead, firstWidth, 0
	case w.failed < covers*float64(w.shop.Jobs):
	case w.width < w.widest:
		w.width, w.failed = min(4*w.width, w.widest), 0
	case w.rival != nil && !same(w.seen, w.rival):
		w.current, w.seen, w.width, w.failed = w.rival, w.rival, firstWidth, 0
	default:
		w.widest = min(2*w.widest, 1e6)
		w.current, w.width, w.failed = w.lead, w.widest, 0
	}
}

func (w *windows) begin() {
	if w.tariff != nil && w.random.IntN(16) == 0 {
		w.tariff.Refocus(w.score, w.random)
	}
	w.load(w.current)
	w.cost = w.line.Cost()
	w.prices.Learn(w.line, &w.rates, 0.5)
	first, n := w.line.Order.First(), w.shop.Jobs
	w.length = min(n-first, int(shortestWindow*math.Pow(float64(longestWindow)/shortestWindow, w.random.Float64())))
	// Windows that would reach past an end stop there, so that the ends get their share.
	from := min(max(first, first-w.length/4+w.random.IntN(n-first-w.length/2+1)), n-w.length)
	w.start(from, from+w.length, w.width, w.vary(w.firstStyle(), windowVariety))
}
