// Package relax bounds a shop's makespan by its load rows, without an LP.
//
// A schedule is a tour through the jobs and the dummy. On each machine the
// arcs' loads (see [Load]) add up to at most the makespan, and so does any
// weighted mean over the machines. For given weights the cheapest assignment
// of successors is therefore a bound. [Relaxation] looks for the best weights, and for
// multipliers of subtour cuts where those pay, as with product families.
package relax

import (
	"cmp"
	"context"
	"math"
	"slices"

	"go.uber.org/atomic"

	"github.com/sdstpar/sdstpar/instance"
)

const (
	// tolerance is the share of the bound that is not worth more rounds, and
	// cutWorth the share that new cuts must add.
	tolerance = 2e-5
	cutWorth  = 2e-4
	maxCuts   = 200
	// A stage optimises the multipliers of one list of cuts.
	maxStages      = 8
	maxStageRounds = 400
	patience       = 40 // rounds without a gain that end a stage
)

// Relaxation optimises the multipliers, and describes the best that it has found.
// Any goroutine may call its methods at any time, so that all the methods of a
// solve can share one. Who reads several values takes them from one [Duals].
type Relaxation struct {
	best      atomic.Pointer[Duals]
	tolerated atomic.Float64

	// lock guards the rest. It is a channel so that a wait can end with a context.
	lock   chan struct{}
	pricer *Pricer
	bundle *bundle
	cuts   []cut
	unit   float64 // the price of a cut whose multiplier in the bundle is 1

	reached                  float64 // the bound in round gainedAt
	lastStage                float64 // the bound at the end of the last stage
	stages, rounds, gainedAt int
	separating, converged    bool
}

// New returns an optimiser that has done no work: its weights are equal, and
// its prices and bound are zero.
func New(in *instance.Instance) *Relaxation {
	size, machines := in.Jobs()+1, in.Machines()
	d := &Duals{
		in: in, Weights: slices.Repeat([]float64{1 / float64(machines)}, machines), Loads: make([]float64, machines),
		Out: make([]float64, size), In: make([]float64, size), Successors: make([]int, size),
	}
	for job := range size {
		d.Successors[job] = (job + 1) % size
	}
	r := &Relaxation{lock: make(chan struct{}, 1), pricer: NewPricer(in), bundle: newBundle(machines, d.Weights)}
	r.best.Store(d)
	return r
}

// Tolerate says that gains in the bound below this are not worth more rounds.
func (r *Relaxation) Tolerate(gain float64) { r.tolerated.Store(gain) }

func (r *Relaxation) negligible() float64 { return max(r.tolerated.Load(), tolerance*r.Duals().Value) }

// Improve solves up to that many more assignment problems, and reports whether
// more would gain nothing. It returns soon after ctx ends, and loses no work.
// Calls take turns.
func (r *Relaxation) Improve(ctx context.Context, rounds int) (converged bool) {
	select {
	case r.lock <- struct{}{}:
		defer func() { <-r.lock }()
	case <-ctx.Done():
		return false
	}
	for ; rounds > 0 && !r.converged; rounds-- {
		point, machines := r.bundle.point, r.bundle.machines
		for k := range r.cuts {
			r.cuts[k].price = point[machines+k] * r.unit
		}
		d := r.pricer.Price(ctx, point[:machines], newCutMultipliers(r.cuts))
		if d == nil {
			break
		}
		if d.Value > r.reached+r.negligible() {
			r.reached = d.Value
			r.gainedAt = r.rounds
		}
		if d.Value >= r.Duals().Value {
			r.best.Store(d)
		}
		if r.separating {
			r.separate(d)
		} else {
			r.step(d)
		}
	}
	return r.converged
}

// step moves the multipliers on from those that gave d. At the end of a stage it
// moves them back to the best, to look for cuts there.
func (r *Relaxation) step(d *Duals) {
	slope := slices.Clone(d.Loads)
	for _, c := range r.cuts {
		slope = append(slope, r.unit*float64(1-c.entries(d.Successors)))
	}
	r.bundle.add(d.Value, slope)
	r.bundle.propose()
	r.rounds++
	if r.rounds == maxStageRounds || r.rounds > r.gainedAt+patience || r.bundle.room() <= r.negligible() {
		r.separating = true
		copy(r.bundle.point, r.bundle.centre)
	}
}

// separate starts a stage with more cuts, if they raise the bound of d enough.
func (r *Relaxation) separate(d *Duals) {
	dummy, least := d.in.Dummy(), tolerance*math.Abs(d.Value)
	found := ascend(d, r.pricer.costs, dummy+1, least)
	gain, _ := worth(found)
	// Only one job can follow the dummy, however cheap that is for all, so its arcs
	// hide cuts. Without them the gain is a guess, to be trusted only at first.
	hidden := ascend(d, r.pricer.costs, dummy, least)
	if sum, largest := worth(hidden); min(sum-largest, d.Value-r.lastStage) > gain {
		gain = min(sum-largest, d.Value-r.lastStage)
		found, hidden = hidden, found
	}
	for _, c := range hidden {
		found = append(found, cut{inside: c.inside})
	}
	r.lastStage = d.Value
	if r.stages++; r.stages == maxStages || gain <= cutWorth*math.Abs(d.Value) {
		r.converged, r.pricer = true, nil
		return
	}
	for _, c := range found {
		if at := slices.IndexFunc(r.cuts, func(old cut) bool { return slices.Equal(old.inside, c.inside) }); at >= 0 {
			r.cuts[at].price += c.price
		} else {
			r.cuts = append(r.cuts, c)
		}
	}
	slices.SortStableFunc(r.cuts, func(a, b cut) int { return cmp.Compare(b.price, a.price) })
	r.cuts = r.cuts[:min(len(r.cuts), maxCuts)]
	r.unit = 2 * r.cuts[0].price
	start := slices.Clone(d.Weights)
	for _, c := range r.cuts {
		start = append(start, c.price/r.unit)
	}
	r.bundle = newBundle(len(d.Weights), start)
	r.rounds, r.gainedAt, r.separating = 0, 0, false
}

func worth(cuts []cut) (sum, largest float64) {
	for _, c := range cuts {
		sum, largest = sum+c.price, max(largest, c.price)
	}
	return sum, largest
}

// Duals returns the best duals so far.
func (r *Relaxation) Duals() *Duals { return r.best.Load() }

// Bound returns a makespan that no schedule can beat.
func (r *Relaxation) Bound() int64 { return int64(math.Ceil(r.Duals().Value)) }
