package exact

import (
	"context"
	"math"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
)

// sweeps is the method that searches one end at a time, under one weighting, and
// sums up what it has seen for the passes from the other end. The two ends then
// cost the sum of their trees, where [pairs] pays the product.
type sweeps struct {
	*shop
	record
	layout *layout
	tuner  *tuner
	duals  *relax.Duals // once they are tuned
	tuning int64        // the work that this took
	floors *floors
	tables *tables
}

// started reports whether the bound is past the cost of preparation.
func (s *sweeps) started() bool { return s.duals != nil && s.work > 2*s.tuning }

// considerTables turns to subset tables once the search has cost a good part of
// what they will, so that an easy shop never pays for them.
func (s *sweeps) considerTables(spent int64) {
	jobs := s.in.Jobs()
	if s.tables != nil || s.duals == nil || jobs > maxTableJobs || spent < tableWork(jobs)/2 {
		return
	}
	if s.buildTables(s.duals.Weights, min(s.run.Value(), 2*s.run.Bound()+4)) {
		s.floors.pass.close()
		s.floors.pass = nil
	}
}

// buildTables reports whether there was memory for them.
func (s *sweeps) buildTables(mix []float64, reach float64) bool {
	bytes := 2 * tableBytes(s.in.Jobs())
	if !s.reserve(bytes) {
		return false
	}
	if s.tables = newTables(s, mix, reach); s.tables == nil {
		s.release(bytes)
		return false
	}
	s.retired = false
	return true
}

func (s *sweeps) advance(ctx context.Context, threads int, quota int64) error {
	switch {
	case !s.layOut(ctx): // a resumed search has duals before that
		return nil
	case s.tables != nil:
		return s.tables.advance(ctx, threads, quota)
	case s.duals == nil:
		s.prepare(ctx)
		return nil
	}
	return s.floors.advance(ctx, threads, quota)
}

// layOut goes on with the layout, and reports whether it is whole.
func (s *sweeps) layOut(ctx context.Context) bool {
	return s.reserveLayout() && s.layout.fill(ctx, s.shop)
}

// reserveLayout reports whether there is memory for the layout.
func (s *sweeps) reserveLayout() bool {
	if s.layout == nil {
		if s.in.Jobs() < 2 || !s.reserve(s.layoutBytes()+relax.PricerBytes(s.in)) {
			s.retired = true
			return false
		}
		s.layout = s.newLayout()
		s.work += s.layoutBytes() / 2
	}
	return true
}

func (s *sweeps) prepare(ctx context.Context) {
	if !s.layOut(ctx) {
		return
	}
	if s.tuner == nil {
		s.tuner = newTuner(s.shop, s.layout)
	}
	before := s.tuner.work
	if s.duals = s.tuner.step(ctx); s.duals != nil {
		s.floors, s.tuning = newFloors(s), s.tuner.work
	}
	s.work += s.tuner.work - before
}

func (s *sweeps) remaining() float64 {
	if s.tables == nil || s.retired {
		return math.Inf(1)
	}
	return s.tables.remaining()
}

func (s *sweeps) close() {
	if s.floors != nil {
		s.floors.pass.close()
	}
	if s.tables != nil {
		s.tables.close()
	}
}
