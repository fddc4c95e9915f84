package lpworker

import (
	"cmp"
	"slices"

	"github.com/sdstpar/sdstpar/internal/highs"
)

// idleSolves is how long a column may go unused before it can be evicted.
const idleSolves = 400

// pricingTolerance is the reduced cost, in HiGHS's units, that is not worth
// entering a column for.
const pricingTolerance = 1e-7

// workingSet is the columns that HiGHS holds. All others rest at zero.
type workingSet struct {
	place    []int32 // by column; -1 outside
	members  []int   // by place
	lastUsed []int64 // by place: the last solve in which the column was not zero
	solves   int     // since the last eviction
}

func newWorkingSet(columns int) workingSet {
	return workingSet{place: slices.Repeat([]int32{-1}, columns)}
}

func (w *workingSet) bloated(model *Model) bool {
	return model.Core != nil && w.solves > idleSolves/2
}

// mayRest reports whether the column's lower bound is zero.
func (lp *LP) mayRest(column int) bool { return lp.columns.lower[column] == 0 }

func (lp *LP) firstColumns() []int {
	wanted := make([]bool, len(lp.x))
	for _, column := range lp.model.Core {
		wanted[column] = true
	}
	var columns []int
	for column := range wanted {
		if !lp.mayRest(column) || lp.columns.upper[column] > 0 && (wanted[column] || lp.model.Core == nil) {
			columns = append(columns, column)
		}
	}
	return columns
}

// Core returns the columns that HiGHS holds now: a good [Model.Core] for
// another LP of the same model.
func (lp *LP) Core() []int { return slices.Clone(lp.working.members) }

// enter hands resting columns to HiGHS.
func (lp *LP) enter(columns []int) {
	if len(columns) == 0 {
		return
	}
	w := &lp.working
	first := int32(len(w.members))
	batch, costs := lp.emptyBatch(), make([]float64, len(columns))
	for k, column := range columns {
		w.place[column] = first + int32(k)
		w.members, w.lastUsed = append(w.members, column), append(w.lastUsed, lp.solves)
		costs[k] = lp.model.Costs[column] * lp.costScale
		batch.Lower, batch.Upper = append(batch.Lower, lp.columns.lower[column]), append(batch.Upper, lp.columns.upper[column])
	}
	lp.values = append(lp.values, make([]float64, len(columns))...)

	// The matrix is kept by rows only, so the new columns are sorted out of it.
	type entry struct {
		column, row int32
		value       float64
	}
	var entries []entry
	next := make([]int32, len(columns)+1)
	for row := range lp.duals {
		for _, term := range lp.Row(row).Terms {
			if k := w.place[term.Column] - first; k >= 0 {
				entries = append(entries, entry{k, int32(row), lp.rowScales[row] * term.Value})
				next[k+1]++
			}
		}
	}
	for k := range columns {
		next[k+1] += next[k]
	}
	batch.Starts = append(batch.Starts, next[:len(columns)]...)
	batch.Index = slices.Grow(batch.Index, len(entries))[:len(entries)]
	batch.Value = slices.Grow(batch.Value, len(entries))[:len(entries)]
	for _, e := range entries {
		batch.Index[next[e.column]], batch.Value[next[e.column]] = e.row, e.value
		next[e.column]++
	}
	lp.solver.AddColumns(costs, batch)
}

// priceIn enters the resting columns whose reduced costs are most negative, and
// reports whether there were any.
func (lp *LP) priceIn(tolerance float64) bool {
	if len(lp.working.members) == len(lp.x) {
		return false
	}
	var columns []int
	for column, p := range lp.prices {
		if p.reduced < -tolerance && lp.working.place[column] < 0 && lp.columns.upper[column] > 0 {
			columns = append(columns, column)
		}
	}
	if limit := 50 + len(lp.duals); len(columns) > limit {
		slices.SortFunc(columns, func(a, b int) int { return cmp.Compare(lp.prices[a].reduced, lp.prices[b].reduced) })
		columns = lp.spreadOverRows(columns, limit)
	}
	lp.enter(columns)
	return len(columns) > 0
}

// spreadOverRows picks at most limit of the columns, which come best first. Each
// row first gets its best, since the best overall crowd into the few rows whose
// duals are furthest off.
func (lp *LP) spreadOverRows(columns []int, limit int) (picked []int) {
	rank := make([]int32, len(lp.x)) // from 1; 0 for a column that is no candidate
	for k, column := range columns {
		rank[column] = int32(k + 1)
	}
	for _, row := range lp.model.Rows {
		best := -1
		for _, term := range row.Terms {
			if r := rank[term.Column]; r > 0 && (best < 0 || r < rank[best]) {
				best = term.Column
			}
		}
		if best >= 0 {
			picked, rank[best] = append(picked, best), 0
		}
	}
	for _, column := range columns {
		if len(picked) < limit && rank[column] > 0 {
			picked = append(picked, column)
		}
	}
	return picked
}

// enterAll enters every resting column that is not fixed, and reports whether
// there were any.
func (lp *LP) enterAll() bool {
	var columns []int
	for column, place := range lp.working.place {
		if place < 0 && lp.columns.upper[column] > 0 {
			columns = append(columns, column)
		}
	}
	lp.enter(columns)
	return len(columns) > 0
}

// evict puts long unused nonbasic columns to rest, if they are many.
func (lp *LP) evict(status []int32) {
	w := &lp.working
	w.solves = 0
	var set []int32
	for place, column := range w.members {
		if status[place] != highs.Basic && lp.solves-w.lastUsed[place] > idleSolves && lp.mayRest(column) {
			set = append(set, int32(place))
		}
	}
	if len(set) == 0 || len(set) < len(w.members)/8 {
		return
	}
	lp.solver.DeleteColumns(set)
	for _, place := range set {
		w.place[w.members[place]], lp.x[w.members[place]] = -1, 0
	}
	kept := 0
	for place, column := range w.members {
		if w.place[column] >= 0 {
			w.place[column], w.members[kept], w.lastUsed[kept] = int32(kept), column, w.lastUsed[place]
			kept++
		}
	}
	w.members, w.lastUsed, lp.values = w.members[:kept], w.lastUsed[:kept], lp.values[:kept]
}
