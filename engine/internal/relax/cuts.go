package relax

import "github.com/sdstpar/sdstpar/lpworker"

// IdleSolves is how long a cut may stay in an LP without a dual.
const IdleSolves = 20

// HasCut reports whether that very row is in the LP.
func (r *Relaxation) HasCut(row *lpworker.Row) bool { return r.inLP[row] }

// AddCuts puts rows into the LP.
func (r *Relaxation) AddCuts(rows []*lpworker.Row) {
	for _, row := range rows {
		r.inLP[row] = true
	}
	r.LP.AddCuts(rows...)
}

// DropCuts takes rows out of the LP.
func (r *Relaxation) DropCuts(rows []*lpworker.Row) {
	r.LP.DropCuts(rows...)
	r.forget(rows)
}

// Trim takes out the cuts that have had no dual for that many solves.
func (r *Relaxation) Trim(idle int) { r.forget(r.LP.Trim(idle)) }

func (r *Relaxation) forget(rows []*lpworker.Row) {
	for _, row := range rows {
		delete(r.inLP, row)
	}
}
