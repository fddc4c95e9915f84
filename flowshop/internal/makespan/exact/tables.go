package exact

import (
	"context"
	"math"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

// stage is what [tables] does next, for the end whose turn it is.
type stage int

const (
	planning stage = iota
	clearing
	searching
	spreading
)

// tables sums up each end in a [table]. The ends take turns: a pass is bounded by
// the other end's table and rebuilds its own, with more work each time, until a
// pass all the way to the incumbent is affordable.
type tables struct {
	*sweeps
	of [2]*table
	// mix is the weight of each machine.
	mix []float64
	// reach is the largest time that a table can hold.
	reach float64
	// unit is the time that 1 in a table stands for. The weights are per unit, and
	// overlap takes off the innermost job's processing, which both ends include.
	unit    float64
	weights [2][]float32
	overlap []kernel.Group
	guards  [2]*kernel.Guard

	side  side
	stage stage
	plan  plan
	pass  *pass
	crew  team[*tableWalker]
	planner

	// share is the latest pass on show. One is lent if it takes worthLending.
	share        *share
	worthLending float64
}

// newTables returns nil if the system refuses the memory.
func newTables(s *sweeps, weights []float64, reach float64) *tables {
	jobs := s.in.Jobs()
	t := &tables{sweeps: s, mix: weights, reach: reach, overlap: make([]kernel.Group, 1), planner: newPlanner(s), stage: clearing}
	t.unit, t.worthLending = max(1, t.reach)/kernel.Never, lentFrom*float64(tableWork(jobs))
	for job := range jobs {
		t.overlap[0][job] = below(-weighted(weights, s.in.Processing(job)) / t.unit)
	}
	for _, side := range sides {
		t.weights[side], t.guards[side] = s.layout.weights(side, weights, t.unit), s.newGuard(side)
		table, err := newTable(jobs, kernel.NewArcs(jobs, func(inner, job int) uint16 {
			time := weighted(weights, s.in.Setup(side.arc(inner, job))) + weighted(weights, s.in.Processing(job))
			return uint16(min(time*s.layout.shrink/t.unit, kernel.Never))
		}))
		if err != nil {
			t.close()
			return nil
		}
		t.of[side] = table
	}
	t.crew.hire = func() *tableWalker { return &tableWalker{trail: newTrail(s), tables: t} }
	// The first pass has no table to go by, and records the root's children alone.
	t.plan = plan{cutoff: 1, work: millisecond}
	return t
}

func (t *tables) advance(ctx context.Context, threads int, quota int64) (err error) {
	var done bool
	switch t.stage {
	case planning:
		t.choose()
		t.pass = t.newPass(t.plan.cutoff)
		t.publish()
	case clearing:
		if done, err = t.of[t.side].clear(ctx, threads); done {
			t.work += clearWork << t.in.Jobs()
			if t.stage = searching; t.share != nil {
				t.share.clearing.Store(false)
			}
		}
	case searching:
		return t.search(ctx, threads, quota)
	case spreading:
		// A table that is spread in part serves a snapshot as well as its records.
		if t.share != nil {
			t.share.mu.Lock()
			defer t.share.mu.Unlock()
		}
		if done, err = t.of[t.side].spread(ctx, threads, t.kernels); done {
			t.work += spreadWork << t.in.Jobs()
			t.stage, t.side = planning, t.side.other()
		}
	}
	return err
}

func (t *tables) search(ctx context.Context, threads int, quota int64) error {
	if t.pass == nil {
		t.pass = t.newPass(t.plan.cutoff)
	}
	complete, err := t.pass.advance(ctx, &t.crew, threads, quota, &t.record)
	work := float64(t.pass.totalWork())
	if !complete && work <= overrun*max(t.plan.work, t.budget) {
		return err
	}
	t.learn(t.plan, work, complete)
	t.pass.close()
	if t.pass, t.stage = nil, planning; complete {
		t.stage = spreading
	}
	return err
}

// limitFor returns the largest cost in a table's units that a schedule of at most
// that makespan can have.
func (t *tables) limitFor(makespan float64) float32 { return above(makespan / t.unit) }

func (t *tables) close() {
	t.shared.CompareAndSwap(t.share, nil)
	t.share.end()
	t.share = nil
	t.pass.close()
	for side, table := range t.of {
		if table != nil {
			table.free()
		}
		t.of[side] = nil
	}
}

func (t *tables) remaining() float64 {
	if t.stage == searching && t.plan.final && t.pass != nil {
		done := float64(t.pass.totalWork())
		return max(t.plan.work-done, done/10)
	}
	if t.forecast == 0 {
		return math.Inf(1)
	}
	return t.forecast
}
