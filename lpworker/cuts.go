package lpworker

import (
	"iter"
	"slices"

	"github.com/sdstpar/sdstpar/internal/highs"
)

type cut struct {
	row      *Row
	lastUsed int64 // the last solve in which it had a dual
}

// AddCuts appends rows, which must not change while the LP holds them. HiGHS
// factorises anew after each call, so pass many at once.
func (lp *LP) AddCuts(rows ...*Row) {
	for _, row := range rows {
		lp.cuts = append(lp.cuts, cut{row, lp.solves})
	}
	lp.addRows(rows)
}

func (lp *LP) addRows(rows []*Row) {
	if len(rows) == 0 {
		return
	}
	batch := lp.emptyBatch()
	for _, row := range rows {
		scale := rowScale(row.Terms)
		lp.rows.lower, lp.rows.upper = append(lp.rows.lower, row.Lower), append(lp.rows.upper, row.Upper)
		lp.rowScales = append(lp.rowScales, scale)
		lp.appendSides(batch, len(lp.rowScales)-1)
		batch.Starts = append(batch.Starts, int32(len(batch.Index)))
		for _, term := range row.Terms {
			if place := lp.working.place[term.Column]; place >= 0 {
				batch.Index, batch.Value = append(batch.Index, place), append(batch.Value, scale*term.Value)
			}
		}
	}
	lp.duals = append(lp.duals, make([]float64, len(rows))...)
	lp.solver.AddRows(batch)
}

// Cuts yields the cuts that the LP holds, oldest first.
func (lp *LP) Cuts() iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		for _, c := range lp.cuts {
			if !yield(c.row) {
				return
			}
		}
	}
}

// Trim drops, in one batch, the cuts that have had no dual in the last idle
// solves, and returns them. With a [Model.Core] it also takes long unused
// columns away from HiGHS. It does nothing while too few would go to be worth a
// new factorisation, unless idle is 0. It keeps the basis, and so must directly
// follow a solve.
func (lp *LP) Trim(idle int) []*Row {
	isIdle := func(c cut) bool { return lp.solves-c.lastUsed > int64(idle) }
	idleCuts := 0
	for _, c := range lp.cuts {
		if isIdle(c) {
			idleCuts++
		}
	}
	worthwhile := idleCuts > 0 && (idle == 0 || idleCuts >= 4+len(lp.duals)/16)
	if !worthwhile && !lp.working.bloated(lp.model) {
		return nil
	}
	columnStatus, rowStatus := make([]int32, len(lp.working.members)), make([]int32, len(lp.duals))
	if !lp.solver.Basis(columnStatus, rowStatus) {
		return nil
	}
	dropped := lp.drop(func(row int, c cut) bool { return isIdle(c) && rowStatus[row] == highs.Basic })
	if lp.working.bloated(lp.model) {
		lp.evict(columnStatus)
	}
	return dropped
}

// DropCuts takes out those of the rows that the LP holds, tight ones too, which
// may cost the next solve its basis.
func (lp *LP) DropCuts(rows ...*Row) {
	unwanted := make(map[*Row]bool, len(rows))
	for _, row := range rows {
		unwanted[row] = true
	}
	lp.drop(func(_ int, c cut) bool { return unwanted[c.row] })
}

func (lp *LP) drop(unwanted func(row int, c cut) bool) (dropped []*Row) {
	var set []int32
	first, kept := len(lp.model.Rows), 0
	for k, c := range lp.cuts {
		if unwanted(first+k, c) {
			dropped, set = append(dropped, c.row), append(set, int32(first+k))
			continue
		}
		lp.cuts[kept], lp.duals[first+kept], lp.rowScales[first+kept] = c, lp.duals[first+k], lp.rowScales[first+k]
		lp.rows.lower[first+kept], lp.rows.upper[first+kept] = c.row.Lower, c.row.Upper
		kept++
	}
	lp.cuts, lp.rowScales = slices.Delete(lp.cuts, kept, len(lp.cuts)), lp.rowScales[:first+kept]
	lp.duals, lp.rows.lower, lp.rows.upper = lp.duals[:first+kept], lp.rows.lower[:first+kept], lp.rows.upper[:first+kept]
	if len(set) > 0 {
		lp.solver.DeleteRows(set)
	}
	return dropped
}
