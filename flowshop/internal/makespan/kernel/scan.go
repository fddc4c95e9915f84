package kernel

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/sdstpar/sdstpar/flowshop/internal/makespan/window"
	"github.com/sdstpar/sdstpar/internal/simd"
)

// cell holds a job's times on one machine, at its present place: the setup
// before it, the setup between its neighbours without it, and its processing.
type cell struct{ setup, bypass, processing, _ uint32 }

type scanKernel func(order *uint32, cells *uint32, table, heads, tails, out *byte, jobs, machines int)

// Scanner finds the best other place for each of a group of jobs at once. A lane
// holds the sequence without one job, so that all lanes follow the same
// recurrence and none depends on another. The zero value is ready for Reset.
type Scanner struct {
	window             *window.Window
	kernel             scanKernel
	jobs, machines     int
	laneBytes, vector  int
	limit              int64
	table, heads, tail []byte
	out                [128]byte
	order              []uint32
	cells              []cell
	neighbours         [][2]uint32 // for which each job's cells were filled
}

// Reset prepares for a window whose makespan is about the one given. It
// reports false if the set has no lanes that are wide enough.
func (s *Scanner) Reset(set simd.Set, w *window.Window, makespan int64) bool {
	// Narrow lanes saturate. Wide ones wrap, but a move adds only three setups
	// and one job, each at most the limit.
	const narrowLimit, wideLimit = math.MaxUint16, 1 << 29
	var kernels [2]scanKernel
	switch room := makespan + makespan/8; {
	case set == simd.Plain || room >= wideLimit:
		return false
	case room < narrowLimit:
		s.laneBytes, s.limit, kernels = 2, narrowLimit, [2]scanKernel{scan16AVX2, scan16AVX512}
	default:
		s.laneBytes, s.limit, kernels = 4, wideLimit, [2]scanKernel{scan32AVX2, scan32AVX512}
	}
	s.kernel, s.vector = kernels[set-simd.AVX2], 32<<(set-simd.AVX2)
	s.window, s.jobs, s.machines = w, w.Jobs(), w.Machines()
	s.table = resize(s.table, s.Groups()*s.groupBytes())
	s.heads = resize(s.heads, s.machines*s.vector)
	s.tail = resize(s.tail, (s.jobs+1)*s.machines*s.vector)
	s.order = resize(s.order, s.jobs+2)
	s.neighbours = resize(s.neighbours, s.jobs+1)
	s.cells = resize(s.cells, (s.jobs+2)*s.machines)
	s.fillTable()
	s.fillCells()
	return true
}

func resize[E any](old []E, size int) []E { return slices.Grow(old[:0], size)[:size] }

// Limit returns the makespan from which on the lanes are not exact: for the
// sequence that is loaded, and for the moves that are found.
func (s *Scanner) Limit() int64 { return s.limit }

// Lanes returns the size of a group. Group g holds the jobs from g*Lanes() on.
func (s *Scanner) Lanes() int { return s.vector / s.laneBytes }

// Groups returns the number of groups.
func (s *Scanner) Groups() int { return (s.jobs + s.Lanes() - 1) / s.Lanes() }

// A group's table has a vector of its jobs' numbers and a row of their processing
// times; then, for every job, a row of setups from it and a row of setups to it.
func (s *Scanner) groupBytes() int { return s.vector * (1 + s.machines*(2*s.jobs+3)) }

func (s *Scanner) fillTable() {
	clear(s.table)
	row := s.machines * s.vector
	for job := range s.jobs {
		lane := s.table[job/s.Lanes()*s.groupBytes()+job%s.Lanes()*s.laneBytes:]
		s.fillLane(lane, []int64{int64(job)})
		lane = lane[s.vector:]
		s.fillLane(lane, s.window.Processing(job))
		for other := range s.jobs + 1 {
			s.fillLane(lane[(2*other+1)*row:], s.window.Setup(other, job))
			s.fillLane(lane[(2*other+2)*row:], s.window.Setup(job, other))
		}
	}
}

func (s *Scanner) fillLane(lane []byte, times []int64) {
	for i, t := range times {
		if t = min(t, s.limit); s.laneBytes == 2 {
			binary.LittleEndian.PutUint16(lane[i*s.vector:], uint16(t))
		} else {
			binary.LittleEndian.PutUint32(lane[i*s.vector:], uint32(t))
		}
	}
}

// word returns a time in every lane of 32 bits.
func (s *Scanner) word(t int64) uint32 {
	if s.laneBytes == 2 {
		return uint32(min(t, s.limit)) * 0x10001
	}
	return uint32(min(t, s.limit))
}

// fillCells sets what no move changes. The last row holds the window's ends.
func (s *Scanner) fillCells() {
	for job := range s.jobs + 1 {
		s.neighbours[job][0] = math.MaxUint32
		for i, t := range s.window.Processing(job) {
			s.cells[job*s.machines+i].processing = s.word(t)
		}
	}
	head, tail := s.window.Ends()
	for i := range s.machines {
		s.cells[(s.jobs+1)*s.machines+i] = cell{setup: s.word(head[i]), bypass: s.word(tail[i])}
	}
}

// Load sets the sequence to scan, which must hold every job.
func (s *Scanner) Load(sequence []int) {
	order := s.order
	order[0], order[s.jobs+1] = uint32(s.jobs), uint32(s.jobs)
	for place, job := range sequence {
		order[place+1] = uint32(job)
	}
	for place, job := range sequence {
		if around := [2]uint32{order[place], order[place+2]}; s.neighbours[job] != around {
			s.link(job, around)
		}
	}
	if around := [2]uint32{order[s.jobs], order[0]}; s.neighbours[s.jobs] != around {
		s.link(s.jobs, around)
	}
}

func (s *Scanner) link(job int, around [2]uint32) {
	s.neighbours[job] = around
	cells := s.cells[job*s.machines:][:s.machines]
	setups, bypass := s.window.Setup(int(around[0]), job), s.window.Setup(int(around[0]), int(around[1]))
	for i := range cells {
		cells[i].setup, cells[i].bypass = s.word(setups[i]), s.word(bypass[i])
	}
}

// Scan prices every move of a group's jobs, for [Scanner.Move] to return.
func (s *Scanner) Scan(group int) {
	s.kernel(&s.order[0], &s.cells[0].setup, &s.table[group*s.groupBytes()], &s.heads[0], &s.tail[0], &s.out[0], s.jobs, s.machines)
}

// Move returns the best move of a lane's job: the place in the loaded sequence
// before which it goes, the last of equals, and the makespan that results.
func (s *Scanner) Move(lane int) (position int, makespan int64) {
	values, positions := s.out[lane*s.laneBytes:], s.out[s.vector+lane*s.laneBytes:]
	if s.laneBytes == 2 {
		return int(binary.LittleEndian.Uint16(positions)), int64(binary.LittleEndian.Uint16(values))
	}
	return int(binary.LittleEndian.Uint32(positions)), int64(binary.LittleEndian.Uint32(values))
}
