package exact

import (
	"math"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/relax"
)

// newGuard returns the single-machine bounds for the passes from one end. The
// tables see only a weighted mean, and so would let one machine fall far behind.
//
// Each unplaced job costs a machine its processing and its least setup towards
// the other end. The outermost job there has its tail in place of that setup.
func (s *shop) newGuard(side side) *kernel.Guard {
	jobs, machines := s.in.Jobs(), s.in.Machines()
	chunks := groupsOf(machines)
	g := &kernel.Guard{Loads: make([]kernel.Group, chunks*kernel.Width), Tails: make([]kernel.Group, chunks*kernel.Width)}
	least, tails := make([]int64, machines), make([]int64, machines)
	for job := range jobs {
		// No setup counts for more than a bound, which limits the rounding error
		// when the tail takes it off again.
		for machine := range least {
			least[machine] = int64(math.Max(0, s.root.Value))
		}
		for next := range jobs {
			for machine, setup := range s.in.Setup(side.arc(job, next)) {
				if next != job {
					least[machine] = min(least[machine], setup)
				}
			}
		}
		from, to := side.arc(job, s.in.Dummy())
		relax.Load(s.in, from, to, tails)
		for machine, work := range s.in.Processing(job) {
			k := side.machine(machine, machines)
			at, column := k/kernel.Width*kernel.Width+job, k%kernel.Width
			g.Loads[at][column] = float32(work + least[machine])
			g.Tails[at][column] = float32(tails[machine] - s.in.Processing(to)[machine] - least[machine])
		}
	}
	return g
}

// deadline returns the guard's limit for schedules that beat the incumbent.
func (t *tables) deadline() float32 {
	return above((t.run.Value() - 1) + 3*(1-t.layout.shrink)*t.run.Value())
}
