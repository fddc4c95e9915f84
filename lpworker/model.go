package lpworker

// Term is one coefficient of a row.
type Term struct {
	Column int
	Value  float64
}

// Row says that the sum of its terms lies between Lower and Upper, either of
// which may be infinite. A column appears in it at most once.
type Row struct {
	// Name is optional, and appears in errors.
	Name         string
	Terms        []Term
	Lower, Upper float64
}

// Activity returns the sum of the row's terms at x.
func (r *Row) Activity(x []float64) float64 {
	sum := 0.0
	for _, term := range r.Terms {
		sum += term.Value * x[term.Column]
	}
	return sum
}

// Violation returns how far x is outside the row's bounds; it is negative inside.
func (r *Row) Violation(x []float64) float64 {
	activity := r.Activity(x)
	return max(r.Lower-activity, activity-r.Upper)
}

// Model is a minimisation. Any number of LPs may share one, and none changes it.
type Model struct {
	// Costs, Lower and Upper have an entry for each column.
	Costs, Lower, Upper []float64
	Offset              float64
	Rows                []Row
	// Core, if not nil, lists the columns that HiGHS gets at first. Of the
	// others, each that may be zero stays out until the duals ask for it. That
	// changes no result, and saves much time if columns far outnumber rows.
	Core []int
}
