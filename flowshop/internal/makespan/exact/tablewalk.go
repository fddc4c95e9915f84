package exact

import (
	"math"
	"math/bits"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

// tableWalker searches a subtree of [tables].
type tableWalker struct {
	recorder recorder
	trail
	tables *tables
	all    uint32
	// scaled is the limit limitFrom in the tables' units.
	limitFrom        float64
	scaled, deadline float32
	unused           kernel.Row // the record in a final pass
}

func (w *tableWalker) descend(n node) {
	t := w.tables
	w.all, w.deadline, w.limitFrom = 1<<w.in.Jobs()-1, t.deadline(), math.NaN()
	w.replay(t.side, n, t.weights[t.side], t.overlap)
	// A node that was given back is on record already.
	w.visit(w.inner(w.side), kernel.Never, w.allowed(n)[0], true)
	// Once the task is over, a snapshot or an answer must find its records.
	w.recorder.flushAll(t.of[t.side], w.kernels)
}

// visit searches the node at the end of the trail, whose weighted time is own.
// The task's first child is always visited, so that every task gets on.
func (w *tableWalker) visit(inner int, own uint16, allowed uint32, first bool) {
	t, rest := w.tables, w.rest[0]
	record := &w.unused
	if !t.plan.final {
		record = w.recorder.slot(t.of[w.side], w.kernels, w.all&^rest)
	}
	step, other := w.stepFrom(inner), t.of[w.side.other()].rows
	if w.limitFrom != w.limit {
		w.limitFrom, w.scaled = w.limit, t.limitFor(w.limit)
	}
	step.Price, step.Limit, step.Guard, step.Deadline = t.overlap, w.scaled, t.guards[w.side], w.deadline
	within := kernel.Probe(w.kernels, step, other, rest, record) & allowed
	record[inner] = own
	w.count(w.stepWork + probeWork)
	for ; within != 0; within, first = within&(within-1), false {
		if w.leaving && !first {
			w.leaveSet(jobSet{within})
			return
		}
		job := bits.TrailingZeros32(within)
		w.enter(job)
		if w.rest[0] != 0 {
			w.visit(job, uint16(min(step.Sums[job], kernel.Never)), w.all, false)
		} else if float64(step.Next[len(step.Next)-1][job])*w.layout.shrink < w.run.Value() {
			w.offer()
		}
		w.exit(job)
	}
}
