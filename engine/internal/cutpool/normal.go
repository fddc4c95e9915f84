package cutpool

import (
	"math"

	"github.com/sdstpar/sdstpar/lpworker"
)

// normalForm turns a cut into "at most", with a largest coefficient of size 1.
// It serves comparison only: the row itself is never scaled, which would round it.
type normalForm struct {
	scale        float64
	lower, upper float64
	// fingerprint covers all but upper, so that a tighter twin finds its match.
	fingerprint uint64
}

func normalise(row *lpworker.Row) normalForm {
	largest := math.SmallestNonzeroFloat32
	for _, term := range row.Terms {
		largest = max(largest, math.Abs(term.Value))
	}
	form := normalForm{scale: 1 / largest, lower: row.Lower / largest, upper: row.Upper / largest}
	if math.IsInf(row.Upper, 1) {
		form = normalForm{scale: -form.scale, lower: -form.upper, upper: -form.lower}
	}
	form.fingerprint = mix(0, math.Float64bits(form.lower))
	for _, term := range row.Terms {
		form.fingerprint = mix(form.fingerprint, uint64(term.Column)<<32|uint64(math.Float32bits(form.coefficient(term))))
	}
	return form
}

// coefficient is rounded, so that multiples of one cut agree.
func (f *normalForm) coefficient(term lpworker.Term) float32 { return float32(term.Value * f.scale) }

func mix(hash, word uint64) uint64 {
	hash = (hash ^ word) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

func sameLeftSide(a, b *entry) bool {
	if a.lower != b.lower || len(a.row.Terms) != len(b.row.Terms) {
		return false
	}
	for k, term := range a.row.Terms {
		if other := b.row.Terms[k]; term.Column != other.Column || a.coefficient(term) != b.coefficient(other) {
			return false
		}
	}
	return true
}
