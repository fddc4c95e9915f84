package heuristic

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/beam"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/part"
	"github.com/sdstpar/sdstpar/instance"
)

const (
	// growth widens the beam after a round that found a better schedule. After
	// another it grows half as fast, since luck then counts as much as width.
	growth = 4
	// mendShare is the work on windows, and leastRest that of iterated greedy, for
	// each unit of a pass.
	mendShare, leastRest = 0.4, 0.15
	// trialRounds try every softness on the shop.
	trialRounds = 3
	// widestFamilyPass is ample, as a family's jobs have few good orders.
	widestFamilyPass = 4096
)

func softnesses() [2]float64 { return [2]float64{1, 0.5} }

// planner decides what the beam does, and when iterated greedy has all threads.
// It works in rounds of growing width: a pass over the whole shop, passes over
// windows of the result, and a rest.
type planner struct {
	*Search
	post   func(*batch) bool
	closed bool
	rng    *rand.Rand
	shop   *instance.Instance // as the beam sees it
	scale  part.Scale
	beam   beam.Beam
	memory allowance

	round, width int
	scores       [2]float64 // the sum of the makespans that each softness gave
	stateTime    float64    // the seconds for a state and level in the last round
	rest         float64    // the work of iterated greedy for each unit of a pass
}

// solution is a sequence, which never changes, and its makespan.
type solution struct {
	sequence []int
	makespan int64
}

func newPlanner(s *Search) *planner {
	return &planner{Search: s, shop: s.in, rng: rand.New(rand.NewPCG(s.seed, 0)), memory: allowance{budget: s.best.Run().Budget()}}
}

func (p *planner) run(post func(*batch) bool) (err error) {
	p.post = post
	defer p.memory.release()
	// A short limit goes to iterated greedy, not to a pass that would not end.
	p.wait(float64(beam.FixedWork(p.in.Jobs(), p.in.Machines())) / 8)
	scaledAt := math.Inf(1)
	for familyWidth := 64; err == nil && !p.closed; {
		sequence, makespan := p.best.Best()
		// A schedule with a forbidden arc says little about the scale.
		if makespan < scaledAt/2 {
			p.calibrate(sequence, int64(makespan))
			scaledAt = makespan
		}
		if starts := p.families(sequence); starts != nil {
			err = p.familyRound(sequence, starts, familyWidth)
			familyWidth = min(familyWidth*11/10, widestFamilyPass)
		} else {
			err = p.wholeRound()
		}
	}
	return err
}

// calibrate measures the scale on a sequence, and starts the rounds afresh.
func (p *planner) calibrate(sequence []int, makespan int64) {
	n, m := p.in.Jobs(), p.in.Machines()
	p.capSetups(ceiling(p.in, sequence, makespan))
	p.scale, p.round, p.scores = part.New(p.in, sequence, 0, n).Scale(), 0, [2]float64{}
	// Narrower passes would cost hardly less.
	p.width = max(16, int(beam.FixedWork(n, m)/(4*int64(n)*beam.StateWork(m))))
}

// each is the beam's way to run tasks.
func (p *planner) each(tasks int, do func(task int)) bool {
	work := p.beamWork.Add(p.beam.TakeWork())
	p.closed = p.closed || (tasks > 0 && !p.post(&batch{tasks: int64(tasks), do: do, postedAt: work}))
	return !p.closed
}

// wait leaves all threads to iterated greedy for that much work.
func (p *planner) wait(work float64) {
	p.closed = p.closed || !p.post(&batch{tasks: 1, do: func(int) {}, notBefore: p.greedyWork.Load() + 1 + int64(work)})
}

// wholeRound passes over the whole shop, mends the result, and rests: the longer,
// the further the beam is behind.
func (p *planner) wholeRound() error {
	_, best := p.best.Best()
	began, work := p.clock.now(), p.beamWork.Load()
	pace, lead := p.pace(), kernel.Direction(p.round%2)
	found, err := p.passWhole(lead, pace)
	if err != nil {
		return err
	}
	work = max(quantum, p.beamWork.Load()-work)
	p.stateTime = (p.clock.now() - began) / float64(max(1, pace.states))
	lag, wider := p.lag(found, best), growth*min(p.width, p.beam.Peak()+1)
	if p.rest = leastRest; lag >= 0 {
		p.rest, wider = min(20, 0.5+lag*lag), wider/2
	}
	p.round, p.width = p.round+1, p.memory.widen(p.in.Jobs(), p.in.Machines(), wider)
	// A pass that is far behind had to join its leftover jobs by a forbidden arc,
	// and may be good once that is mended.
	if lag <= 1 || (found.sequence != nil && float64(found.makespan) > 2*best) {
		found, err = p.mend(found, lead, int64(mendShare*float64(work)))
		p.fresh.Store(&found.sequence)
	}
	p.wait(p.rest * float64(work))
	return err
}

// lag says how far a solution is behind a makespan. Up to 1, which is about 1% on
// the public instances, more width or polish may well catch up.
func (p *planner) lag(found solution, makespan float64) float64 {
	if found.sequence == nil {
		return math.Inf(1)
	}
	return (float64(found.makespan) - makespan) / (0.015 * float64(p.in.Jobs()) * (p.scale.Processing + p.scale.Setup))
}

// pass runs the beam on a part and offers the result. That has no sequence if the
// memory does not allow for a pass, or the search was closed.
func (p *planner) pass(over *part.Part, style beam.Style, pace *pace, source string) (solution, error) {
	var order []int
	if pace.most = p.memory.reserve(over.Jobs(), over.Machines(), pace.most); pace.most > 0 && !p.closed {
		order = p.beam.Pass(over, style, pace.width, p.each)
	}
	if order == nil {
		return solution{makespan: math.MaxInt64}, nil
	}
	sequence := over.Sequence(order)
	_, err := p.best.Offer(sequence, source)
	return solution{sequence, part.Whole(p.in).Makespan(sequence)}, err
}

// passWhole runs the beam on all jobs: in the first rounds with each softness,
// later with about the one that did best.
func (p *planner) passWhole(lead kernel.Direction, pace *pace) (best solution, err error) {
	style := beam.Style{Scale: p.scale, Lead: lead}
	if p.round >= trialRounds || pace.timed() {
		leader := slices.Index(p.scores[:], slices.Min(p.scores[:]))
		style.Softness = softnesses()[leader] * math.Exp2(0.6*p.rng.Float64()-0.3)
		return p.pass(part.Whole(p.shop), style, pace, "beam")
	}
	for k, softness := range softnesses() {
		style.Softness = softness
		found, err := p.pass(part.Whole(p.shop), style, pace, "beam")
		if err != nil {
			return found, err
		}
		if p.scores[k] += float64(found.makespan); k == 0 || found.makespan < best.makespan {
			best = found
		}
	}
	return best, nil
}

// mend runs the beam on windows of a pass's result, for about that much work. They
// lie where the two ends met, since the pass had only leftover jobs there. Windows
// elsewhere were measured to gain nothing.
func (p *planner) mend(current solution, lead kernel.Direction, work int64) (solution, error) {
	const shortest, longest, shifts, levels = 25.0, 70.0, 8, 400
	n, end := p.in.Jobs(), p.beamWork.Load()+work
	width := max(16, int(work/(levels*beam.StateWork(p.in.Machines()))))
	for n > 8 && p.beamWork.Load() < end {
		size := min(n*3/4, int(shortest*math.Pow(longest/shortest, p.rng.Float64())))
		low := p.rng.IntN(min(n-size, shifts) + 1)
		if lead == kernel.Forward {
			low = n - size - low
		}
		style := beam.Style{Scale: p.scale, Softness: math.Exp2(1.5*p.rng.Float64() - 1), Lead: kernel.Direction(p.rng.IntN(2))}
		found, err := p.pass(part.New(p.shop, current.sequence, low, low+size), style, steady(width), "window")
		if err != nil || found.sequence == nil {
			return current, err
		}
		if found.makespan <= current.makespan {
			current = found
		}
	}
	return current, nil
}
