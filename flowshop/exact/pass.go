package exact

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/nodepool"
)

const (
	reportEvery = 25 * microsecond
	// threadWork is the least work for which another thread is started.
	threadWork = 100 * microsecond
)

// pass is one search of the whole tree for a schedule below a cutoff.
type pass struct {
	tree   *search.Tree[node]
	cutoff float64
	work   atomic.Int64
	// pause ends the present turn, which happens when work reaches until.
	pause context.CancelFunc
	until int64
}

func (s *shop) newPass(cutoff float64) *pass {
	root := nodepool.Item[node]{Bound: math.Inf(-1)}
	return &pass{cutoff: cutoff, tree: search.NewTree(s.run, search.TreeSettings{Cutoff: &cutoff, Dive: 1}, root)}
}

func (p *pass) close() {
	if p != nil {
		p.tree.Close()
	}
}

// walker searches the subtree of its walk's task.
type walker interface {
	walkOf() *walk
	descend(n node) error
}

// crew keeps the walkers of a method from turn to turn, one for each thread.
type crew[W walker] struct {
	members []W
	hire    func() W
}

// advance goes on with a pass for about the quota, adds the work to r, and
// reports whether the pass is complete.
func (c *crew[W]) advance(ctx context.Context, p *pass, threads int, quota int64, r *record) (complete bool, err error) {
	threads = min(threads, int(1+quota/threadWork))
	for len(c.members) < threads {
		c.members = append(c.members, c.hire())
	}
	ctx, p.pause = context.WithCancel(ctx)
	defer p.pause()
	before := p.work.Load()
	p.until = before + quota
	err = p.tree.Search(ctx, threads, func(thread int) (search.Expander[node], error) {
		member := c.members[thread]
		return func(_ context.Context, task *search.Task[node]) error {
			w := member.walkOf()
			w.begin(p, task)
			defer w.report()
			return member.descend(task.Node)
		}, nil
	})
	r.work += p.work.Load() - before + 10*microsecond
	if complete = err == nil && p.tree.Exhausted(); complete {
		r.bound = max(r.bound, p.cutoff)
		p.close()
	}
	return complete, err
}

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
	if w.work += work; w.work >= reportEvery {
		w.report()
	}
}

func (w *walk) report() {
	w.run.Count(w.nodes)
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
	placed := len(n.Ends[front]) + len(n.Ends[back])
	w.task.Add(nodepool.Item[node]{Node: n, Bound: math.Inf(-1), Estimate: -float64(placed), Bytes: 128 + 2*(placed+len(next))})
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

// ladder picks rising cutoffs, so that each pass costs a few times the last.
type ladder struct {
	stride float64
	last   float64 // the work of the last complete pass
	misses int
}

const passGrowth = 3

// rise returns by how much the next cutoff should exceed the last.
func (l *ladder) rise() float64 { return max(1, math.Round(l.stride)) }

// expect returns the work of a pass whose cutoff is higher by rise.
func (l *ladder) expect(rise float64) float64 {
	return max(l.last, reportEvery) * math.Pow(passGrowth, rise/l.stride)
}

// passed learns from a complete pass.
func (l *ladder) passed(rise float64, work int64) {
	growth := float64(work) / max(l.last, reportEvery)
	fitting := rise * math.Log(passGrowth) / math.Log(max(growth, 1.01))
	l.stride, l.last = min(fitting, 2*max(l.stride, 1)), float64(work)
}

// overrun reports whether a pass has cost so much more than expected that a
// lower one should take its place. Patience grows each time.
func (l *ladder) overrun(rise float64, work int64) bool {
	if rise <= 1 || float64(work) < math.Ldexp(8*l.expect(rise), l.misses) {
		return false
	}
	l.missed(rise)
	return true
}

func (l *ladder) missed(rise float64) {
	l.stride = rise / 3
	l.misses++
}
