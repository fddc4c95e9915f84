package kernel

type childKernel = func(state, job, arc *int32, rates *float32, machines, stride, tiles int,
	weights *float32, biases, guides *[Lanes]float32, open, passed *uint8, limit float32)

var childKernels = [...]childKernel{childrenBufferedAVX2, childrenBlockingAVX2, childrenNoWaitAVX2}

// Brood ranks the children of a state, which have one job more, a tile of jobs at a time.
type Brood struct {
	Shape
	Rates *Rates
	// Weights has the cells of a state, and is 0 before Free.
	Weights []float32
	// Biases, Guides and Passed are by tile. Passed has a bit for each lane.
	Biases, Guides [][Lanes]float32
	Passed         []uint8

	state, row []int32 // one lane's, in the plain twin
}

// NewBrood returns one for up to so many tiles.
func NewBrood(shape Shape, rates *Rates, tiles int) *Brood {
	return &Brood{
		Shape: shape, Rates: rates, Weights: make([]float32, shape.State),
		Biases: make([][Lanes]float32, tiles), Guides: make([][Lanes]float32, tiles), Passed: make([]uint8, tiles),
		state: make([]int32, shape.State), row: make([]int32, shape.Row()),
	}
}

// Rank gives a guide to each child that has a bit in open: its bias, its weighted free
// times, its job's cost and that of the largest tardiness. Those below the limit pass.
func (b *Brood) Rank(state []int32, rows []Vector, open []uint8, limit float32) {
	size, tiles := b.Row(), len(open)
	state, rows, _ = state[:b.State], rows[:tiles*size], b.Passed[tiles-1]
	if b.vector {
		childKernels[b.Flow](&state[0], &rows[0][0], &rows[b.Job][0], &b.Rates.Tardiness, b.Machines, 4*Lanes*size, tiles,
			&b.Weights[0], &b.Biases[0], &b.Guides[0], &open[0], &b.Passed[0], limit)
		return
	}
	for tile, lanes := range open {
		b.Passed[tile] = 0
		for lane := range Lanes {
			if lanes>>lane&1 == 0 {
				continue
			}
			guide := b.guide(state, Lane(b.row, rows[tile*size:], lane), b.Biases[tile][lane])
			if b.Guides[tile][lane] = guide; guide < limit {
				b.Passed[tile] |= 1 << lane
			}
		}
	}
}

func (b *Brood) guide(state, row []int32, guide float32) float32 {
	cost := b.CostOf(row, b.Advance(b.state, state, row), b.Rates)
	for i := range b.Machines {
		if b.Flow == NoWait { // the order in which the vector code adds
			i = b.Machines - 1 - i
		}
		guide += float32(b.Weights[Free+i] * float32(b.state[Free+i]))
	}
	return guide + (cost + float32(b.Rates.Worst*float32(b.state[Worst])))
}
