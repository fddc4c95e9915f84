package heuristic

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/flowshop/internal/general/lanes"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/moves"
	"github.com/sdstpar/sdstpar/flowshop/internal/general/timing"
)

// method is one way in which a worker looks for sequences.
type method interface {
	// step does a little work, and returns how much.
	step() time.Duration
}

// account is a method with its claim on the worker's time.
type account struct {
	method
	share float64
	// lean multiplies the share, if there are several threads, on the even and the odd ones.
	lean [2]float64
	// used is its work, and gained that at the time when it last bettered the lead.
	used, gained time.Duration
	// clock is its work divided by its shares. The method whose clock is behind goes next.
	clock float64
}

// favour multiplies the share of a method that has gained in the second half of its work.
const favour = 4

// worker is one thread's methods, and the best sequence that they know.
type worker struct {
	shop   *timing.Shop
	rules  *moves.Rules
	random *rand.Rand
	number int

	// lead keeps frozen jobs and precedences. It is replaced, and never changed in place.
	lead  []int
	score timing.Score
	// source names the method that found the lead, until it has been offered.
	source string
	heard  timing.Score // the incumbent's, when last seen
	// rival is the latest fresh result that did not better the lead, for others to polish.
	rival []int

	polisher *polisher
	accounts []*account
	spent    time.Duration // in the last turn
	gains    int           // of the lead, by its own methods
	state    timing.State
}

func newWorker(s *Search, number int) *worker {
	w := &worker{shop: s.shop, rules: s.rules, number: number, random: rand.New(rand.NewPCG(s.seed, uint64(number)+1))}
	w.polisher = newPolisher(w)
	w.accounts = []*account{{method: w.polisher, share: 1, lean: [2]float64{1, 1}}}
	return w
}

// equip adds the methods that work on a model, with so much memory for each beam.
func (w *worker) equip(model *lanes.Model, memory int64) {
	// Where the model is true to the shop, the exact search is left to settle fine ties.
	share := 0.02
	if !model.Faithful() || w.shop.Jobs <= smallShop {
		share = 1
	}
	w.accounts = []*account{
		{method: newSweeper(w, model, memory), share: 1, lean: [2]float64{3, 0.5}},
		{method: newWindows(w, model, memory), share: 0.25, lean: [2]float64{1, 1}},
		{method: newAnnealer(w, model), share: 1 * min(1.5, 75/float64(w.shop.Jobs)), lean: [2]float64{0.5, 2}},
		{method: w.polisher, share: share, lean: [2]float64{1, 1}},
	}
}

// smallShop is the most jobs at which the exact search is about as fast as the others.
const smallShop = 10

// note makes a sequence the lead if it is better.
func (w *worker) note(sequence []int, source string) bool {
	start, state, score := w.shop.Start(), &w.state, timing.Score{}
	state.Set(&start)
	for _, job := range sequence {
		if w.shop.Append(state, job) > w.shop.Rules.Deadline[job] {
			score.Broken++
		}
	}
	w.spent += time.Duration(w.shop.Jobs * (20 + 6*w.shop.Machines))
	score.Broken, score.Overdue, score.Values = score.Broken+state.Forbidden, state.Overdue, w.shop.Values(w.shop.Close(state))
	if w.lead != nil && score.Compare(w.score) >= 0 {
		return false
	}
	w.lead, w.score, w.source = slices.Clone(sequence), score, source
	w.gains++
	return true
}

// propose notes a method's final result, and keeps it as the rival if it is not the lead.
func (w *worker) propose(sequence []int, source string) {
	if !w.note(sequence, source) && !slices.Equal(sequence, w.lead) {
		w.rival = slices.Clone(sequence)
	}
}

// follow takes up the incumbent if it is better than the lead.
func (w *worker) follow(sequence []int, score timing.Score) {
	if w.lead == nil || (score != w.heard && score != w.score) {
		w.heard = score
		w.note(w.rules.Repair(sequence), "repair")
	}
}

// takeUp searches from a sequence, even if the lead is better.
func (w *worker) takeUp(sequence []int) {
	w.propose(sequence, "repair")
	w.polisher.adopt(sequence)
}

// work takes a turn.
func (w *worker) work(threads int) {
	turn := min(max(shortestTurn, time.Duration(200*w.shop.Jobs*w.shop.Machines)), longestTurn)
	for w.spent = 0; w.spent < turn; {
		next := slices.MinFunc(w.accounts, func(a, b *account) int { return cmp.Compare(a.clock, b.clock) })
		before, gains := w.spent, w.gains
		work := 1 + next.step()
		w.spent += work
		if next.used += w.spent - before; w.gains > gains {
			next.gained = next.used
		}
		next.clock += float64(w.spent-before) / w.shareOf(next, threads)
	}
}

func (w *worker) shareOf(a *account, threads int) float64 {
	share := a.share
	if threads > 1 {
		share *= a.lean[w.number%2]
	}
	if a.used <= 2*a.gained {
		share *= favour
	}
	return share
}

// same reports whether two sequences are one slice.
func same(a, b []int) bool { return a != nil && b != nil && &a[0] == &b[0] }
