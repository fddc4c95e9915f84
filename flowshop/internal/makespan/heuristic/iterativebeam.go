package heuristic

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/beam"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
	"github.com/sdstpar/sdstpar/instance"
)

const (
	// growth widens the beam after a stage that found a better schedule. After
	// another it grows half as fast, since luck then counts as much as width.
	growth = 4
	// windowShare is the work on windows, and leastGreedyShare that of iterated greedy, for
	// each unit of a pass.
	windowShare, leastGreedyShare = 0.4, 0.15
	// trialStages try every softness on the shop.
	trialStages = 3
	// widestFamilyPass is ample, as a family's jobs have few good orders.
	widestFamilyPass = 4096
)

func softnesses() [2]float64 { return [2]float64{1, 0.5} }

// iterativeBeam is iterative beam search. It works in stages of growing width: a
// pass over the whole shop, passes over windows of the result, and then a while in
// which iterated greedy has all threads.
type iterativeBeam struct {
	in   *instance.Instance
	best *search.Incumbent[int]
	// clock and greedyWork are only read.
	clock      *clock
	greedyWork func() int64

	// work is that of all passes, and result the last one's, until it is taken.
	work   atomic.Int64
	result atomic.Pointer[[]int]

	post   func(*taskGroup) bool
	closed bool
	rng    *rand.Rand
	shop   *instance.Instance // as the beam sees it
	scale  window.Scale
	beam   beam.Beam
	memory beamMemory

	stage, width int
	scores       [2]float64 // the sum of the makespans that each softness gave
	stateTime    float64    // the seconds for a state and level in the last stage
	greedyShare  float64    // the work of iterated greedy for each unit of a pass
}

// solution is a sequence, which never changes, and its makespan.
type solution struct {
	sequence []int
	makespan int64
}

func newIterativeBeam(in *instance.Instance, best *search.Incumbent[int], seed uint64, c *clock, greedyWork func() int64) *iterativeBeam {
	return &iterativeBeam{
		in: in, best: best, clock: c, greedyWork: greedyWork,
		shop: in, rng: rand.New(rand.NewPCG(seed, 0)), memory: beamMemory{budget: best.Run().Budget()},
	}
}

// takeResult returns a pass's sequence that is worth a local search, once; or nil.
func (b *iterativeBeam) takeResult() *[]int {
	if b.result.Load() == nil {
		return nil
	}
	return b.result.Swap(nil)
}

func (b *iterativeBeam) run(post func(*taskGroup) bool) (err error) {
	b.post = post
	defer b.memory.release()
	// A short limit goes to iterated greedy, not to a pass that would not end.
	b.yield(float64(beam.FixedWork(b.in.Jobs(), b.in.Machines())) / 8)
	scaledAt := math.Inf(1)
	for familyWidth := 64; err == nil && !b.closed; {
		sequence, makespan := b.best.Best()
		// A schedule with a forbidden arc says little about the scale.
		if makespan < scaledAt/2 {
			b.calibrate(sequence, int64(makespan))
			scaledAt = makespan
		}
		if starts := b.families(sequence); starts != nil {
			err = b.familyStage(sequence, starts, familyWidth)
			familyWidth = min(familyWidth*11/10, widestFamilyPass)
		} else {
			err = b.wholeStage()
		}
	}
	return err
}

// calibrate measures the scale on a sequence, and starts the stages afresh.
func (b *iterativeBeam) calibrate(sequence []int, makespan int64) {
	n, m := b.in.Jobs(), b.in.Machines()
	b.capSetups(setupCap(b.in, sequence, makespan))
	b.scale, b.stage, b.scores = window.New(b.in, sequence, 0, n).Scale(), 0, [2]float64{}
	// Narrower passes would cost hardly less.
	b.width = max(16, int(beam.FixedWork(n, m)/(4*int64(n)*beam.StateWork(m))))
}

// each is the beam's way to run tasks.
func (b *iterativeBeam) each(tasks int, do func(task int)) bool {
	work := b.work.Add(b.beam.TakeWork())
	b.closed = b.closed || (tasks > 0 && !b.post(&taskGroup{tasks: int64(tasks), do: do, postedAt: work}))
	return !b.closed
}

// yield leaves all threads to iterated greedy for that much work.
func (b *iterativeBeam) yield(work float64) {
	b.closed = b.closed || !b.post(&taskGroup{tasks: 1, do: func(int) {}, notBefore: b.greedyWork() + 1 + int64(work)})
}

// wholeStage passes over the whole shop, then over windows, and yields: the longer,
// the further the beam is behind.
func (b *iterativeBeam) wholeStage() error {
	_, best := b.best.Best()
	began, work := b.clock.now(), b.work.Load()
	widths, lead := b.widthRule(), kernel.Direction(b.stage%2)
	found, err := b.passWhole(lead, widths)
	if err != nil {
		return err
	}
	work = max(quantum, b.work.Load()-work)
	b.stateTime = (b.clock.now() - began) / float64(max(1, widths.states))
	deficit, wider := b.deficit(found, best), growth*min(b.width, b.beam.Peak()+1)
	if b.greedyShare = leastGreedyShare; deficit >= 0 {
		b.greedyShare, wider = min(20, 0.5+deficit*deficit), wider/2
	}
	b.stage, b.width = b.stage+1, b.memory.widen(b.in.Jobs(), b.in.Machines(), wider)
	// A pass that is far behind had to join its leftover jobs by a forbidden arc,
	// and may be good once that is gone.
	if deficit <= 1 || (found.sequence != nil && float64(found.makespan) > 2*best) {
		found, err = b.passWindows(found, lead, int64(windowShare*float64(work)))
		b.result.Store(&found.sequence)
	}
	b.yield(b.greedyShare * float64(work))
	return err
}

// deficit says how far a solution is behind a makespan. Up to 1, which is about 1% on
// the public instances, more width or polish may well catch up.
func (b *iterativeBeam) deficit(found solution, makespan float64) float64 {
	if found.sequence == nil {
		return math.Inf(1)
	}
	return (float64(found.makespan) - makespan) / (0.015 * float64(b.in.Jobs()) * (b.scale.Processing + b.scale.Setup))
}

// pass runs the beam on a window and offers the result. That has no sequence if the
// memory does not allow for a pass, or the search was closed.
func (b *iterativeBeam) pass(over *window.Window, settings beam.Settings, widths *widthRule, source string) (solution, error) {
	var order []int
	if widths.most = b.memory.reserve(over.Jobs(), over.Machines(), widths.most); widths.most > 0 && !b.closed {
		order = b.beam.Pass(over, settings, widths.width, b.each)
	}
	if order == nil {
		return solution{makespan: math.MaxInt64}, nil
	}
	sequence := over.Sequence(order)
	_, err := b.best.Offer(sequence, source)
	return solution{sequence, window.Whole(b.in).Makespan(sequence)}, err
}

// passWhole runs the beam on all jobs: in the first stages with each softness,
// later with about the one that did best.
func (b *iterativeBeam) passWhole(lead kernel.Direction, widths *widthRule) (best solution, err error) {
	settings := beam.Settings{Scale: b.scale, Lead: lead}
	if b.stage >= trialStages || widths.timed() {
		leader := slices.Index(b.scores[:], slices.Min(b.scores[:]))
		settings.Softness = softnesses()[leader] * math.Exp2(0.6*b.rng.Float64()-0.3)
		return b.pass(window.Whole(b.shop), settings, widths, "beam")
	}
	for k, softness := range softnesses() {
		settings.Softness = softness
		found, err := b.pass(window.Whole(b.shop), settings, widths, "beam")
		if err != nil {
			return found, err
		}
		if b.scores[k] += float64(found.makespan); k == 0 || found.makespan < best.makespan {
			best = found
		}
	}
	return best, nil
}

// passWindows runs the beam on windows of a pass's result, for about that much work. They
// lie where the two ends met, since the pass had only leftover jobs there. Windows
// elsewhere were measured to gain nothing.
func (b *iterativeBeam) passWindows(current solution, lead kernel.Direction, work int64) (solution, error) {
	const shortest, longest, shifts, levels = 25.0, 70.0, 8, 400
	n, end := b.in.Jobs(), b.work.Load()+work
	width := max(16, int(work/(levels*beam.StateWork(b.in.Machines()))))
	for n > 8 && b.work.Load() < end {
		size := min(n*3/4, int(shortest*math.Pow(longest/shortest, b.rng.Float64())))
		low := b.rng.IntN(min(n-size, shifts) + 1)
		if lead == kernel.Forward {
			low = n - size - low
		}
		settings := beam.Settings{Scale: b.scale, Softness: math.Exp2(1.5*b.rng.Float64() - 1), Lead: kernel.Direction(b.rng.IntN(2))}
		found, err := b.pass(window.New(b.shop, current.sequence, low, low+size), settings, steady(width), "window")
		if err != nil || found.sequence == nil {
			return current, err
		}
		if found.makespan <= current.makespan {
			current = found
		}
	}
	return current, nil
}
