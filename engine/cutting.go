package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/sdstpar/sdstpar/engine/internal/cutpool"
	"github.com/sdstpar/sdstpar/engine/internal/cuts"
	"github.com/sdstpar/sdstpar/engine/internal/safe"
)

const (
	maxRootRounds, maxTreeRounds = 300, 8
	// maxStalls is how many root rounds in a row may gain next to nothing.
	maxStalls = 12
	// The general families give up after maxGeneralStalls of their rounds in a row
	// that bring less than generalGain of what all rounds have brought.
	maxGeneralStalls = 3
	generalGain      = 0.01
	// cutWorth is the share of a branching's mean gain that a round of cuts in
	// the tree must bring, since it costs a solve and a factorisation.
	cutWorth = 0.5
	// retryCutsEvery is how many nodes pass between rounds that do not pay.
	retryCutsEvery = 32
	// idleSolves is how long a cut may stay in an LP without a dual.
	idleSolves = 20
	// minEfficacy is the least distance from the point at which a cut is used.
	minEfficacy = 1e-5
)

// candidateCut is a checked row that a point violates.
type candidateCut struct {
	row *Row
	// efficacy is the distance from the point to the row's hyperplane.
	efficacy float64
	// family is nil for a cut from the pool.
	family *CutStats
}

// cutState is what a worker knows of its cuts and of what they bring.
type cutState struct {
	inLP    map[*Row]bool
	general generalState
	// cutGain and branchGain are moving means of the rise of the LP's value.
	cutGain, branchGain float64
}

// rounds follows the rounds of cuts at one node.
type rounds struct {
	limit, done, stalls int
	solves              int
	first, last         float64 // LP values
	// gain is that of the last round.
	gain    float64
	justCut bool
	// general says that the last round came from the general families.
	general       bool
	generalStalls int
	afterSplit    bool
}

func (w *worker) startRounds(separate bool) rounds {
	switch {
	case !separate:
		return rounds{}
	case w.node.Depth() == 0:
		return rounds{limit: maxRootRounds}
	}
	return rounds{limit: maxTreeRounds, afterSplit: true}
}

// observe learns from the value of the LP just solved.
func (w *worker) observe(r *rounds) {
	const memory = 0.9
	value := w.node.lp.Objective
	if r.solves == 0 {
		r.first = value
		if from := w.task.Node.origin; r.afterSplit {
			w.cutting.branchGain = memory*w.cutting.branchGain + (1-memory)*max(0, value-from.parentObjective)
		}
	} else if r.justCut {
		r.gain = value - r.last
		if r.stalls++; r.gain > 1e-3*(value-r.first) && r.gain > 1e-9*math.Abs(value) {
			r.stalls = 0
		}
		if r.general {
			if r.generalStalls++; r.gain > generalGain*(value-r.first) && r.gain > 1e-7*math.Abs(value) {
				r.generalStalls = 0
			}
		}
		if r.afterSplit {
			w.cutting.cutGain = memory*w.cutting.cutGain + (1-memory)*r.gain
		}
	}
	r.solves, r.last, r.justCut = r.solves+1, value, false
}

// worthCutting decides on another round. In the tree, cuts must earn their
// place beside branching.
func (w *worker) worthCutting(r *rounds) bool {
	worth := r.done < r.limit && r.stalls < maxStalls
	if r.afterSplit && worth {
		needed := cutWorth * w.cutting.branchGain
		if r.done == 0 {
			worth = w.cutting.cutGain >= needed || w.effort.nodes%retryCutsEvery == 0
		} else {
			worth = r.gain >= needed && r.stalls < 2
		}
	}
	if worth {
		r.done, r.justCut = r.done+1, true
	}
	return worth
}

// cutRound adds violated cuts, and reports whether there were any. They come
// from the pool, or else from the separators, or else, at the root, from the
// general families.
func (w *worker) cutRound(ctx context.Context, r *rounds) (added bool, err error) {
	found := w.poolCuts()
	if len(found) == 0 {
		found, err = w.separate(ctx)
	}
	r.general = len(found) == 0 && len(w.solver.families) > 0 && w.node.Depth() == 0 && r.generalStalls < maxGeneralStalls
	if err == nil && r.general {
		return w.addGeneralCuts(ctx)
	}
	return err == nil && w.addCuts(found), err
}

func (w *worker) poolCuts() []candidateCut {
	var found []candidateCut
	for _, row := range w.pool.Violated(w.x) {
		if !w.cutting.inLP[row] {
			found = append(found, candidateCut{row: row, efficacy: cuts.Efficacy(row, w.x)})
		}
	}
	if found = w.selectCuts(found); len(w.solver.families) > 0 && len(w.plugins.Separators) == 0 && len(found) > 1 {
		return w.selectDiverse(found)
	}
	return found
}

func (w *worker) separate(ctx context.Context) (found []candidateCut, err error) {
	for _, separator := range w.plugins.Separators {
		stats, began := w.judge.counters.of(separator.Name()), time.Now()
		rows, err := separator.Separate(ctx, w.x)
		stats.Calls, stats.Time = stats.Calls+1, stats.Time+time.Since(began)
		if err == nil {
			found, err = w.solver.keepViolated(found, rows, w.x, stats)
		}
		if err != nil {
			return nil, fmt.Errorf("separator %q: %w", separator.Name(), err)
		}
	}
	return w.selectCuts(found), nil
}

// keepViolated checks a plug-in's rows, and appends those that x violates.
func (s *Solver) keepViolated(found []candidateCut, rows []Row, x []float64, family *CutStats) ([]candidateCut, error) {
	for index, given := range rows {
		row, err := s.program.problem.cleanRow(given)
		if err == nil && s.debug != nil && safe.Violates(&row, s.debug.x) {
			err = errLostDebug
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", label("row", index, given.Name), err)
		}
		if safe.Violates(&row, x) {
			found = append(found, candidateCut{&row, cuts.Efficacy(&row, x), family})
		}
	}
	return found, nil
}

// selectCuts keeps the deepest cuts, no more than the LP can take at once.
func (w *worker) selectCuts(found []candidateCut) []candidateCut {
	found = slices.DeleteFunc(found, func(c candidateCut) bool { return c.efficacy < minEfficacy })
	slices.SortStableFunc(found, func(a, b candidateCut) int { return cmp.Compare(b.efficacy, a.efficacy) })
	return found[:min(len(found), 50+min(w.domain.Columns()/2, 1000))]
}

// stillViolated keeps the lazy rows, found for a rounded point, that will move
// the LP off x. One that the LP already holds, but meets only within its own
// tolerance, would come back for ever.
func (w *worker) stillViolated(found []candidateCut, x []float64) []candidateCut {
	return slices.DeleteFunc(found, func(c candidateCut) bool {
		for held := range w.lp.Cuts() {
			if held.Lower == c.row.Lower && held.Upper == c.row.Upper && slices.Equal(held.Terms, c.row.Terms) {
				return true
			}
		}
		return !safe.Violates(c.row, x)
	})
}

// addCuts puts cuts into the LP, whatever the pool thinks of them, and reports
// whether there were any. Idle cuts leave in the same batch.
func (w *worker) addCuts(found []candidateCut) bool {
	if len(found) == 0 {
		return false
	}
	for _, c := range found {
		if c.family != nil {
			c.family.Cuts++
			w.share(c)
		}
	}
	w.trim(idleSolves)
	w.addToLP(rowsOf(found))
	return true
}

// share offers a family's cut to the pool.
func (w *worker) share(c candidateCut) {
	switch w.pool.Add(c.row) {
	case cutpool.Cached:
		c.family.Cached++
		c.family.Duplicates++
	case cutpool.Duplicate:
		c.family.Duplicates++
	}
}

func rowsOf(found []candidateCut) []*Row {
	rows := make([]*Row, len(found))
	for k, c := range found {
		rows[k] = c.row
	}
	return rows
}

func (w *worker) addToLP(rows []*Row) {
	for _, row := range rows {
		w.cutting.inLP[row] = true
	}
	w.lp.AddCuts(rows...)
}

func (w *worker) trim(idle int) {
	for _, row := range w.lp.Trim(idle) {
		delete(w.cutting.inLP, row)
	}
}
