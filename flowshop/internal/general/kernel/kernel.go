// Package kernel times eight partial schedules at once, one in each lane of a vector.
// Each function has a plain twin that gives the same bits, so that no result depends
// on the processor.
//
// Times are int32 cells, and costs are float32s kept in such cells. A state is what a
// prefix leaves behind. A row is a job's part followed by the part of its arc, the
// changeover from the job before. A tile is a state or a row with a vector for each cell.
package kernel

import (
	"math"

	"github.com/sdstpar/sdstpar/internal/simd"
)

//go:generate go run -C ../../../../internal/simd/gen ./pricing -out ../../../flowshop/internal/general/kernel/kernel_amd64.s -stubs ../../../flowshop/internal/general/kernel/kernel_amd64.go -pkg kernel

// Lanes is the number of cells in a [Vector].
const Lanes = 8

// Vector has a cell for each lane.
type Vector = [Lanes]int32

// The cells of a state: the cost so far, the largest tardiness, and from Free on when
// each machine is free. The one before that is scratch, for the machine before the first.
const (
	Cost = iota
	Worst
	_
	Free
)

// The cells of a job's part. Weight is a float, and Processing has one for each machine.
const (
	Release = iota
	Due
	Deadline
	Weight
	Processing
)

// The cells of an arc's part. SetupSum and Forbidden are floats that add up over the
// machines, and Setups has one for each machine.
const (
	SetupSum = iota
	Forbidden
	Setups
)

// Float returns the float in a cell.
func Float(cell int32) float32 { return math.Float32frombits(uint32(cell)) }

// Cell returns the cell that holds a float.
func Cell(x float32) int32 { return int32(math.Float32bits(x)) }

// Flow says where a job may wait.
type Flow int

// The flows of the package instance.
const (
	Buffered Flow = iota
	Blocking
	NoWait
)

// Rates are the costs of one unit of each thing. The first three count by the job's weight.
type Rates struct {
	Tardiness, Completion, Tardy float32
	Overdue, Setup, Forbidden    float32
	Worst, Makespan              float32
}

// Shape is a shop's kind, and the lengths of its arrays, which are multiples of 4.
type Shape struct {
	Machines int
	Flow     Flow
	// State, Job and Arc count the cells of a state and of a row's two parts.
	State, Job, Arc int
	vector          bool
}

// NewShape returns a shape whose functions use the given instructions.
func NewShape(set simd.Set, machines int, flow Flow) Shape {
	padded := func(first int) int { return (first + machines + 3) &^ 3 }
	return Shape{machines, flow, padded(Free), padded(Processing), padded(Setups), set >= simd.AVX2}
}

// Row returns the number of cells in a row.
func (s *Shape) Row() int { return s.Job + s.Arc }

// Gather fills a tile, whose length is a multiple of 4, with each lane's cells of a
// table. The starts must leave that many cells: the vector code does not check them.
func (s *Shape) Gather(tile []Vector, table []int32, starts *Vector) {
	if s.vector {
		gatherAVX2(&tile[0], &table[0], starts, len(tile))
		return
	}
	for lane, start := range starts {
		for k, cell := range table[start:][:len(tile)] {
			tile[k][lane] = cell
		}
	}
}

// Projection is what [Shape.Project] expects of each lane.
type Projection struct {
	Cost     [Lanes]float32
	Makespan Vector
}

// Project looks ahead from a tile of states. The cost gains each machine's slope times
// its delay over an old state, and the makespan is the largest free time plus tail.
func (s *Shape) Project(state []Vector, old, tails []int32, slopes []float32, out *Projection) {
	m := s.Machines
	state, old, tails, slopes = state[:Free+m], old[:Free+m], tails[:m], slopes[:m]
	if s.vector {
		projectAVX2(&state[0], &old[0], &tails[0], &slopes[0], m, &out.Cost)
		return
	}
	for lane := range Lanes {
		cost, span := Float(state[Cost][lane]), int32(0)
		for i, slope := range slopes {
			free := state[Free+i][lane]
			cost, span = cost+float32(slope*float32(free-old[Free+i])), max(span, free+tails[i])
		}
		out.Cost[lane], out.Makespan[lane] = cost, span
	}
}
