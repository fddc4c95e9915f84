package exact

import "math"

// ladder picks rising cutoffs, so that each pass costs a few times the last.
type ladder struct {
	stride float64
	last   float64 // the work of the last complete pass
	misses int
}

const passGrowth = 3

// climb is how far a method has come up its ladder.
type climb struct {
	record
	ladder ladder
	pass   *pass // nil between two
}

// rise returns by how much the next cutoff should exceed the last.
func (l *ladder) rise() float64 { return max(1, math.Round(l.stride)) }

// expect returns the work of a pass whose cutoff is higher by rise.
func (l *ladder) expect(rise float64) float64 {
	return max(l.last, reportEvery) * math.Pow(passGrowth, rise/l.stride)
}

// passed learns from a complete pass.
func (l *ladder) passed(rise float64, work int64) {
	growth := float64(work) / max(l.last, reportEvery)
	fitting := rise * math.Log(passGrowth) / math.Log(max(growth, 1.01))
	l.stride, l.last = min(fitting, 2*max(l.stride, 1)), float64(work)
}

// overrun reports whether a pass has cost so much more than expected that a
// lower one should take its place. Patience grows each time.
func (l *ladder) overrun(rise float64, work int64) bool {
	if rise <= 1 || float64(work) < math.Ldexp(8*l.expect(rise), l.misses) {
		return false
	}
	l.missed(rise)
	return true
}

func (l *ladder) missed(rise float64) {
	l.stride = rise / 3
	l.misses++
}
