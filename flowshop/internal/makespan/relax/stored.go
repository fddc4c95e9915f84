package relax

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/wire"
)

// Write appends the duals exactly, since what was proven under them holds for no
// others. They may be nil.
func (d *Duals) Write(w *wire.Writer) {
	if w.Bool(d != nil); d == nil {
		return
	}
	w.Float(d.Value)
	for _, values := range [][]float64{d.Weights, d.Loads, d.Out, d.In} {
		w.Floats(values)
	}
	w.Indices(d.Successors)
	if w.Bool(d.Cuts != nil); d.Cuts != nil {
		w.Count(d.Cuts.groups)
		w.Indices(d.Cuts.group)
		w.Floats(d.Cuts.onArc)
		w.Float(d.Cuts.sum)
		w.Count(d.Cuts.cuts)
	}
}

// ReadDuals reads what [Duals.Write] wrote for the same shop. They may be used
// only if the reader has not failed.
func ReadDuals(r *wire.Reader, in *instance.Instance) *Duals {
	if !r.Bool() {
		return nil
	}
	size := in.Jobs() + 1
	finite := func(count int) []float64 {
		values := r.Floats()
		r.Require(len(values) == count && !slices.ContainsFunc(values, func(v float64) bool { return math.IsInf(v, 0) }))
		return values
	}
	d := &Duals{
		in: in, Value: r.Float(), Weights: finite(in.Machines()), Loads: finite(in.Machines()),
		Out: finite(size), In: finite(size), Successors: r.Indices(size),
	}
	r.Require(!math.IsInf(d.Value, 0) && AreWeights(d.Weights) && len(d.Successors) == size)
	if r.Bool() {
		groups := r.Index(size + 1)
		d.Cuts = &CutMultipliers{groups: groups, group: r.Indices(groups), onArc: finite(groups * groups), sum: r.Float(), cuts: r.Index(math.MaxInt32)}
		r.Require(len(d.Cuts.group) == size)
	}
	return d
}

// AreWeights reports whether none is negative and their sum is at most 1, but for rounding.
func AreWeights(weights []float64) bool {
	sum := 0.0
	for _, weight := range weights {
		if sum += weight; weight < 0 {
			return false
		}
	}
	return sum <= 1+1e-9
}
