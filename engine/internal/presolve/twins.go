package presolve

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/engine/internal/domain"
	"github.com/sdstpar/sdstpar/lpworker"
)

// mergeTwins keeps one of the rows whose terms are equal or opposite, with the
// tightest sides of all.
func (p *presolver) mergeTwins() {
	if p.Infeasible {
		return
	}
	first := make(map[uint64]*lpworker.Row, len(p.Model.Rows))
	for index := range p.Model.Rows {
		row := &p.Model.Rows[index]
		key := fingerprint(row.Terms)
		twin := first[key]
		if twin == nil {
			first[key] = row
			continue
		}
		sign := math.Copysign(1, row.Terms[0].Value*twin.Terms[0].Value)
		if !slices.EqualFunc(row.Terms, twin.Terms, func(a, b lpworker.Term) bool { return a.Column == b.Column && a.Value == sign*b.Value }) {
			continue
		}
		lower := max(twin.Lower, min(sign*row.Lower, sign*row.Upper))
		upper := min(twin.Upper, max(sign*row.Lower, sign*row.Upper))
		p.Infeasible = p.Infeasible || lower > upper+domain.FeasibilityTolerance
		twin.Lower, twin.Upper = min(lower, upper), upper
		free(row)
	}
	p.dropFreeRows()
}

// fingerprint is the same for terms and their negation.
func fingerprint(terms []lpworker.Term) (hash uint64) {
	for _, term := range terms {
		for _, word := range [2]uint64{uint64(term.Column), math.Float64bits(term.Value * math.Copysign(1, terms[0].Value))} {
			hash = (hash ^ word) * 0x9e3779b97f4a7c15
			hash ^= hash >> 29
		}
	}
	return hash
}
