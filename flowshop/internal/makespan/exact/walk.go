package exact

import (
	"math"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/nodepool"
)

// walk is the part of a depth-first search that is the same under every bound.
type walk struct {
	*shop
	pass *pass
	task *search.Task[node]
	ends [2][]int16
	// limit is the largest makespan of interest.
	limit float64
	// leaving says that what is left of the subtree goes back to the pool.
	leaving     bool
	nodes, work int64 // not yet reported
	lifetime    int64 // all its work
	sequence    []int
	err         error
}

func (w *walk) walkOf() *walk { return w }

func (w *walk) begin(p *pass, task *search.Task[node]) {
	w.pass, w.task, w.limit, w.leaving, w.err = p, task, task.Cutoff()-1, false, nil
	for side, jobs := range task.Node.Ends {
		w.ends[side] = append(w.ends[side][:0], jobs...)
	}
}

// count notes a node and its work.
func (w *walk) count(work int64) {
	w.nodes++
	w.spend(work)
}

func (w *walk) spend(work int64) {
	w.lifetime += work
	if w.work += work; w.work >= reportEvery {
		w.report()
	}
}

func (w *walk) report() {
	w.run.Count(w.nodes)
	w.task.Spend(time.Duration(w.work))
	if w.pass.work.Add(w.work) >= w.pass.until {
		w.pass.pause()
	}
	w.nodes, w.work, w.limit = 0, 0, w.task.Cutoff()-1
	w.leaving = w.leaving || w.task.Halted() || w.task.Starved()
}

// inner returns the job that was placed last at an end, or the dummy.
func (w *walk) inner(s side) int {
	if jobs := w.ends[s]; len(jobs) > 0 {
		return int(jobs[len(jobs)-1])
	}
	return w.in.Dummy()
}

func (w *walk) push(s side, job int) { w.ends[s] = append(w.ends[s], int16(job)) }

func (w *walk) pop(s side) { w.ends[s] = w.ends[s][:len(w.ends[s])-1] }

// leave gives the present node back, for the jobs that are still to be tried at
// one end. A pass proves nothing until it is complete, so the pool gets no bound
// and hands out the deepest node first, which keeps it small.
func (w *walk) leave(s side, next []int16) {
	n := node{Ends: [2][]int16{slices.Clone(w.ends[front]), slices.Clone(w.ends[back])}, Next: next, Side: s}
	w.task.Add(nodepool.Item[node]{Node: n, Bound: math.Inf(-1), Estimate: -float64(n.placed()), Bytes: n.bytes()})
}

// refute ends the turn at a node whose value is below the cutoff, and that cannot be
// searched any further. It stays open, so that the pass can never be taken for complete.
func (w *walk) refute(s side, value float64) {
	w.pass.refute(value)
	w.pass.pause()
	w.leave(s, nil)
	w.leaving = true
}

// offer offers the schedule that the two ends make up.
func (w *walk) offer() {
	w.sequence = w.sequence[:0]
	for _, job := range w.ends[front] {
		w.sequence = append(w.sequence, int(job))
	}
	for _, job := range slices.Backward(w.ends[back]) {
		w.sequence = append(w.sequence, int(job))
	}
	if _, err := w.best.Offer(w.sequence, "search"); err != nil {
		w.err, w.leaving = err, true
	}
	w.work += int64(len(w.sequence)*w.in.Machines()) * 4
	w.limit = w.task.Cutoff() - 1
}
