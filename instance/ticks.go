package instance

import (
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/instance/internal/draft"
)

// maxParts limits the ticks in one unit of the file, as [MaxDecimals] does.
const maxParts = 1_000_000

// given is a shop's numbers as the file has them.
type given struct {
	processing, setups []float64
	rules              draft.Rules
}

func unpack(times []draft.Time) []float64 {
	values := make([]float64, len(times))
	for i, t := range times {
		if t != 0 { // untouched pages cost no memory
			values[i] = draft.Unpack(t)
		}
	}
	return values
}

// ruleTimes returns all times and dates of the rules.
func ruleTimes(r draft.Rules) []float64 {
	times := slices.Concat(r.Release, r.Due, r.Deadline, r.Available, slices.Concat(r.Final...))
	for _, b := range slices.Concat(r.Breaks...) {
		times = append(times, b[:]...)
	}
	return slices.DeleteFunc(times, func(t float64) bool { return t == draft.NoDate })
}

// countInTicks finds a tick that holds all times and dates exactly: a decimal one,
// or else a fraction such as 1/60. Failing that, it takes the finest decimal that
// [MaxDecimals] and [MaxHorizon] allow, rounds so that a plan stays workable, and
// reports that it did. A tolerant caller has the times rounded down instead, and
// the true ones kept for [Instance.Tolerance].
func (in *Instance) countInTicks(g given, tolerant bool) (rounded bool) {
	dates := ruleTimes(g.rules)
	decimals, dateDecimals := max(decimalsOf(g.processing), decimalsOf(g.setups)), decimalsOf(dates)
	if tolerant {
		if !in.fitDecimals(g, decimals, down) {
			in.scale.processing, in.scale.setups, in.scale.due = g.processing, g.setups, g.rules.Due
			return false
		} else if dateDecimals <= decimals {
			return false
		}
	}
	if decimals = max(decimals, dateDecimals); decimals > MaxDecimals {
		if parts := commonDenominator(g.processing, g.setups, dates); parts > 0 && in.setTicks(g, scale{parts: parts}, nearest, nearest) {
			return false
		}
	}
	return !in.fitDecimals(g, decimals, up)
}

// fitDecimals takes as many of the decimals as fit, and reports whether all do.
func (in *Instance) fitDecimals(g given, decimals int, times side) bool {
	s := scale{decimals: min(decimals, MaxDecimals)}
	for !in.setTicks(g, s, times, up) && s.decimals > 0 {
		s.decimals--
	}
	return s.decimals == decimals
}

// setTicks sets all times, and reports whether the horizon is within its limit.
func (in *Instance) setTicks(g given, s scale, times, rules side) bool {
	in.scale = s
	times.fill(in.processing, g.processing, s.perUnit())
	times.fill(in.setups, g.setups, s.perUnit())
	in.rules.setTimes(g.rules, s.perUnit(), rules)
	in.rules.Breaks = mergedBreaks(in.rules.Breaks)
	return in.Horizon() <= MaxHorizon
}

// setTimes rounds what delays a job to the side late, and what limits it to the other.
func (r *Rules) setTimes(file draft.Rules, perUnit float64, late side) {
	r.Release, r.Available = late.all(file.Release, perUnit), late.all(file.Available, perUnit)
	r.Due, r.Deadline = (-late).all(file.Due, perUnit), (-late).all(file.Deadline, perUnit)
	r.Final, r.Breaks = nil, nil
	for _, times := range file.Final {
		r.Final = append(r.Final, late.all(times, perUnit))
	}
	for machine, breaks := range file.Breaks {
		r.Breaks = append(r.Breaks, nil)
		for _, b := range breaks {
			if b[0] < b[1] {
				r.Breaks[machine] = append(r.Breaks[machine], Break{(-late).round(b[0], perUnit), late.round(b[1], perUnit)})
			}
		}
	}
}

// side is where a time goes that lies between two ticks.
type side int

const (
	down side = iota - 1
	nearest
	up
)

func (s side) round(v, perUnit float64) int64 {
	if v == draft.NoDate {
		return NoDate
	}
	t := math.Round(v * perUnit)
	if float64(s)*(v-t/perUnit) > 0 && !isWhole(v, perUnit) {
		t += float64(s)
	}
	return int64(t)
}

func (s side) fill(ticks []int64, values []float64, perUnit float64) {
	for i, v := range values {
		if v != 0 {
			ticks[i] = s.round(v, perUnit)
		}
	}
}

func (s side) all(values []float64, perUnit float64) []int64 {
	if values == nil {
		return nil
	}
	ticks := make([]int64, len(values))
	s.fill(ticks, values, perUnit)
	return ticks
}

// decimalsOf returns the decimals that the values need, or one more than
// [MaxDecimals] if that is not enough.
func decimalsOf(values []float64) int {
	for decimals := range MaxDecimals + 1 {
		perUnit := math.Pow10(decimals)
		if !slices.ContainsFunc(values, func(v float64) bool { return !isWhole(v, perUnit) }) {
			return decimals
		}
	}
	return MaxDecimals + 1
}

// isWhole reports whether v is a whole number of ticks, but for the noise in the
// last bits that a spreadsheet's formula leaves, as in 0.30000000000000004.
func isWhole(v, perUnit float64) bool {
	return math.Abs(math.Round(v*perUnit)/perUnit-v) <= min(math.Abs(v)*1e-15, 1e-9)
}

// commonDenominator returns the least one of all values, or 0 if there is none up
// to maxParts. A value counts as a fraction if they agree to the 15 digits that a
// workbook keeps, where the last may be cut rather than rounded.
func commonDenominator(lists ...[]float64) int64 {
	common := int64(1)
	for _, values := range lists {
		for _, v := range values {
			v = math.Abs(v)
			noise := min(v*1.1e-14, 1e-9)
			if hasDenominator(v, float64(common), noise) {
				continue
			}
			own := denominator(v, noise)
			if common *= own / gcd(common, own); common == 0 || common > maxParts {
				return 0
			}
		}
	}
	return common
}

func hasDenominator(v, d, noise float64) bool { return math.Abs(math.Round(v*d)/d-v) <= noise }

// denominator follows v's continued fraction. It returns 0 once the denominators are
// so large that some fraction would come within the noise by chance.
func denominator(v, noise float64) int64 {
	for before, d, rest := 0.0, 1.0, v; d <= maxParts && d*d*noise < 1e-3; {
		if hasDenominator(v, d, noise) {
			return int64(d)
		}
		rest = 1 / (rest - math.Floor(rest))
		before, d = d, math.Floor(rest)*d+before
	}
	return 0
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
