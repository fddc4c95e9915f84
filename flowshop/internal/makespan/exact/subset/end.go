package subset

import (
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/layout"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
)

// end is one side's table, and what the passes from that side measure by.
type end struct {
	side  dfs.Side
	table *table
	// unit is the time that 1 in a table stands for. The weights are per unit, and
	// overlap takes off the innermost job's processing, which both ends include.
	unit, shrink float64
	weights      []float32
	overlap      []kernel.Group
	machines     *kernel.MachineBound
}

// newEnd returns nil if the system refuses the memory.
func newEnd(shop *dfs.Shop, l *layout.Layout, side dfs.Side, plan Plan) *end {
	e := &end{side: side, unit: max(1, plan.MaxTime) / kernel.Never, shrink: l.Shrink(), overlap: make([]kernel.Group, 1)}
	e.weights, e.machines = l.Weights(side, plan.Weights, e.unit), newMachineBound(shop, side)
	for job := range shop.Jobs() {
		e.overlap[0][job] = layout.Below(-relax.Weighted(plan.Weights, shop.Processing(job)) / e.unit)
	}
	var err error
	if e.table, err = newTable(shop.Jobs(), shop.Kernels, kernel.NewArcs(shop.Jobs(), func(inner, job int) uint16 {
		time := relax.Weighted(plan.Weights, shop.Setup(side.Arc(inner, job))) + relax.Weighted(plan.Weights, shop.Processing(job))
		return uint16(min(time*e.shrink/e.unit, kernel.Never))
	})); err != nil {
		return nil
	}
	return e
}

// limitFor returns the largest cost, in the table's units, of a schedule within that makespan.
func (e *end) limitFor(makespan float64) float32 { return layout.Above(makespan / e.unit) }

// cutoffFor returns the largest single-machine bound of a schedule that beats the incumbent.
func (e *end) cutoffFor(incumbent float64) float32 {
	return layout.Above((incumbent - 1) + 3*(1-e.shrink)*incumbent)
}

// newMachineBound returns the single-machine bounds for the passes from one end. The
// tables see only a weighted mean, and so would let one machine fall far behind.
//
// Each unplaced job costs a machine its processing and its least setup towards
// the other end. The outermost job there has its tail in place of that setup.
func newMachineBound(shop *dfs.Shop, side dfs.Side) *kernel.MachineBound {
	jobs, machines := shop.Jobs(), shop.Machines()
	size, tails := layout.Groups(machines)*kernel.Width, make([]int64, machines)
	bound := &kernel.MachineBound{Loads: make([]kernel.Group, size), Tails: make([]kernel.Group, size)}
	for job := range jobs {
		// No setup counts for more than a bound, which limits the rounding error
		// when the tail takes it off again.
		least := slices.Repeat([]int64{int64(max(0, shop.Root.Value))}, machines)
		for next := range jobs {
			for machine, setup := range shop.Setup(side.Arc(job, next)) {
				if next != job {
					least[machine] = min(least[machine], setup)
				}
			}
		}
		from, to := side.Arc(job, shop.Dummy())
		relax.Load(shop.Instance, from, to, tails)
		for machine, work := range shop.Processing(job) {
			k := side.Machine(machine, machines)
			at, column := k/kernel.Width*kernel.Width+job, k%kernel.Width
			bound.Loads[at][column] = float32(work + least[machine])
			bound.Tails[at][column] = float32(tails[machine] - shop.Processing(to)[machine] - least[machine])
		}
	}
	return bound
}
