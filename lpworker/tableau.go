package lpworker

// Rows returns the number of rows: the model's and then the cuts.
func (lp *LP) Rows() int { return len(lp.duals) }

// Row returns one of the model's rows or, after them, a cut. It has the bounds
// that it was given with, and must not be changed.
func (lp *LP) Row(index int) *Row {
	if index < len(lp.model.Rows) {
		return &lp.model.Rows[index]
	}
	return lp.cuts[index-len(lp.model.Rows)].row
}

// Basics returns what is basic at each position after an optimal solve: a
// column, or the number of columns plus a row. It is nil if HiGHS has no basis.
func (lp *LP) Basics() []int {
	variables := make([]int32, lp.Rows())
	if len(variables) == 0 || len(lp.working.members) == 0 || !lp.solver.BasicVariables(variables) {
		return nil
	}
	basics := make([]int, len(variables))
	for position, variable := range variables {
		if variable >= 0 {
			basics[position] = lp.working.members[variable]
		} else {
			basics[position] = len(lp.x) - int(variable) - 1
		}
	}
	return basics
}

// InverseRow sets a weight for each row, so that the weighted rows add up to the
// tableau's row at a position of [LP.Basics]. It reports whether HiGHS could tell.
func (lp *LP) InverseRow(position int, weights []float64) bool {
	return lp.solver.InverseRow(position, weights[:lp.Rows()]) && lp.unscale(weights, 1)
}
