package subset

import (
	"math"
	"math/bits"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/layout"
)

// probeWork is the work of a node beyond that of a step.
const probeWork = 50

// worker searches from one end by the other end's bounds, and records what it sees
// unless the pass is final.
type worker struct {
	recorder recorder
	layout.Path
	shop     *dfs.Shop
	end      *end
	bounds   []kernel.Row
	final    bool
	all      uint32
	nodeWork int64
	// scaled is the limit scaledFrom in the tables' units.
	scaledFrom     float64
	scaled, cutoff float32
	unused         kernel.Row // the record in a final pass
}

func newWorker(shop *dfs.Shop, l *layout.Layout, own *end, other *table, final bool) *worker {
	return &worker{Path: l.NewPath(own.side, own.weights), shop: shop, end: own, bounds: other.rows, final: final, all: other.allJobs(), nodeWork: l.StepWork() + probeWork}
}

func (w *worker) Descend(n dfs.Node) {
	w.cutoff, w.scaledFrom = w.end.cutoffFor(w.shop.Run.Value()), math.NaN()
	allowed := w.Replay(n, w.end.overlap)
	// A node that was given back is on record already.
	w.visit(w.Inner(w.end.side), kernel.Never, allowed[0], true)
	// Once the task is over, a snapshot or an answer must find its records.
	w.recorder.flushAll(w.end.table)
}

// visit searches the node at the end of the path, whose weighted time is own.
func (w *worker) visit(inner int, own uint16, allowed uint32, first bool) {
	e, rest, record := w.end, w.Rest()[0], &w.unused
	if !w.final {
		record = w.recorder.slot(e.table, w.all&^rest)
	}
	if w.scaledFrom != w.Limit() {
		w.scaledFrom, w.scaled = w.Limit(), e.limitFor(w.Limit())
	}
	step := w.StepFrom(inner)
	step.Price, step.Limit, step.Machines, step.Cutoff = e.overlap, w.scaled, e.machines, w.cutoff
	within := kernel.Probe(w.shop.Kernels, step, w.bounds, rest, record) & allowed
	record[inner] = own
	w.Count(w.nodeWork)
	for ; within != 0; within, first = within&(within-1), false {
		if w.Leaving() && !first {
			w.LeaveSet(layout.JobSet{within})
			return
		}
		job := bits.TrailingZeros32(within)
		w.Enter(job)
		if rest != 1<<job {
			w.visit(job, uint16(min(step.Sums[job], kernel.Never)), w.all, false)
		} else if float64(step.Next[len(step.Next)-1][job])*e.shrink < w.shop.Run.Value() {
			w.Offer()
		}
		w.Exit(job)
	}
}
