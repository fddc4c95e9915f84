package heuristic

import (
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/beam"
)

// Twice the width gains under 0.1%, so the beam stops at a modest size, and
// doubles that only after several rounds there.
const (
	firstCeiling     = 320 << 20
	roundsPerCeiling = 8
)

// allowance is the beam's share of the run's memory. The beam keeps its buffers,
// so the share only grows.
type allowance struct {
	budget   *search.Budget
	reserved int64
	held     int64 // beside the passes
	stalled  int   // the rounds that could not be widened as wanted
}

// limit returns the most that the beam may hold. It leaves the other methods at
// least as much as it takes.
func (a *allowance) limit(fixed int64) int64 {
	ceiling := fixed + firstCeiling<<min(a.stalled/roundsPerCeiling, 4)
	return max(a.reserved, min(ceiling, (a.budget.Free()+a.reserved)/2))
}

func (a *allowance) fits(jobs, machines, wanted int) int {
	fixed, perState := beam.Memory(jobs, machines)
	return int(max(0, min(int64(min(wanted, beam.MaxWidth)), (a.limit(fixed)-fixed)/perState)))
}

// widen returns the width of the next round, which is the one wanted if it fits.
func (a *allowance) widen(jobs, machines, wanted int) int {
	width := a.fits(jobs, machines, wanted)
	if width < wanted {
		a.stalled++
	}
	return max(1, width)
}

// reserve takes the memory of a pass, and returns its width: up to the one
// wanted, or 0 if none fits.
func (a *allowance) reserve(jobs, machines, wanted int) int {
	width := a.fits(jobs, machines, wanted)
	fixed, perState := beam.Memory(jobs, machines)
	if more := fixed + int64(width)*perState - a.reserved; width > 0 && more > 0 {
		if !a.budget.Reserve(more) {
			return 0
		}
		a.reserved += more
	}
	return width
}

// hold takes more memory until the release, if it is at most a third of what is free.
func (a *allowance) hold(bytes int64) bool {
	if bytes > a.budget.Free()/3 || !a.budget.Reserve(bytes) {
		return false
	}
	a.held += bytes
	return true
}

func (a *allowance) release() {
	a.budget.Release(a.reserved + a.held)
	a.reserved, a.held = 0, 0
}
