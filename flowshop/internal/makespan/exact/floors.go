package exact

import (
	"context"
	"math"
	"math/bits"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

// floors sums up each end in one number: a cost that the end exceeds in every
// schedule, within its half of the jobs. The bound is the duals' value plus both.
type floors struct {
	*sweeps
	floorState
	gauges [2]*gauge
	crew   team[*floorWalker]
}

// floorState is how far the floors have come.
type floorState struct {
	floor   [2]float64
	ladders [2]ladder
	spent   [2]bool // whether the end's floor can rise no more

	pass *pass
	side side
	// ceiling is what the pass will raise the floor to, unless it is refuted by
	// half a schedule that costs no more.
	ceiling float64
}

func (f *floorState) exhausted() bool { return f.spent[front] && f.spent[back] }

func newFloors(s *sweeps) *floors {
	f := &floors{sweeps: s}
	for _, side := range sides {
		f.gauges[side], f.ladders[side] = s.layout.newGauge(s.shop, side, s.duals), ladder{stride: s.grain() / 8}
	}
	f.crew.hire = func() *floorWalker { return &floorWalker{trail: newTrail(s), floors: f} }
	return f
}

func (f *floors) advance(ctx context.Context, threads int, quota int64) error {
	if f.pass == nil {
		f.begin()
	}
	ladder, rise := &f.ladders[f.side], math.Ceil(f.ceiling-f.floor[f.side]-0.5)
	complete, err := f.pass.advance(ctx, &f.crew, threads, quota, &f.record)
	switch work := f.pass.totalWork(); {
	case complete:
		f.floor[f.side] = f.ceiling
		ladder.passed(rise, work)
	case f.pass.refuted():
		ladder.missed(rise)
		f.spent[f.side] = rise <= max(1, f.grain()/100)
		f.retired = f.exhausted()
	case !ladder.overrun(rise, work):
		return err
	}
	f.pass.close()
	f.pass = nil
	return err
}

// begin starts a pass from the end where a rise is the cheaper.
func (f *floors) begin() {
	price := func(s side) float64 { return f.ladders[s].last / f.ladders[s].rise() }
	if f.side = front; f.spent[front] || (!f.spent[back] && price(back) < price(front)) {
		f.side = back
	}
	rest := f.duals.Value + f.floor[f.side.other()]
	limit := min(math.Round(rest+f.floor[f.side])+f.ladders[f.side].rise(), f.run.Value()-1)
	// The pass shows that every makespan exceeds limit. The margin is for the
	// rounding of this difference.
	f.ceiling = limit - rest + math.Abs(limit)*0x1p-50
	f.pass = f.newPass(limit + 1)
}

// floorWalker searches a subtree of [floors].
type floorWalker struct {
	trail
	floors *floors
	gauge  *gauge
}

func (w *floorWalker) descend(n node) {
	w.gauge = w.floors.gauges[w.floors.side]
	w.replay(w.floors.side, n, w.gauge.weights, w.gauge.price[0])
	prices, inner := 0.0, w.in.Dummy()
	for _, job := range w.ends[w.side] {
		prices, inner = prices+w.gauge.priceOf(inner, int(job)), int(job)
	}
	w.visit(inner, prices, w.allowed(n))
}

// visit searches the node at the end of the trail, whose prices add up to so
// much. Only the task's own node has a set of allowed jobs.
func (w *floorWalker) visit(inner int, prices float64, allowed jobSet) {
	if len(w.ends[w.side]) == min(w.in.Jobs()/2, maxSweepDepth) {
		w.refute(w.side, w.limit)
		return
	}
	step := w.stepFrom(inner)
	step.Price, step.Limit = w.gauge.price[inner], above(w.floors.ceiling-prices-w.gauge.leaving[inner])
	kernel.Extend(w.kernels, step)
	w.count(w.stepWork)
	first := allowed != nil
	if !first {
		allowed = w.rest
	}
	for group := range step.Within {
		step.Within[group] &= allowed[group]
	}
	for group := range step.Within {
		for within := &step.Within[group]; *within != 0; *within &= *within - 1 {
			if w.leaving && !first {
				w.leaveSet(step.Within)
				return
			}
			job := group*kernel.Width + bits.TrailingZeros32(*within)
			w.enter(job)
			w.visit(job, prices+w.gauge.priceOf(inner, job), nil)
			w.exit(job)
			first = false
		}
	}
}
