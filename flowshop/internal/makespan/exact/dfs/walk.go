package dfs

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/nodepool"
)

// reportEvery is the work after which a worker looks up.
const reportEvery = 25 * Microsecond

// Worker is one thread's search under one bound. It embeds a [Walk].
type Worker interface {
	// Descend pushes the node's jobs and searches its subtree. Once the walk is
	// leaving, it gives back what is left, but only after the node's first child, so
	// that every task gets on.
	Descend(n Node)
	Base() *Walk
}

// Workers keeps a worker for each thread, from one time slice to the next.
type Workers struct {
	New func() Worker
	all []Worker
}

func (ws *Workers) expanders(p *Pass, threads int) func(thread int) (search.Expander[Node], error) {
	for len(ws.all) < threads {
		ws.all = append(ws.all, ws.New())
	}
	return func(thread int) (search.Expander[Node], error) {
		return func(_ context.Context, task *search.Task[Node]) error {
			w := ws.all[thread].Base()
			w.pass, w.task, w.limit, w.leaving, w.err = p, task, task.Cutoff()-1, false, nil
			w.ends = [2][]int16{w.ends[Front][:0], w.ends[Back][:0]}
			ws.all[thread].Descend(task.Node)
			w.report()
			return w.err
		}, nil
	}
}

// Walk is the part of a depth-first search that is the same under every bound: the
// jobs placed so far, the count of work, and the way back to the pool of nodes.
type Walk struct {
	pass        *Pass
	task        *search.Task[Node]
	ends        [2][]int16
	limit       float64
	leaving     bool
	nodes, work int64 // not yet reported
	total       int64
	sequence    []int
	err         error
}

// Base returns the walk itself, to one who knows only the [Worker] that embeds it.
func (w *Walk) Base() *Walk { return w }

// Limit returns the largest makespan of interest.
func (w *Walk) Limit() float64 { return w.limit }

// Leaving reports whether what is left of the subtree should go back to the pool.
func (w *Walk) Leaving() bool { return w.leaving }

// Quit makes the walk leave.
func (w *Walk) Quit() { w.leaving = true }

// Work returns all the work that the walk has ever spent.
func (w *Walk) Work() int64 { return w.total }

// Count notes a node and its work.
func (w *Walk) Count(work int64) {
	w.nodes++
	w.Spend(work)
}

// Spend notes work.
func (w *Walk) Spend(work int64) {
	w.total += work
	if w.work += work; w.work >= reportEvery {
		w.report()
	}
}

func (w *Walk) report() {
	w.pass.shop.Run.Count(w.nodes)
	w.task.Spend(time.Duration(w.work))
	if w.pass.work.Add(w.work) >= w.pass.until {
		w.pass.pause()
	}
	w.nodes, w.work, w.limit = 0, 0, w.task.Cutoff()-1
	w.leaving = w.leaving || w.task.Halted() || w.task.Starved()
}

// Depth returns the number of jobs at an end.
func (w *Walk) Depth(s Side) int { return len(w.ends[s]) }

// Inner returns the job that was placed last at an end, or the dummy.
func (w *Walk) Inner(s Side) int {
	if jobs := w.ends[s]; len(jobs) > 0 {
		return int(jobs[len(jobs)-1])
	}
	return w.pass.shop.Dummy()
}

// Push places a job at an end.
func (w *Walk) Push(s Side, job int) { w.ends[s] = append(w.ends[s], int16(job)) }

// Pop takes it off again.
func (w *Walk) Pop(s Side) { w.ends[s] = w.ends[s][:len(w.ends[s])-1] }

// Leave gives the present node back, for the jobs that are still to be tried at
// one end. A pass proves nothing until it is complete, so the pool gets no bound
// and hands out the deepest node first, which keeps it small.
func (w *Walk) Leave(s Side, next []int16) {
	n := Node{Ends: [2][]int16{slices.Clone(w.ends[Front]), slices.Clone(w.ends[Back])}, Next: next, Side: s}
	w.task.Add(nodepool.Item[Node]{Node: n, Bound: math.Inf(-1), Estimate: -float64(n.placed()), Bytes: n.bytes()})
}

// Refute ends the time slice at a node whose value is below the cutoff, and that cannot
// be searched any further. It stays open, so that the pass is never taken for complete.
func (w *Walk) Refute(s Side, value float64) {
	w.pass.refute(value)
	w.pass.pause()
	w.Leave(s, nil)
	w.leaving = true
}

// Offer offers the schedule that the two ends make up.
func (w *Walk) Offer() {
	w.sequence = w.sequence[:0]
	for _, job := range w.ends[Front] {
		w.sequence = append(w.sequence, int(job))
	}
	for _, job := range slices.Backward(w.ends[Back]) {
		w.sequence = append(w.sequence, int(job))
	}
	if _, err := w.pass.shop.Best.Offer(w.sequence, "search"); err != nil {
		w.err, w.leaving = err, true
	}
	w.work += int64(len(w.sequence)*w.pass.shop.Machines()) * 4
	w.limit = w.task.Cutoff() - 1
}
