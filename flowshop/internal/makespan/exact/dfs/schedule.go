package dfs

import (
	"math"

	"github.com/sdstpar/sdstpar/internal/wire"
)

const passGrowth = 3

// Schedule is a cutoff schedule: it picks rising cutoffs, so that each pass costs
// about passGrowth times the last.
type Schedule struct {
	// Stride is the rise in the cutoff that is thought to do that.
	Stride float64
	// Last is the work of the last complete pass.
	Last   float64
	misses int
}

// Rise returns by how much the next cutoff should exceed the last.
func (s *Schedule) Rise() float64 { return max(1, math.Round(s.Stride)) }

// Expect returns the work of a pass whose cutoff is higher by rise.
func (s *Schedule) Expect(rise float64) float64 {
	return max(s.Last, reportEvery) * math.Pow(passGrowth, rise/s.Stride)
}

// Review learns from a pass that tries for that rise, and reports whether it is over
// and closed: because it is complete, is refuted, or has cost so much more than
// expected that a lower one should take its place. Patience grows with each miss.
func (s *Schedule) Review(p *Pass, rise float64, complete bool) (over bool) {
	switch work := float64(p.Work()); {
	case complete:
		growth := work / max(s.Last, reportEvery)
		fitting := rise * math.Log(passGrowth) / math.Log(max(growth, 1.01))
		s.Stride, s.Last = min(fitting, 2*max(s.Stride, 1)), work
	case !p.Refuted() && (rise <= 1 || work < math.Ldexp(8*s.Expect(rise), s.misses)):
		return false
	default:
		s.Stride, s.misses = rise/3, s.misses+1
	}
	p.Close()
	return true
}

// Write appends the schedule.
func (s *Schedule) Write(w *wire.Writer) {
	w.Float(s.Stride)
	w.Float(s.Last)
	w.Count(s.misses)
}

// Read reads what Write wrote.
func (s *Schedule) Read(r *wire.Reader) { *s = Schedule{r.Float(), r.Float(), r.Index(math.MaxInt32)} }
