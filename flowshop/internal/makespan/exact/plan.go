package exact

import (
	"math"
	"math/bits"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

const (
	// budgetGrowth is the ratio of one pass's work to the last's. A final pass is
	// taken when it costs at most finalShare budgets, and any pass is given up when
	// it has cost overrun times what was planned.
	budgetGrowth = 2.5
	finalShare   = 6
	overrun      = 12
	// firstShare is the first pass's work over that of building a table.
	firstShare = 0.3

	// lentFrom is the work, in the same measure, from which passes are lent.
	lentFrom = 24

	probeWork = 50 // beyond that of a step
)

// plan is a pass on the tables.
type plan struct {
	cutoff float64
	work   float64 // as estimated
	// final says that the pass ends the search, and so records nothing.
	final bool
}

// planner chooses passes by sampling their trees.
type planner struct {
	sampler *scout
	budget  float64 // the work that the next pass should take
	// caution multiplies the estimates, once a pass has overrun its own.
	caution  float64
	finals   [2]float64 // the latest estimates of a final pass from each end
	forecast float64    // of all the work to come
}

func newPlanner(s *sweeps) planner {
	return planner{sampler: newScout(s.shop, s.layout), budget: float64(tableWork(s.in.Jobs())) * firstShare / budgetGrowth, caution: 1}
}

func (p *planner) learn(done plan, work float64, complete bool) {
	if complete {
		p.budget *= budgetGrowth
		p.caution = math.Sqrt(p.caution)
	} else {
		p.budget *= math.Sqrt(budgetGrowth)
		p.caution *= math.Sqrt(work / max(done.work, p.budget))
	}
}

// choose plans a final pass if one is affordable, and otherwise the highest that
// fits the budget.
func (t *tables) choose() {
	before := t.sampler.work
	defer func() { t.work += t.sampler.work - before }()
	width := int(max(16, min(t.budget/(200*microsecond), 300)))
	high := t.run.Value()
	final := t.estimate(high, 6*width)
	t.finals[t.side] = final
	if other := t.finals[t.side.other()]; other > 0 {
		// A final pass shrinks about as fast as the passes before it grow.
		least := min(final, other/budgetGrowth)
		t.forecast = min(final, 3*math.Sqrt(least*t.budget)+t.budget)
	}
	if final <= finalShare*t.budget+float64(tableWork(t.in.Jobs())) {
		t.plan, t.stage = plan{cutoff: high, work: final, final: true}, searching
		return
	}
	t.plan, t.stage = plan{cutoff: max(1, math.Floor(t.root.Value/2))}, clearing
	high = min(high, t.reach)
	for high-t.plan.cutoff > max(1, t.grain()/200) && t.plan.work < 0.8*t.budget {
		middle := math.Floor((t.plan.cutoff + high) / 2)
		if work := t.estimate(middle, width); work <= 1.2*t.budget {
			t.plan = plan{cutoff: middle, work: work}
		} else {
			high = middle
		}
	}
	// Beyond their range the tables are no use.
	t.retired = t.reach < t.run.Value() && t.bound >= t.reach-max(2, t.grain()/100)
}

// estimate samples the tree of a pass, keeping about width nodes of each level,
// and returns its work. Nodes with more slack are more likely to be kept, since
// they have the larger subtrees.
func (t *tables) estimate(cutoff float64, width int) float64 {
	s, limit := t.sampler, t.limitFor(cutoff-1)
	offset := t.grain() / 16 / t.unit
	var nodes float64
	var record kernel.Row
	s.face(t.side, t.weights[t.side])
	for s.begin(1); len(s.level) > 0; s.follow() {
		ranks := 0.0
		for parent := range s.level {
			from := &s.level[parent]
			nodes += from.carried
			step := s.stepFrom(from)
			step.Price, step.Limit, step.Guard, step.Deadline = t.overlap, limit, t.guards[t.side], t.deadline()
			for within := kernel.Probe(t.kernels, step, t.of[t.side.other()].rows, from.rest[0], &record); within != 0; within &= within - 1 {
				job := bits.TrailingZeros32(within)
				slack := float64(limit-step.Cost[0][job]) + offset
				rank := from.carried * slack * slack * slack
				s.leads, ranks = append(s.leads, lead{parent, job, rank, from.carried}), ranks+rank
			}
		}
		s.thin(ranks/float64(width), t.rng.Float64())
	}
	return t.caution * nodes * float64(t.layout.stepWork()+probeWork)
}

// thin keeps each lead with a chance of its rank over spacing, and has it stand
// for those that are dropped. The phase, from 0 to 1, decides which.
func (s *scout) thin(spacing, phase float64) {
	kept := s.leads[:0]
	for _, l := range s.leads {
		chance := min(1, l.rank/spacing)
		if phase += chance; phase >= 1 {
			phase--
			l.carried /= chance
			kept = append(kept, l)
		}
	}
	s.leads = kept
}
