package heuristic

import (
	"github.com/sdstpar/sdstpar/engine/search"
	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/beam"
)

// Twice the width gains under 0.1%, so the beam stops at a modest size, and
// doubles that only after several stages there.
const (
	firstLimit     = 320 << 20
	stagesPerLimit = 8
)

// beamMemory is the beam's share of the run's memory. The beam keeps its buffers,
// so the share only grows.
type beamMemory struct {
	budget   *search.Budget
	reserved int64
	held     int64 // beside the passes
	stalled  int   // the stages that could not be widened as wanted
}

// limit returns the most that the beam may hold. It leaves the other methods at
// least as much as it takes.
func (m *beamMemory) limit(fixed int64) int64 {
	most := fixed + firstLimit<<min(m.stalled/stagesPerLimit, 4)
	return max(m.reserved, min(most, (m.budget.Free()+m.reserved)/2))
}

func (m *beamMemory) fits(jobs, machines, wanted int) int {
	fixed, perState := beam.Memory(jobs, machines)
	return int(max(0, min(int64(min(wanted, beam.MaxWidth)), (m.limit(fixed)-fixed)/perState)))
}

// widen returns the width of the next stage, which is the one wanted if it fits.
func (m *beamMemory) widen(jobs, machines, wanted int) int {
	width := m.fits(jobs, machines, wanted)
	if width < wanted {
		m.stalled++
	}
	return max(1, width)
}

// reserve takes the memory of a pass, and returns its width: up to the one
// wanted, or 0 if none fits.
func (m *beamMemory) reserve(jobs, machines, wanted int) int {
	width := m.fits(jobs, machines, wanted)
	fixed, perState := beam.Memory(jobs, machines)
	if more := fixed + int64(width)*perState - m.reserved; width > 0 && more > 0 {
		if !m.budget.Reserve(more) {
			return 0
		}
		m.reserved += more
	}
	return width
}

// hold takes more memory until the release, if it is at most a third of what is free.
func (m *beamMemory) hold(bytes int64) bool {
	if bytes > m.budget.Free()/3 || !m.budget.Reserve(bytes) {
		return false
	}
	m.held += bytes
	return true
}

func (m *beamMemory) release() {
	m.budget.Release(m.reserved + m.held)
	m.reserved, m.held = 0, 0
}
