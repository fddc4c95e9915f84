package family

import (
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/dfs"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
	"github.com/sdstpar/sdstpar/internal/simd"
)

// worker searches the orders of batches. In its nodes a job's place is taken
// by a move: twice a family, plus 1 if the batch leaves some of its jobs for later.
type worker struct {
	dfs.Walk
	kernels simd.Set
	model   *model
	levels  []*level
	terms   []float64
}

// level is the state after some batches.
type level struct {
	// lost is the least time that each machine has spent on setups or idle.
	lost []int64
	// surplus is, for each lag, the least by which the earlier machine's work so far
	// exceeds the later one's.
	surplus []int64
	counts
}

// counts is what the batches so far leave open.
type counts struct {
	last int // the family of the last batch
	left int // the set of families that have jobs left
	runs [maxFamilies]int
}

func noBatches(partition [][]int) counts {
	return counts{last: len(partition), left: 1<<len(partition) - 1}
}

// moves appends those that may come next.
func (t *counts) moves(partition [][]int, moves []int16) []int16 {
	for k, members := range partition {
		if k == t.last || t.left>>k&1 == 0 {
			continue
		}
		if moves = append(moves, int16(2*k)); t.runs[k]+1 < len(members) {
			moves = append(moves, int16(2*k+1))
		}
	}
	return moves
}

func (t *counts) take(move int) {
	t.last = move / 2
	if t.runs[t.last]++; move%2 == 0 {
		t.left &^= 1 << t.last
	}
}

func (w *worker) level(depth int) *level {
	if depth == len(w.levels) {
		w.levels = append(w.levels, &level{
			lost: make([]int64, len(w.model.loads)), surplus: make([]int64, len(w.model.families[0].lags)), counts: noBatches(w.model.partition),
		})
	}
	return w.levels[depth]
}

func (w *worker) Descend(n dfs.Node) {
	for depth, move := range n.Ends[dfs.Front] {
		w.apply(w.level(depth), int(move), w.level(depth+1))
		w.Push(dfs.Front, int(move))
	}
	w.visit(n.Next, true)
}

// visit searches the present node, by the given moves or else by all.
func (w *worker) visit(moves []int16, first bool) {
	depth := w.Depth(dfs.Front)
	from, to := w.level(depth), w.level(depth+1)
	if from.left == 0 {
		last := len(from.lost) - 1
		if makespan := float64(from.lost[last] + w.model.loads[last]); makespan <= w.Limit() {
			w.Refute(dfs.Front, makespan)
		}
		return
	}
	if moves == nil {
		var room [2 * maxFamilies]int16
		moves = from.moves(w.model.partition, room[:0])
	}
	w.Count(int64(len(moves) * (30 + 3*len(from.surplus))))
	for k, move := range moves {
		if w.Leaving() && !first {
			w.Leave(dfs.Front, slices.Clone(moves[k:]))
			return
		}
		if w.apply(from, int(move), to); w.promising(to) {
			w.Push(dfs.Front, int(move))
			w.visit(nil, false)
			w.Pop(dfs.Front)
		}
		first = false
	}
}

// apply sets to to the state after a move.
func (w *worker) apply(from *level, move int, to *level) {
	k, closing := move/2, move%2 == 0
	f, opening := &w.model.families[k], from.runs[k] == 0
	to.counts = from.counts
	to.take(move)
	// start is what each machine has lost when the batch starts there.
	var start [maxFamilyMachines]int64
	at := 0
	for later, setup := range f.setups[from.last] {
		begin, end := from.lost[later]+setup, int64(0)
		for earlier := range later {
			s, surplus := &f.lags[at], from.surplus[at]
			begin = max(begin, start[earlier]+surplus+s.first)
			switch {
			case opening && closing:
				end = max(end, start[earlier]+surplus+s.whole)
				surplus += s.surplus
			case opening:
				surplus += s.leastSurplus
			case closing:
				surplus += s.surplus - s.leastSurplus
			}
			end = max(end, to.lost[earlier]+surplus+s.last)
			to.surplus[at] = surplus
			at++
		}
		start[later], to.lost[later] = begin, max(begin, end)
	}
}

// promising reports whether no lane rules the state out.
func (w *worker) promising(l *level) bool {
	m := w.model
	w.terms = w.terms[:0]
	for machine, lost := range l.lost {
		w.terms = append(w.terms, float64(lost+m.loads[machine]))
	}
	var bounds [1]kernel.Vector
	var zero kernel.Vector
	kernel.Weigh(w.kernels, bounds[:], []int32{int32(l.left*len(m.families) + l.last)}, w.terms, m.weights, m.rest, &zero)
	for _, bound := range &bounds[0] {
		if bound > w.Limit() {
			return false
		}
	}
	return true
}
