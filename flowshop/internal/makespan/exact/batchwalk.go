package exact

import (
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/exact/kernel"
)

// batchWalker searches a subtree of [batches]. In its nodes a job's place is taken
// by a move: twice a family, plus 1 if the batch leaves some of its jobs for later.
type batchWalker struct {
	walk
	batches *batches
	levels  []*batchLevel
	terms   []float64
}

// batchLevel is the state after some batches.
type batchLevel struct {
	// lost is the least time that each machine has spent on setups or idle.
	lost []int64
	// leads is, for each span, the least by which the earlier machine's work so far
	// exceeds the later one's.
	leads []int64
	tally
}

// tally is what the batches so far leave open.
type tally struct {
	last int // the family of the last batch
	left int // the set of families that have jobs left
	runs [maxFamilies]int
}

func firstTally(families int) tally { return tally{last: families, left: 1<<families - 1} }

// moves appends those that may come next.
func (t *tally) moves(partition [][]int, moves []int16) []int16 {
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

func (t *tally) take(move int) {
	t.last = move / 2
	if t.runs[t.last]++; move%2 == 0 {
		t.left &^= 1 << t.last
	}
}

func (w *batchWalker) level(depth int) *batchLevel {
	if b := w.batches; depth == len(w.levels) {
		w.levels = append(w.levels, &batchLevel{
			lost: make([]int64, len(b.loads)), leads: make([]int64, len(b.families[0].spans)), tally: firstTally(len(b.families)),
		})
	}
	return w.levels[depth]
}

func (w *batchWalker) descend(n node) {
	for depth, move := range n.Ends[front] {
		w.apply(w.level(depth), int(move), w.level(depth+1))
	}
	w.visit(n.Next, true)
}

// visit searches the present node, by the given moves or else by all.
func (w *batchWalker) visit(moves []int16, first bool) {
	depth := len(w.ends[front])
	from, to := w.level(depth), w.level(depth+1)
	if from.left == 0 {
		w.reach(from)
		return
	}
	if moves == nil {
		var room [2 * maxFamilies]int16
		moves = from.moves(w.batches.partition, room[:0])
	}
	w.count(int64(len(moves) * (30 + 3*len(from.leads))))
	for k, move := range moves {
		if w.leaving && !first {
			w.leave(front, slices.Clone(moves[k:]))
			return
		}
		if w.apply(from, int(move), to); w.promising(to) {
			w.push(front, int(move))
			w.visit(nil, false)
			w.pop(front)
		}
		first = false
	}
}

// reach notes a complete order of batches.
func (w *batchWalker) reach(l *batchLevel) {
	b, last := w.batches, len(l.lost)-1
	if makespan := float64(l.lost[last] + b.loads[last]); makespan <= w.limit {
		w.refute(front, makespan)
	}
}

// apply sets to to the state after a move.
func (w *batchWalker) apply(from *batchLevel, move int, to *batchLevel) {
	k, closing := move/2, move%2 == 0
	f, opening := &w.batches.families[k], from.runs[k] == 0
	to.tally = from.tally
	to.take(move)
	// start is what each machine has lost when the batch starts there.
	var start [maxFamilyMachines]int64
	at := 0
	for later, setup := range f.setups[from.last] {
		begin, end := from.lost[later]+setup, int64(0)
		for earlier := range later {
			s, lead := &f.spans[at], from.leads[at]
			begin = max(begin, start[earlier]+lead+s.first)
			switch {
			case opening && closing:
				end = max(end, start[earlier]+lead+s.whole)
				lead += s.lead
			case opening:
				lead += s.leastLead
			case closing:
				lead += s.lead - s.leastLead
			}
			end = max(end, to.lost[earlier]+lead+s.last)
			to.leads[at] = lead
			at++
		}
		start[later], to.lost[later] = begin, max(begin, end)
	}
}

// promising reports whether no lane rules the state out.
func (w *batchWalker) promising(l *batchLevel) bool {
	b := w.batches
	w.terms = w.terms[:0]
	for machine, lost := range l.lost {
		w.terms = append(w.terms, float64(lost+b.loads[machine]))
	}
	var bounds [1]kernel.Vector
	var zero kernel.Vector
	kernel.Weigh(w.kernels, bounds[:], []int32{int32(l.left*len(b.families) + l.last)}, w.terms, b.weights, b.rest, &zero)
	for _, bound := range &bounds[0] {
		if bound > w.limit {
			return false
		}
	}
	return true
}
